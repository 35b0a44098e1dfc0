import { DriveError } from '../../usb/errors.ts';
import type { Bytes } from '../../wire/bytes.ts';

/** One record of a capture file. `data` is a view of the file, not a copy. */
export interface Packet {
  linkType: number;
  /** Which of its section's interfaces it was captured on. */
  source: number;
  /** Microseconds since 1970. */
  time: number;
  littleEndian: boolean;
  data: Bytes;
  /** Where the next record starts. */
  end: number;
}

/** Takes what a reader should be told about the file, a sentence at a time. */
export type Remark = (sentence: string) => void;

export function unreadable(message: string, remedy: string): DriveError {
  return new DriveError('unsupported', message, { remedy });
}

export function cutShort(offset: number): string {
  return `The file is cut short or damaged in the record at byte ${offset}. What comes before it was read.`;
}
