import { type Clock, within } from '../time/clock.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { DriveError } from './errors.ts';
import {
  IN,
  type ControlRequest,
  type InterfaceChoice,
  type LinkSpeed,
  type Transfer,
  type TransferStatus,
  type UsbPort,
} from './port.ts';
import { explainFailure, statusOfFailure, type Step, unplugged, useLocalServer } from './webusb-errors.ts';

/** WebUSB has no time-outs of its own. */
const DEADLINE_MS = 10_000;
const ENDPOINT_NUMBER = 0x0f;
const GET_ENDPOINT_STATUS = { requestType: IN | 0x02, request: 0x00, value: 0, length: 2 };
const HALTED = 0x01;
const REQUEST_TYPES: USBRequestType[] = ['standard', 'class', 'vendor'];
const RECIPIENTS: USBRecipient[] = ['device', 'interface', 'endpoint', 'other'];

export function alternatesOf(device: USBDevice): USBAlternateInterface[] {
  return (
    (device.configuration ?? device.configurations[0])?.interfaces.flatMap((each) => each.alternates) ?? []
  );
}

/** WebUSB does not tell the link speed, but the bulk packet size does, up to SuperSpeed. */
function bulkPacketSize(device: USBDevice): number {
  const endpoints = alternatesOf(device).flatMap((alternate) => alternate.endpoints);
  return Math.max(8, ...endpoints.filter(({ type }) => type === 'bulk').map(({ packetSize }) => packetSize));
}

export function speedOf(device: USBDevice): LinkSpeed {
  const packetSize = bulkPacketSize(device);
  if (packetSize >= 1024) return 'super';
  return packetSize >= 512 ? 'high' : 'full';
}

interface Ending {
  status: TransferStatus;
  /** What was read. */
  data: Bytes;
}

interface Pending {
  transfer: Transfer;
  ending: Ending | null;
}

function endingOf(result: USBInTransferResult | USBOutTransferResult): Ending {
  const view = 'data' in result ? result.data : undefined;
  const data = view ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : NO_BYTES;
  return { status: result.status, data };
}

function failedEnding(error: unknown): Ending {
  return { status: statusOfFailure(error), data: NO_BYTES };
}

function finish(transfer: Transfer, { status, data }: Ending): void {
  if (!(transfer.endpoint & IN)) return transfer.onDone(status, status === 'ok' ? transfer.length : 0);
  const fitting = data.subarray(0, transfer.length);
  transfer.buffer.set(fitting);
  transfer.onDone(data.length > fitting.length ? 'babble' : status, fitting.length);
}

export class WebUsbPort implements UsbPort {
  readonly speed: LinkSpeed;
  readonly supportsStreams = false;
  onDisconnect: (() => void) | undefined;

  readonly #packetSize: number;
  /** Per endpoint, in the order of submission: Windows may report completions in another. */
  readonly #pending = new Map<number, Pending[]>();
  #choice: InterfaceChoice | undefined;
  #reopening = false;
  #unplugged = false;
  #closing: Promise<void> | undefined;

  static async open(usb: USB, device: USBDevice, clock: Clock): Promise<WebUsbPort> {
    const port = new WebUsbPort(usb, device, clock);
    try {
      await port.#open();
    } catch (error) {
      await port.close();
      throw error;
    }
    return port;
  }

  private constructor(
    private readonly usb: USB,
    private readonly device: USBDevice,
    private readonly clock: Clock,
  ) {
    this.speed = speedOf(device);
    this.#packetSize = bulkPacketSize(device);
    usb.addEventListener('disconnect', this.#noteDisconnect);
  }

  async control(request: ControlRequest): Promise<{ status: TransferStatus; data: Bytes }> {
    const setup: USBControlTransferParameters = {
      requestType: REQUEST_TYPES[(request.requestType >> 5) & 3] ?? 'vendor',
      recipient: RECIPIENTS[request.requestType & 0x1f] ?? 'other',
      request: request.request,
      value: request.value,
      index: request.index,
    };
    const work: Promise<USBInTransferResult | USBOutTransferResult> =
      request.requestType & IN
        ? this.device.controlTransferIn(setup, request.length)
        : this.device.controlTransferOut(setup);
    const late = () => new DriveError('timeout', 'The drive did not answer a control request.');
    return within(this.clock, DEADLINE_MS, work.then(endingOf, failedEnding), late);
  }

  async claim(choice: InterfaceChoice): Promise<number> {
    if (choice.streams > 0) {
      throw new DriveError(
        'unsupported',
        'UAS at SuperSpeed needs bulk streams, and WebUSB has none.',
        useLocalServer('A USB 2 cable or hub makes the drive work without them.'),
      );
    }
    await this.#select(choice);
    this.#choice = choice;
    return 0;
  }

  submit(transfer: Transfer): void {
    const entry: Pending = { transfer, ending: null };
    const queue = this.#pending.get(transfer.endpoint) ?? [];
    this.#pending.set(transfer.endpoint, queue);
    queue.push(entry);
    void this.#move(transfer).then((ending) => {
      // An entry that was abandoned has left the queue, so its late data reaches no buffer.
      entry.ending = ending;
      for (let head = queue[0]; head?.ending; head = queue[0]) {
        queue.shift();
        finish(head.transfer, head.ending);
      }
    });
  }

  clearHalt(endpoint: number): Promise<void> {
    return this.#step('clear a halted pipe', () =>
      this.device.clearHalt(endpoint & IN ? 'in' : 'out', endpoint & ENDPOINT_NUMBER),
    );
  }

  reopen(): Promise<void> {
    return this.#startAfresh(false);
  }

  reset(): Promise<void> {
    return this.#startAfresh(true);
  }

  close(): Promise<void> {
    this.usb.removeEventListener('disconnect', this.#noteDisconnect);
    return (this.#closing ??= this.#shut());
  }

  async #move({ endpoint, buffer, length }: Transfer): Promise<Ending> {
    if (this.#unplugged) return { status: 'disconnected', data: NO_BYTES };
    if (this.#reopening || this.#closing) return { status: 'cancelled', data: NO_BYTES };
    const number = endpoint & ENDPOINT_NUMBER;
    try {
      // A read that ends inside a packet overflows in the host controller, on some systems without a word.
      return endingOf(
        await (endpoint & IN
          ? this.device.transferIn(number, Math.ceil(length / this.#packetSize) * this.#packetSize)
          : this.device.transferOut(number, buffer.subarray(0, length) as Uint8Array<ArrayBuffer>)),
      );
    } catch (error) {
      const ending = failedEnding(error);
      return ending.status === 'error' && (await this.#isHalted(endpoint))
        ? { ...ending, status: 'stall' }
        : ending;
    }
  }

  /** On Windows, Chromium reports a stall as it does any other failure. The drive knows which it was. */
  async #isHalted(endpoint: number): Promise<boolean> {
    if (this.#reopening || this.#closing) return false;
    const answer = await this.control({ ...GET_ENDPOINT_STATUS, index: endpoint }).catch(() => null);
    return answer?.status === 'ok' && ((answer.data[0] ?? 0) & HALTED) !== 0;
  }

  /** Closing is the only way to end a pending transfer that works on every system. */
  async #startAfresh(withReset: boolean): Promise<void> {
    this.#reopening = true;
    try {
      await this.#shut();
      await this.#open();
      if (withReset) {
        // Nothing is claimed at this point: Chromium would go on believing in a claim that the reset ends.
        await this.#step('reset the drive', () => this.device.reset());
        await this.#configure();
      }
      if (this.#choice) await this.#select(this.#choice);
    } finally {
      this.#reopening = false;
      if (this.#closing) await this.#shut();
    }
  }

  async #open(): Promise<void> {
    await this.#step('open the drive', () => this.device.open());
    await this.#configure();
  }

  async #configure(): Promise<void> {
    if (this.device.configuration) return;
    const value = this.device.configurations[0]?.configurationValue ?? 1;
    await this.#step('open the drive', () => this.device.selectConfiguration(value));
  }

  async #select({ interfaceNumber, alternateSetting }: InterfaceChoice): Promise<void> {
    await this.#step('claim the interface', () => this.device.claimInterface(interfaceNumber));
    await this.#step('select the alternate setting', () =>
      this.device.selectAlternateInterface(interfaceNumber, alternateSetting),
    );
  }

  async #shut(): Promise<void> {
    const abandoned = this.#abandon();
    // A device that will not close is gone or wedged, and the next open says which.
    await within(this.clock, DEADLINE_MS, this.device.close(), unplugged).catch(() => undefined);
    for (const transfer of abandoned) transfer.onDone(this.#unplugged ? 'disconnected' : 'cancelled', 0);
  }

  #abandon(): Transfer[] {
    return [...this.#pending.values()].flatMap((queue) => queue.splice(0)).map(({ transfer }) => transfer);
  }

  async #step(step: Step, action: () => Promise<void>): Promise<void> {
    if (this.#unplugged) throw unplugged();
    if (this.#closing) throw new DriveError('cancelled', 'The drive was closed.');
    const late = () =>
      new DriveError('timeout', `The browser did not ${step} within ${DEADLINE_MS / 1000} s.`, {
        remedy: 'Unplug the drive, plug it in and open it again.',
      });
    try {
      await within(this.clock, DEADLINE_MS, action(), late);
    } catch (error) {
      throw explainFailure(step, error);
    }
  }

  readonly #noteDisconnect = (event: USBConnectionEvent): void => {
    if (event.device !== this.device) return;
    this.#unplugged = true;
    for (const transfer of this.#abandon()) transfer.onDone('disconnected', 0);
    this.onDisconnect?.();
  };
}
