import { expect, test } from 'vitest';
import { readCdb, writeCdb } from '../scsi/cdb.ts';
import { execute } from '../scsi/execute.ts';
import { PROFILES } from '../sim/profiles.ts';
import { seededRandom } from '../sim/random.ts';
import { Transfer } from '../usb/port.ts';
import { sameBytes } from '../wire/bytes.ts';
import { openSimulated } from './testing/open-simulated.ts';

const STATUS_PIPE = 0x83;
const COMMANDS = 12;
const WRITE_AREA = 100;

/** Each stands between the end of one transfer and the engine. `again` is what the next status read gets. */
const FAULTS = {
  stall: ({ done }) => done('stall', 0),
  babble: ({ done }) => done('babble', 0),
  error: ({ done }) => done('error', 0),
  unplug: ({ port, done }) => (port.unplug(), done('disconnected', 0)),
  silence: ({ swallow }) => swallow(),
  unknownTag: ({ iu, done, length }) => (iu && (iu[2] = 0x7f), done('ok', length)),
  truncatedIu: ({ iu, done, length }) => done('ok', iu ? length >> 1 : length),
  oversizedIu: ({ iu, done, length }) => done('ok', iu ? iu.fill(0xee, length).length : length),
  wrongSenseLength: ({ iu, done, length }) => (iu?.[0] === 3 && (iu[14] = 0xff), done('ok', length)),
  secondStatus: ({ iu, again, done, length }) => (iu && again(iu.slice(0, length)), done('ok', length)),
};

/** `schedule` maps the ordinal of a completed transfer to its fault. */
function injectFaults(port, schedule, fired) {
  const [submit, cancel] = [port.submit.bind(port), port.cancel?.bind(port)];
  const swallowed = new Set();
  const repeats = new Map();
  let count = 0;
  const release = (transfer) => swallowed.delete(transfer) && transfer.onDone('cancelled', 0);

  port.submit = (transfer) => {
    const { endpoint, stream, buffer, length } = transfer;
    const repeat = endpoint === STATUS_PIPE && repeats.get(stream);
    if (repeat) {
      repeats.delete(stream);
      return queueMicrotask(() => (buffer.set(repeat), transfer.onDone('ok', repeat.length)));
    }
    const inner = new Transfer(endpoint, (status, moved) => {
      const name = status === 'ok' && schedule.get(count++);
      if (!name) return transfer.onDone(status, moved);
      fired.add(name);
      FAULTS[name]({
        port,
        length: moved,
        iu: endpoint === STATUS_PIPE ? buffer : null,
        done: transfer.onDone,
        swallow: () => swallowed.add(transfer),
        again: (bytes) => repeats.set(stream, bytes),
      });
    });
    transfer.inner = Object.assign(inner, { stream, buffer, length });
    submit(inner);
  };
  if (cancel) port.cancel = (transfer) => (cancel(transfer.inner), queueMicrotask(() => release(transfer)));
  for (const step of ['reopen', 'reset', 'close']) {
    const original = port[step].bind(port);
    port[step] = async () => {
      await undefined;
      for (const transfer of swallowed) release(transfer);
      return original();
    };
  }
}

const content = (lba) => new Uint8Array(512).fill(lba + 1);

async function runSchedule(seed, fired) {
  const random = seededRandom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [profile, transport, cancel] = pick([
    [PROFILES.ssd, 'uas', true],
    [PROFILES.hdd, 'uas', true],
    [PROFILES.hdd, 'uas', false],
    [PROFILES.ssd, 'bot', false],
  ]);
  const schedule = new Map(
    [0, 1, 2].map(() => [Math.floor(random() * 4 * COMMANDS), pick(Object.keys(FAULTS))]),
  );
  const refusal = pick([undefined, undefined, 'silence', 0x04]);
  const { clock, port, drive, events } = await openSimulated(profile, {
    seed,
    cancel,
    transport,
    refuse: () => refusal,
    tamper: (target) => injectFaults(target, schedule, fired),
  });
  drive.unlockWrites(profile.name);
  const { medium } = port.target.units[0].server;
  const stored = (lba) => {
    const block = new Uint8Array(512);
    medium.read(BigInt(lba), block);
    return block;
  };
  const run = (lba) => {
    const io =
      lba < WRITE_AREA
        ? { cdb: readCdb(BigInt(lba), 1), dataInLength: 512 }
        : { cdb: writeCdb(BigInt(lba), 1), dataOut: content(lba) };
    return execute(drive.commands, { lun: 0, timeoutMs: 500, ...io });
  };

  const lbas = Array.from({ length: COMMANDS }, (_, index) => index + (random() < 0.3 ? WRITE_AREA : 0));
  for (const lba of lbas) if (lba < WRITE_AREA) medium.write(BigInt(lba), content(lba));
  // Throws if anything is still waiting after this long.
  const outcomes = await clock.run(Promise.all(lbas.map(run)), 120_000);

  const wrong = lbas.filter((lba, index) => {
    const { kind, data, message } = outcomes[index];
    if (kind !== 'good')
      return !message || !(sameBytes(stored(lba), content(lba)) || stored(lba).every((byte) => !byte));
    return !sameBytes(lba < WRITE_AREA ? data : stored(lba), content(lba));
  });
  expect(wrong, `wrong data with seed ${seed}`).toEqual([]);

  schedule.clear();
  if (!events.some(({ type }) => type === 'drive-lost')) {
    medium.write(50n, content(50));
    // A status read that was silenced while idle costs two commands: one is aborted, the next resets the port.
    let later;
    for (let tries = 0; tries < 3 && later?.kind !== 'good'; tries++)
      later = await clock.run(run(50), 120_000);
    const lost = events.some(({ type }) => type === 'drive-lost');
    if (!lost) expect(later, `unusable after seed ${seed}`).toEqual({ kind: 'good', data: content(50) });
  }
  await clock.run(drive.close());
}

test('2,000 fault schedules end with no hang and no wrong data', { timeout: 300_000 }, async () => {
  const fired = new Set();
  for (let seed = 1; seed <= 2000; seed++) await runSchedule(seed, fired);
  expect([...fired].sort()).toEqual(Object.keys(FAULTS).sort());
});
