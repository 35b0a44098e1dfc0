import { type Bytes, NO_BYTES } from '../wire/bytes.ts';

export type LinkSpeed = 'full' | 'high' | 'super' | 'super-plus' | 'super-plus-x2';

export const LINK_SPEEDS: Record<LinkSpeed, { rate: string; superSpeed: boolean }> = {
  full: { rate: '12 Mb/s', superSpeed: false },
  high: { rate: '480 Mb/s', superSpeed: false },
  super: { rate: '5 Gb/s', superSpeed: true },
  'super-plus': { rate: '10 Gb/s', superSpeed: true },
  'super-plus-x2': { rate: '20 Gb/s', superSpeed: true },
};

/** Set in an endpoint's address and in a request's type when data comes to the host. */
export const IN = 0x80;
export const GET_DESCRIPTOR = 0x06;
export const GET_CONFIGURATION = 0x08;

export type TransferStatus = 'ok' | 'stall' | 'babble' | 'cancelled' | 'disconnected' | 'error';

/** A bulk transfer. Its owner reuses it, so that steady I/O allocates nothing. */
export class Transfer {
  stream = 0;
  /** Sent or filled from its start. The port may touch it until `onDone`. */
  buffer: Bytes = NO_BYTES;
  length = 0;

  constructor(
    /** The endpoint address; bit 7 is set for IN. */
    readonly endpoint: number,
    /** Called exactly once per `submit`, and never from within `submit` or `cancel`. */
    public onDone: (status: TransferStatus, transferred: number) => void,
  ) {}
}

export interface ControlRequest {
  /** bmRequestType; bit 7 is set for IN. */
  requestType: number;
  request: number;
  value: number;
  index: number;
  /** Bytes to read. OUT requests carry no data. */
  length: number;
}

export interface InterfaceChoice {
  interfaceNumber: number;
  alternateSetting: number;
  /** Streams wanted on `streamEndpoints`; 0 for none. */
  streams: number;
  streamEndpoints: readonly number[];
}

/** One opened USB device: WebUSB, libusb or the simulator. Promises reject with a DriveError. */
export interface UsbPort {
  readonly speed: LinkSpeed;
  readonly supportsStreams: boolean;

  control(request: ControlRequest): Promise<{ status: TransferStatus; data: Bytes }>;

  /**
   * Takes the interface and selects the alternate setting. Returns the streams granted, whose IDs
   * start at 1. Rejects with `unsupported` if streams were wanted and the host has none; another
   * setting can be claimed at any time.
   */
  claim(choice: InterfaceChoice): Promise<number>;

  /** Memory that the port can transfer without copying, while it has some. */
  allocate?(length: number): Bytes | undefined;
  /** Takes all such memory back. What it held is lost. */
  freeAllocated?(): void;

  /** Transfers on one endpoint and stream complete in the order of submission. None times out. */
  submit(transfer: Transfer): void;

  /** Ends a transfer early, unless it completes first. WebUSB cannot, and leaves this out. */
  cancel?(transfer: Transfer): void;
  /** Set where a cancelled transfer reports no bytes, however many had moved. */
  readonly losesCancelledBytes?: boolean;

  /**
   * From within `onDone`, once at most: runs `action` after the next transfer if that has ended already, and
   * otherwise straight away. The port also takes it that the device will soon be waiting for a quick answer.
   */
  afterNext?(action: () => void): void;

  clearHalt(endpoint: number): Promise<void>;

  /** Ends every pending transfer, then sets the claimed setting up afresh. The target may keep its commands. */
  reopen(): Promise<void>;

  /** As `reopen`, with a USB reset in between, which makes the target drop every command. May be `unsupported`. */
  reset(): Promise<void>;

  /** Ends every pending transfer and gives the device back. Never rejects; may be called twice. */
  close(): Promise<void>;

  /** Set by the owner. Called when the device goes away, whether or not transfers are pending. */
  onDisconnect: (() => void) | undefined;
}
