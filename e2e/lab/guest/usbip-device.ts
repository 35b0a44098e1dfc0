import type { Socket } from 'node:net';
import { Transfer, type TransferStatus, type UsbPort } from '../../../worker/usb/port.ts';
import { type Bytes, NO_BYTES } from '../../../worker/wire/bytes.ts';

const HEADER_BYTES = 48;
const Command = { submit: 1, returnSubmit: 3, returnUnlink: 4 };
const Errno = { stall: -32, protocol: -71, unlinked: -104 };
const SET_CONFIGURATION = 0x0009;
const SET_INTERFACE = 0x010b;

const errno = (status: TransferStatus) =>
  status === 'ok' ? 0 : status === 'stall' ? Errno.stall : Errno.protocol;

/** The device's end of a USB/IP link: hands the kernel's requests to a port. */
export function serveUsbIp(link: Socket, port: UsbPort): void {
  const pending = new Map<number, Transfer>();

  function reply(command: number, sequence: number, status: number, length = 0, data: Bytes = NO_BYTES) {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(command, 0);
    header.writeUInt32BE(sequence, 4);
    header.writeInt32BE(status, 20);
    header.writeUInt32BE(length, 24);
    link.write(Buffer.concat([header, data]));
  }

  async function control(sequence: number, setup: Buffer) {
    const [value, index, length] = [setup.readUInt16LE(2), setup.readUInt16LE(4), setup.readUInt16LE(6)];
    const kind = setup.readUInt16BE(0);
    if (kind === SET_CONFIGURATION || kind === SET_INTERFACE) {
      const alternateSetting = kind === SET_INTERFACE ? value : 0;
      await port.claim({ interfaceNumber: 0, alternateSetting, streams: 0, streamEndpoints: [] });
      return reply(Command.returnSubmit, sequence, 0);
    }
    const { status, data } = await port.control({
      requestType: kind >> 8,
      request: kind & 0xff,
      value,
      index,
      length,
    });
    reply(Command.returnSubmit, sequence, errno(status), data.length, data);
  }

  function bulk(sequence: number, endpoint: number, buffer: Bytes) {
    const transfer = new Transfer(endpoint, (status, moved) => {
      if (!pending.delete(sequence)) return;
      reply(
        Command.returnSubmit,
        sequence,
        errno(status),
        moved,
        buffer.subarray(0, endpoint & 0x80 ? moved : 0),
      );
    });
    pending.set(sequence, Object.assign(transfer, { buffer, length: buffer.length }));
    port.submit(transfer);
  }

  function unlink(sequence: number, victim: number) {
    const transfer = pending.get(victim);
    pending.delete(victim);
    if (transfer) port.cancel?.(transfer);
    reply(Command.returnUnlink, sequence, transfer ? Errno.unlinked : 0);
  }

  let input = Buffer.alloc(0);
  link.setNoDelay().on('data', (chunk: Buffer) => {
    input = Buffer.concat([input, chunk]);
    while (input.length >= HEADER_BYTES) {
      const word = (index: number) => input.readUInt32BE(4 * index);
      const [submit, sequence, isIn, endpoint, length] = [
        word(0) === Command.submit,
        word(1),
        word(3),
        word(4),
        word(6),
      ];
      const end = HEADER_BYTES + (submit && !isIn ? length : 0);
      if (input.length < end) return;
      if (!submit) unlink(sequence, word(5));
      else if (endpoint === 0) void control(sequence, input.subarray(40, HEADER_BYTES));
      else if (isIn) bulk(sequence, 0x80 | endpoint, new Uint8Array(length));
      else bulk(sequence, endpoint, input.subarray(HEADER_BYTES, end));
      input = input.subarray(end);
    }
  });
}
