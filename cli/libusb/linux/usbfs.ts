import type { Libusb, Pointer } from '../library.ts';

/** Where these layouts and request numbers hold. Other processors go through libusb's own transfers. */
export const HAS_USBFS_LAYOUT = process.arch === 'x64' || process.arch === 'arm64';

/** `struct usbdevfs_urb` of linux/usbdevice_fs.h: its size, and its members' offsets, in bytes. */
export const Urb = {
  size: 56,
  type: 0,
  endpoint: 1,
  status: 4,
  buffer: 16,
  length: 24,
  actualLength: 28,
  stream: 36,
} as const;
export const UrbType = { control: 2, bulk: 3 } as const;
/** Signed, because V8 puts a larger number on the heap for each call. Linux reads only these 32 bits. */
export const Ioctl = { submit: 0x8038550a | 0, discard: 0x550b, reapNow: 0x4008550d } as const;
export const Errno = {
  noEntry: 2,
  noMemory: 12,
  noDevice: 19,
  pipe: 32,
  overflow: 75,
  reset: 104,
  shutdown: 108,
} as const;
export const Mmap = { readWrite: 0x3, shared: 0x01, private: 0x02, fixed: 0x10, anonymous: 0x20 } as const;
export const Timer = { monotonic: 1, closeOnExec: 0x80000 } as const;
export const POLLIN = 1;
/** usbfs announces a finished transfer as "writable". */
export const POLLOUT = 4;

/** The C library's calls, found through libusb, which links it under whatever name it has here. */
export function bindSystemCalls({ declare }: Libusb) {
  return {
    ioctl: declare<[number, number, Pointer]>('int ioctl(int, long, void *)'),
    poll: declare<[Pointer, number, number]>('int poll(void *, unsigned long, int)'),
    createTimer: declare<[number, number]>('int timerfd_create(int clock, int flags)'),
    setTimer: declare<[number, number, Pointer, null]>(
      'int timerfd_settime(int, int flags, void *value, void *old)',
    ),
    close: declare<[number]>('int close(int)'),
    mmap: declare<[Pointer | null, number, number, number, number, number], Pointer>(
      'void *mmap(void *, size_t, int protection, int flags, int fd, long offset)',
    ),
    munmap: declare<[Pointer, number]>('int munmap(void *, size_t)'),
  };
}

export type SystemCalls = ReturnType<typeof bindSystemCalls>;
