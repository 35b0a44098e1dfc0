import type { Problem } from '../../worker/usb/errors.ts';

type Help = Pick<Problem, 'remedy' | 'command'>;

/** Where libusb is on one operating system, and what it can do there. */
export interface System {
  /** Tried in this order. */
  libraries: string[];
  install: Help;
  /** What LIBUSB_ERROR_ACCESS means. It has more than one sense. */
  denied: Problem;
  /** Whether stream transfers can be both started and cancelled. */
  streams: boolean;
  /** Whether libusb_reset_device reaches the drive. It reports success either way. */
  resets: boolean;
  /** Whether libusb counts only the bytes of a transfer that succeeded. */
  losesCancelledBytes?: true;
}

export const HELD_ELSEWHERE: Problem = {
  code: 'in-use',
  message: 'another program has it.',
  remedy: 'Close that program.',
};

const LINUX: System = {
  libraries: ['libusb-1.0.so.0'],
  install: {
    remedy: 'Install it, then list the drives again. Fedora calls the package libusb1, and Arch libusb.',
    command: 'sudo apt-get install libusb-1.0-0',
  },
  denied: { code: 'permission', message: 'permission denied.', remedy: 'Run uascope with sudo.' },
  streams: true,
  resets: true,
};

const MACOS: System = {
  // Homebrew's and MacPorts' folders are not among those that macOS searches.
  libraries: ['/opt/homebrew/lib/', '/usr/local/lib/', '/opt/local/lib/', ''].map(
    (folder) => `${folder}libusb-1.0.0.dylib`,
  ),
  install: { remedy: 'Install it, then list the drives again.', command: 'brew install libusb' },
  denied: {
    code: 'in-use',
    message: 'macOS or another program keeps it.',
    remedy: 'Close that program. If macOS keeps its storage driver on the drive, use a Linux computer.',
  },
  // darwin_cancel_transfer refuses a stream transfer, and every command that fails leaves one to cancel.
  streams: false,
  // A captured device gets IOKit's ResetDevice, which has done nothing since macOS 10.11.
  resets: false,
  losesCancelledBytes: true,
};

const WINDOWS: System = {
  libraries: ['libusb-1.0.dll'],
  install: {
    remedy: 'Put libusb-1.0.dll from libusb.info in a folder on the PATH, then list the drives again.',
  },
  // WinUSB lets one program open a device.
  denied: HELD_ELSEWHERE,
  streams: false,
  // WinUSB resets the pipes and not the device, which keeps its commands.
  resets: false,
};

export function systemOf(platform: NodeJS.Platform): System {
  if (platform === 'darwin') return MACOS;
  return platform === 'win32' ? WINDOWS : LINUX;
}
