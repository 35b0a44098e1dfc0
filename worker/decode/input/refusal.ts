import { DriveError } from '../../usb/errors.ts';
import { formatSize } from '../../wire/units.ts';

/** Room for a long kernel log. */
export const MAX_INPUT_BYTES = 4 * 2 ** 20;
/** SCSI's page lengths have 16 bits. */
export const MAX_DECODED_BYTES = 64 * 1024;

export function refusal(message: string, remedy?: string): DriveError {
  return new DriveError('unsupported', message, remedy ? { remedy } : {});
}

export function tooManyBytes(): DriveError {
  return refusal(
    `The input holds more than ${formatSize(MAX_DECODED_BYTES)} of data, which is the most that is decoded at once.`,
    'Give the response alone, or a few pages at a time.',
  );
}
