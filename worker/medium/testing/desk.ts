import { startSession } from '../../drive/session.ts';
import { FakeMedium } from '../../sim/media/fake.ts';
import { SparseMedium } from '../../sim/medium.ts';
import { SimPort } from '../../sim/port.ts';
import { PROFILES } from '../../sim/profiles.ts';
import { VirtualClock } from '../../time/virtual-clock.ts';
import { concat } from '../../wire/bytes.ts';

export const MIB = 2048;

export function memoryJournals() {
  const kept = new Map();
  return {
    kept,
    save: async (name, header, chunks) => void kept.set(name, { header, body: concat(...chunks) }),
    list: async () => [...kept].map(([name, { header }]) => ({ name, header })),
    load: async (name) => kept.get(name).body,
    remove: async (name) => void kept.delete(name),
    locate: (name) => `journal ${name}`,
  };
}

/** The content of a block of a full drive. */
function userBlock(cell, blockSize = 512) {
  const block = new Uint8Array(blockSize).fill(0x5a);
  new DataView(block.buffer).setBigUint64(0, BigInt(cell));
  return block;
}

/**
 * A medium that is full of data without storing it: each cell holds `userBlock` until it is written.
 * `damage()` lists the real cells that hold something else now, whichever address they were written through.
 */
export function fullMedium(blocks, fraud = null, blockSize = 512) {
  const size = BigInt(blocks);
  const medium = fraud ? new FakeMedium(size, blockSize, fraud) : new SparseMedium(size, blockSize);
  const period = fraud?.wrapsAt ?? size;
  const isReal = (lba) => lba % period < (fraud?.realBlocks ?? period);
  const [load, store] = [medium.load.bind(medium), medium.store.bind(medium)];
  const touched = new Set();
  return Object.assign(medium, {
    writes: 0,
    isBlank: () => false,
    load: (lba) => load(lba) ?? (isReal(lba) ? userBlock(lba % period, blockSize) : undefined),
    store(lba, content) {
      medium.writes++;
      if (isReal(lba)) touched.add(lba % period);
      store(lba, content);
    },
    damage: () =>
      [...touched]
        .filter((cell) => Buffer.compare(medium.load(cell), userBlock(cell, blockSize)))
        .map(Number),
  });
}

/** A source of one drive whose medium lasts from one opening to the next, as a real one does. A list is of its LUNs. */
export function lastingSource(medium, clock, unit = {}, bridge = {}) {
  const media = [medium].flat();
  const units = media.map((medium, lun) => ({
    ...PROFILES.ssd.units[0],
    lun,
    blocks: medium.blocks,
    blockSize: medium.blockSize,
    physicalBlockSize: medium.blockSize,
    createMedium: () => medium,
    ...unit,
  }));
  const profile = { ...PROFILES.ssd, ...bridge, units };
  const { vendorId, productId, serial, speed } = profile;
  const listing = { id: '2-1', route: 'libusb', name: 'Stick', vendorId, productId, serial, speed };
  const source = {
    route: 'libusb',
    port: null,
    list: async () => [{ ...listing, protocols: ['uas', 'bot'] }],
    open: async () => (source.port = new SimPort(profile, clock)),
    watch: () => () => undefined,
  };
  return source;
}

/** Starts an engine in virtual time and opens `medium` with it. */
export async function openMedium(medium, options = {}) {
  const { journals = memoryJournals(), allowWrite = true, unit, bridge, transport, onEvent } = options;
  const clock = new VirtualClock();
  const source = lastingSource(medium, clock, unit, bridge);
  const events = [];
  const listen = (event) => {
    events.push(event);
    onEvent?.(event, desk);
  };
  const engine = startSession({ sources: [source], clock, journals, allowWrite, onEvent: listen });
  const desk = { engine, clock, source, journals, events, run: (work) => clock.run(work) };
  await clock.run(engine.open({ id: '2-1', transport }));
  if (allowWrite) await clock.run(engine.unlockWrites({ name: 'Stick' }));
  return desk;
}

/** Runs `action` once, after the medium has stored `count` more blocks. */
export function afterWrites(medium, count, action) {
  const store = medium.store;
  medium.store = (lba, content) => {
    store(lba, content);
    if (--count === 0) queueMicrotask(action);
  };
}

/** From now on, block `spoilt` keeps marks faithfully, and the user's data with a wrong byte. */
export function spoilsOriginal(medium, spoilt) {
  const { store } = medium;
  medium.store = (lba, content) =>
    store(lba, lba === spoilt && content[9] === 0x5a ? content.with(99, 0) : content);
}
