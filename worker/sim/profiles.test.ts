import { describe, expect, it } from 'vitest';
import { toHex } from '../wire/bytes.ts';
import { CATALOGUE } from './catalogue.ts';
import { DEMO_CASES } from './field-profiles.ts';
import { PROFILES } from './profiles.ts';
import { SimSource } from './source.ts';
import { openRig } from './testing/rig.ts';

async function inspect(profile) {
  const { clock, drive } = await openRig(profile);
  return clock.run(drive.inspect());
}

async function bench(profile, job) {
  const { clock, drive } = await openRig(profile);
  return clock.run(drive.bench({ lun: 0, rw: 'randread', bs: 4096, ...job }));
}

describe('profiles', () => {
  it('are listed as simulated, and no others open', async () => {
    const source = new SimSource();
    const drives = await source.list();
    expect(drives.map(({ id }) => id)).toEqual(
      expect.arrayContaining(['ssd', 'hdd', 'enclosure', ...DEMO_CASES].map((key) => `sim:${key}`)),
    );
    for (const { name } of drives) expect(name).toMatch(/^Simulated/);
    await expect(source.open('sim:tape')).rejects.toMatchObject({ problem: { code: 'not-found' } });
  });

  it('share no serial number or designator with another drive', () => {
    const names = Object.values(CATALOGUE).flatMap(({ serial, units }) => [
      serial,
      ...new Set(units.flatMap((unit) => [unit.serial, ...unit.designators.map((bytes) => toHex(bytes))])),
    ]);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });

  it.each(['ssd', 'hdd'])('%s inspects without a finding', async (key) => {
    const { name, serial, streams, units } = PROFILES[key];
    expect(await inspect(PROFILES[key])).toMatchObject({
      usb: { product: name, serial },
      transport: { streams, depth: 30 },
      units: [{ state: 'ready', blocks: String(units[0].blocks), serial: units[0].serial }],
      findings: [],
    });
  });

  it('the enclosure has every NAA format, a bay without one, and an empty bay', async () => {
    const { units, findings } = await inspect(PROFILES.enclosure);
    expect(units.map(({ naa }) => naa[0]?.[0])).toEqual(['6', '2', '3', undefined, '3']);
    expect(units.map(({ state }) => state)).toEqual(['ready', 'ready', 'ready', 'ready', 'no-medium']);
    expect(units.flatMap(({ designators }) => designators).filter(({ problem }) => problem)).toEqual([]);
    expect(findings).toMatchObject([{ id: 'naa-missing', lun: 3 }]);
  });
});

describe('timing, in virtual time', () => {
  it('flash gains from depth until its channels are busy', async () => {
    const shallow = await bench(PROFILES.ssd, { iodepth: 1, runtimeMs: 20 });
    const deep = await bench(PROFILES.ssd, { iodepth: 30, runtimeMs: 20 });
    expect(deep.iops / shallow.iops).toBeGreaterThan(8);
    expect(deep.iops / shallow.iops).toBeLessThan(14);
  });

  it('a disk gains from reordering', async () => {
    const shallow = await bench(PROFILES.hdd, { iodepth: 1, runtimeMs: 5000 });
    const deep = await bench(PROFILES.hdd, { iodepth: 30, runtimeMs: 5000 });
    expect(shallow.iops).toBeGreaterThan(45);
    expect(shallow.iops).toBeLessThan(75);
    expect(deep.iops).toBeGreaterThan(1.5 * shallow.iops);
  });

  it.each(['ssd', 'hdd'])('the link limits large reads on the %s', async (key) => {
    const { bytesPerSecond } = await bench(PROFILES[key], {
      rw: 'read',
      bs: 2 ** 18,
      iodepth: 4,
      runtimeMs: 2000,
    });
    expect(bytesPerSecond / 1000 / PROFILES[key].linkBytesPerMs).toBeCloseTo(1, 1);
  });
});
