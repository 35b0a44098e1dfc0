import { type Clock, systemClock, within } from '../time/clock.ts';
import { printable } from '../wire/bytes.ts';
import { BOT_PROTOCOL, MASS_STORAGE, UAS_PROTOCOL, VENDOR_SPECIFIC } from './descriptor-tables.ts';
import { DriveError } from './errors.ts';
import type { UsbPort } from './port.ts';
import type { DriveListing, DriveSource } from './source.ts';
import { useLocalServer } from './webusb-errors.ts';
import { alternatesOf, speedOf, WebUsbPort } from './webusb-port.ts';

const LIST_DEADLINE_MS = 10_000;
const PROTOCOL_CODES = { uas: UAS_PROTOCOL, bot: BOT_PROTOCOL } as const;

/** A vendor-class interface is the only kind on which an ordinary page may speak UAS. */
function candidateSettings(device: USBDevice): USBAlternateInterface[] {
  return alternatesOf(device).filter(({ interfaceClass }) =>
    [MASS_STORAGE, VENDOR_SPECIFIC].includes(interfaceClass),
  );
}

function listingOf(id: string, device: USBDevice): DriveListing {
  const codes = candidateSettings(device).map(({ interfaceProtocol }) => interfaceProtocol);
  const words = [device.manufacturerName, device.productName].map((text) => printable(text ?? ''));
  return {
    id,
    route: 'webusb',
    name: words.join(' ').trim() || 'USB device',
    vendorId: device.vendorId,
    productId: device.productId,
    serial: printable(device.serialNumber ?? '') || null,
    speed: speedOf(device),
    protocols: (['uas', 'bot'] as const).filter((protocol) => codes.includes(PROTOCOL_CODES[protocol])),
  };
}

/** The devices that the user has granted to this origin. */
export class WebUsbSource implements DriveSource {
  readonly route = 'webusb';
  /** A USBDevice has no ID, but stays the same object for as long as it is plugged in and referenced. */
  #ids = new Map<USBDevice, string>();
  #lastNumber = 0;

  /** `usb` is `navigator.usb`, which many browsers lack. */
  constructor(
    private readonly usb: USB | undefined,
    private readonly clock: Clock = systemClock,
  ) {}

  async list(): Promise<DriveListing[]> {
    await this.#refresh();
    return Array.from(this.#ids, ([device, id]) => listingOf(id, device));
  }

  async open(id: string): Promise<UsbPort> {
    const usb = await this.#refresh();
    for (const [device, its] of this.#ids) if (its === id) return WebUsbPort.open(usb, device, this.clock);
    throw new DriveError('not-found', 'That drive is no longer connected.', {
      remedy: 'Plug it in and choose it again.',
    });
  }

  watch(onChange: () => void): () => void {
    const listener = () => onChange();
    this.usb?.addEventListener('connect', listener);
    this.usb?.addEventListener('disconnect', listener);
    return () => {
      this.usb?.removeEventListener('connect', listener);
      this.usb?.removeEventListener('disconnect', listener);
    };
  }

  async #refresh(): Promise<USB> {
    const { usb } = this;
    if (!usb) {
      throw new DriveError(
        'unavailable',
        'This browser offers no WebUSB to this page.',
        useLocalServer('WebUSB needs Chrome or Edge, and HTTPS or localhost.'),
      );
    }
    const late = () => new Error('it did not answer.');
    const devices = await within(this.clock, LIST_DEADLINE_MS, usb.getDevices(), late).catch(
      (error: Error) => {
        throw new DriveError(
          'unavailable',
          `The browser did not list its USB devices: ${error.message}`,
          useLocalServer('A policy may have turned WebUSB off.'),
        );
      },
    );
    this.#ids = new Map(
      devices
        .filter((device) => candidateSettings(device).length > 0)
        .map((device) => [device, this.#ids.get(device) ?? `webusb:${++this.#lastNumber}`]),
    );
    return usb;
  }
}
