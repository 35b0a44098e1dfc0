import type { KoffiFunc } from 'koffi';
import { DriveError, type Problem } from '../../worker/usb/errors.ts';
import { bindClock } from './native-clock.ts';
import { HELD_ELSEWHERE, type System, systemOf } from './systems.ts';

export type Pointer = bigint;

const REPLUG = 'Unplug the drive and plug it in again.';

/** `enum libusb_error`, as far as it is told apart. */
export const LibusbError = {
  access: -3,
  noDevice: -4,
  notFound: -5,
  busy: -6,
  noMemory: -11,
  notSupported: -12,
} as const;

/** `enum libusb_transfer_type`, as far as it is used. */
export const TransferType = { control: 0, bulk: 2, bulkStream: 4 } as const;

function loadFirst<Library>(names: string[], load: (name: string) => Library): Library {
  let failure: unknown;
  for (const name of names) {
    try {
      return load(name);
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}

/** The caller would take the drive to have dropped its commands, and hand their data to the next ones. */
function refuseReset(): Promise<number> {
  return Promise.reject(
    new DriveError('unsupported', 'libusb cannot reset a drive on this system.', { remedy: REPLUG }),
  );
}

export async function bindLibusb(system: System) {
  // Imported late, so that simulated drives and the page work where koffi has no binary.
  const { default: koffi } = await import('koffi');
  const library = loadFirst(system.libraries, (name) => koffi.load(name));
  bindClock(koffi);
  const declare = <Arguments extends unknown[], Result = number>(prototype: string) =>
    library.func(prototype) as KoffiFunc<(...values: Arguments) => Result>;

  /** For calls that wait for the device or the kernel: they run on the thread pool. */
  const declareSlow = <Arguments extends unknown[]>(prototype: string) => {
    const native = library.func(prototype);
    // koffi does not hold the buffers among the values. The callback's scope does, until it has run.
    const call = (...values: Arguments) =>
      new Promise<number>((resolve, reject) =>
        native.async(...values, (error: unknown, result: number) =>
          error ? reject(error) : resolve(result),
        ),
      );
    return Object.assign(call, { blocking: native as (...values: Arguments) => number });
  };

  type Out = [Pointer | null];
  return {
    koffi,
    system,
    declare,
    transferStruct: koffi.struct({
      handle: 'void *',
      flags: 'uint8_t',
      endpoint: 'uint8_t',
      type: 'uint8_t',
      timeout: 'unsigned int',
      status: 'int',
      length: 'int',
      actualLength: 'int',
      callback: 'void *',
      userData: 'void *',
      buffer: 'void *',
    }),
    configurationStruct: koffi.struct({
      head: 'uint16_t[2]',
      interfaceCount: 'uint8_t',
      rest: 'uint8_t[4]',
      interfaces: 'void *',
    }),
    interfaceStruct: koffi.struct({ settings: 'void *', settingCount: 'int' }),
    settingStruct: koffi.struct({
      descriptor: 'uint8_t[9]',
      endpoints: 'void *',
      extra: 'void *',
      extraLength: 'int',
    }),
    /** Takes only the low 32 bits of the transfer's address, because a bigint is an allocation. */
    transferCallback: koffi.pointer(koffi.proto('__stdcall', null, 'void', ['int32_t'])),
    timeStruct: koffi.struct({ seconds: 'long', microseconds: 'long' }),
    pollFdStruct: koffi.struct({ fd: 'int', events: 'short' }),

    init: declare<[Out]>('int libusb_init(_Out_ void **context)'),
    exit: declare<[Pointer], undefined>('void libusb_exit(void *context)'),
    errorName: declare<[number], string>('const char *libusb_error_name(int code)'),
    getDeviceList: declare<[Pointer, Out]>('intptr_t libusb_get_device_list(void *, _Out_ void **list)'),
    freeDeviceList: declare<[Pointer, number], undefined>('void libusb_free_device_list(void *, int unref)'),
    getBusNumber: declare<[Pointer]>('uint8_t libusb_get_bus_number(void *device)'),
    getDeviceAddress: declare<[Pointer]>('uint8_t libusb_get_device_address(void *device)'),
    getPortNumbers: declare<[Pointer, Uint8Array, number]>(
      'int libusb_get_port_numbers(void *, uint8_t *, int)',
    ),
    getDeviceSpeed: declare<[Pointer]>('int libusb_get_device_speed(void *device)'),
    getDeviceDescriptor: declare<[Pointer, Uint8Array]>('int libusb_get_device_descriptor(void *, void *)'),
    getConfiguration: declare<[Pointer, Out]>(
      'int libusb_get_active_config_descriptor(void *, _Out_ void **)',
    ),
    freeConfiguration: declare<[Pointer], undefined>('void libusb_free_config_descriptor(void *)'),
    open: declareSlow<[Pointer, Out]>('int libusb_open(void *device, _Out_ void **handle)'),
    close: declare<[Pointer], undefined>('void libusb_close(void *handle)'),

    detachKernelDriver: declareSlow<[Pointer, number]>('int libusb_detach_kernel_driver(void *, int)'),
    attachKernelDriver: declareSlow<[Pointer, number]>('int libusb_attach_kernel_driver(void *, int)'),
    claimInterface: declareSlow<[Pointer, number]>('int libusb_claim_interface(void *, int)'),
    releaseInterface: declareSlow<[Pointer, number]>('int libusb_release_interface(void *, int)'),
    setAlternate: declareSlow<[Pointer, number, number]>(
      'int libusb_set_interface_alt_setting(void *, int number, int alternate)',
    ),
    allocStreams: system.streams
      ? declareSlow<[Pointer, number, Uint8Array, number]>(
          'int libusb_alloc_streams(void *, uint32_t streams, uint8_t *endpoints, int count)',
        )
      : () => Promise.resolve<number>(LibusbError.notSupported),
    freeStreams: declareSlow<[Pointer, Uint8Array, number]>(
      'int libusb_free_streams(void *, uint8_t *endpoints, int count)',
    ),
    clearHalt: declareSlow<[Pointer, number]>('int libusb_clear_halt(void *, uint8_t endpoint)'),
    resetDevice: system.resets ? declareSlow<[Pointer]>('int libusb_reset_device(void *)') : refuseReset,

    allocTransfer: declare<[number], Pointer | null>('void *libusb_alloc_transfer(int isoPackets)'),
    freeTransfer: declare<[Pointer], undefined>('void libusb_free_transfer(void *)'),
    setStreamId: declare<[Pointer, number], undefined>(
      'void libusb_transfer_set_stream_id(void *, uint32_t)',
    ),
    submitTransfer: declare<[Pointer]>('int libusb_submit_transfer(void *)'),
    cancelTransfer: declare<[Pointer]>('int libusb_cancel_transfer(void *)'),

    getPollFds: declare<[Pointer], Pointer>('void *libusb_get_pollfds(void *context)'),
    freePollFds: declare<[Pointer], undefined>('void libusb_free_pollfds(void *list)'),
    handleEvents: declareSlow<[Pointer]>('int libusb_handle_events(void *context)'),
    handleEventsWithin: declare<[Pointer, Pointer]>('int libusb_handle_events_timeout(void *, void *time)'),
    interruptEvents: declare<[Pointer], undefined>('void libusb_interrupt_event_handler(void *context)'),
  };
}

export type Libusb = Awaited<ReturnType<typeof bindLibusb>>;

let loaded: Libusb | undefined;

/** A failure is not remembered, so that installing libusb needs no restart. */
export async function loadLibusb(): Promise<Libusb> {
  const system = systemOf(process.platform);
  try {
    return (loaded ??= await bindLibusb(system));
  } catch (error) {
    throw new DriveError(
      'unavailable',
      `libusb 1.0 could not be loaded: ${(error as Error).message}`,
      system.install,
    );
  }
}

/** Reads a C array of pointers that ends with NULL. */
export function readPointers({ koffi }: Libusb, list: Pointer): Pointer[] {
  const pointers: Pointer[] = [];
  for (;;) {
    const next = koffi.decode(list, pointers.length * koffi.sizeof('void *'), 'void *') as Pointer | null;
    if (!next) return pointers;
    pointers.push(next);
  }
}

/** The message continues "Could not …: ". */
function explain({ system, errorName }: Libusb, error: number): Problem {
  switch (error) {
    case LibusbError.noDevice:
      return { code: 'disconnected', message: 'the drive is gone.', remedy: 'Plug it in again.' };
    case LibusbError.access:
      return system.denied;
    case LibusbError.busy:
      return HELD_ELSEWHERE;
    case LibusbError.notSupported:
      return {
        code: 'unsupported',
        message: "the system's driver does not allow it.",
        remedy: 'On Windows, give the drive the WinUSB driver first, with Zadig.',
      };
    default:
      return { code: 'drive-failed', message: `${errorName(error)}.`, remedy: REPLUG };
  }
}

/** Passes a result on, or throws it if it is an error. `action` completes "Could not …". */
export function check(libusb: Libusb, result: number, action: string): number {
  if (result >= 0) return result;
  const problem = explain(libusb, result);
  throw DriveError.from({ ...problem, message: `Could not ${action}: ${problem.message}` });
}
