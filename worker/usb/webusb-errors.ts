import { DriveError } from './errors.ts';
import { UNPLUGGED } from './lifetime.ts';
import type { TransferStatus } from './port.ts';

/** The way round every limit of WebUSB. */
export function useLocalServer(reason: string): { remedy: string; command: string } {
  return { remedy: `${reason} The local server reaches the drive through libusb.`, command: 'npm start' };
}

export type Step =
  | 'open the drive'
  | 'claim the interface'
  | 'select the alternate setting'
  | 'clear a halted pipe'
  | 'reset the drive';

function describe(error: unknown): { name: string; message: string } {
  return error instanceof Error ? error : { name: '', message: String(error) };
}

/** NotFoundError also stands for a missing endpoint or setting, so the name alone does not tell. */
function isUnplugged(error: unknown): boolean {
  const { name, message } = describe(error);
  return name === 'NotFoundError' && /disconnected/i.test(message);
}

export function unplugged(): DriveError {
  return DriveError.from(UNPLUGGED);
}

/** Chromium's messages vary, so the step and the exception's name decide. */
export function explainFailure(step: Step, error: unknown): DriveError {
  if (error instanceof DriveError) return error;
  if (isUnplugged(error)) return unplugged();
  const { name, message } = describe(error);
  if (step === 'open the drive' && name === 'SecurityError') {
    return new DriveError(
      'permission',
      'The operating system denied the browser access to the drive.',
      useLocalServer('Linux needs a udev rule for it, and Windows the WinUSB driver.'),
    );
  }
  if (step === 'claim the interface' && name === 'SecurityError') {
    return new DriveError(
      'protected-class',
      'The browser does not let a web page claim a mass-storage interface.',
      useLocalServer('Only an Isolated Web App may, which uascope can be built as.'),
    );
  }
  if (step === 'claim the interface' && name === 'NetworkError') {
    return new DriveError(
      'in-use',
      'A system driver, another tab or another program has the drive.',
      useLocalServer('A browser cannot take a drive from its driver.'),
    );
  }
  return new DriveError('drive-failed', `The browser could not ${step}: ${message}`, {
    remedy: 'Unplug the drive, plug it in and open it again.',
  });
}

export function statusOfFailure(error: unknown): TransferStatus {
  if (isUnplugged(error)) return 'disconnected';
  return describe(error).name === 'AbortError' ? 'cancelled' : 'error';
}
