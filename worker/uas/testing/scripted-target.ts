import { Command } from '../../scsi/command.ts';
import { CommandQueue } from '../../scsi/queue.ts';
import { VirtualClock } from '../../time/virtual-clock.ts';
import { fromHex, toHex } from '../../wire/bytes.ts';
import { UasInitiator } from '../initiator.ts';

const PIPES = { command: 0x04, status: 0x83, dataIn: 0x81, dataOut: 0x02 };

const hex = (value, digits) => value.toString(16).padStart(digits, '0');

/** A port on which the test plays the target, with IUs spelled out as bytes and not built by our own tables. */
export function scriptedTarget({ streams = 0, canCancel = true, resetFails = false } = {}) {
  const clock = new VirtualClock();
  const pending = [];
  const portCalls = [];
  const notices = [];
  const lost = [];
  /** Hex of each IU that the initiator has sent and the test has not yet taken. */
  const received = [];

  const end = (transfer, status, length = 0) => {
    pending.splice(pending.indexOf(transfer), 1);
    transfer.onDone(status, length);
  };
  const endAll = (name) => async () => {
    portCalls.push(name);
    await undefined;
    for (const transfer of [...pending]) end(transfer, 'cancelled');
    if (name === 'reset' && resetFails) throw new Error('No reset here.');
  };
  const port = {
    submit(transfer) {
      pending.push(transfer);
      if (transfer.endpoint !== PIPES.command) return;
      received.push(toHex(transfer.buffer.subarray(0, transfer.length)));
      queueMicrotask(() => pending.includes(transfer) && end(transfer, 'ok', transfer.length));
    },
    ...(canCancel && {
      cancel: (transfer) => queueMicrotask(() => pending.includes(transfer) && end(transfer, 'cancelled')),
    }),
    reopen: endAll('reopen'),
    reset: endAll('reset'),
    close: endAll('close'),
  };
  const setting = { pipes: PIPES, packetSize: streams ? 1024 : 512 };
  const queue = new CommandQueue(
    (listener) => new UasInitiator(port, setting, streams, clock, listener),
    clock,
    {
      onNotice: (message) => notices.push(message),
      onLost: (problem) => lost.push(problem),
    },
  );
  queue.writesAllowed = true;

  const posted = (pipe) => pending.filter(({ endpoint }) => endpoint === PIPES[pipe]);
  async function complete(pipe, tag, bytes, status = 'ok') {
    await clock.advance(0);
    const transfer = posted(pipe).find(({ stream }) => stream === (streams ? tag : 0));
    if (!transfer) throw new Error(`Nothing is posted on the ${pipe} pipe for tag ${tag}`);
    const sent = transfer.buffer.slice(0, transfer.length);
    if (bytes) transfer.buffer.set(bytes);
    end(transfer, status, bytes?.length ?? transfer.length);
    await clock.advance(0);
    return sent;
  }
  const iu = (tag, text) => complete('status', tag, fromHex(text));

  return {
    clock,
    queue,
    port,
    portCalls,
    notices,
    lost,
    posted,
    complete,
    iu,
    async takeIus() {
      await clock.advance(0);
      return received.splice(0);
    },
    readReady: (tag) => iu(tag, `0600${hex(tag, 4)}`),
    writeReady: (tag) => iu(tag, `0700${hex(tag, 4)}`),
    sense: (tag, status = 0, sense = '', qualifier = 0) =>
      iu(
        tag,
        `0300${hex(tag, 4)}${hex(qualifier, 4)}${hex(status, 2)}${'00'.repeat(7)}${hex(sense.length / 2, 4)}${sense}`,
      ),
    respond: (tag, code) => iu(tag, `0400${hex(tag, 4)}000000${hex(code, 2)}`),
    sendData: (tag, fill, length = 512) => complete('dataIn', tag, new Uint8Array(length).fill(fill)),
    takeData: (tag) => complete('dataOut', tag),

    /** The returned command counts its `settled` calls. */
    submit(opcode, fields = {}) {
      const command = Object.assign(new Command(() => command.settled++), { settled: 0 });
      Object.assign(command, { cdb: Uint8Array.of(opcode, 0, 0, 0, 0, 0, 0, 0, 1, 0) }, fields);
      queue.submit(command);
      return command;
    },
    read(fields = {}) {
      return this.submit(0x28, { dataIn: new Uint8Array(512), ...fields });
    },
    write(fill, fields = {}) {
      return this.submit(0x2a, { dataOut: new Uint8Array(512).fill(fill), ...fields });
    },
  };
}
