import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { refuses, replies } from '../../sim/behaviours.ts';
import { PROFILES } from '../../sim/profiles.ts';
import { concluded } from '../inspect/inspect.ts';
import { inspectSimulated, withUnit } from '../inspect/testing/inspect-simulated.ts';

const { ssd, hdd } = PROFILES;
const lastBlock = Number(ssd.units[0].blocks - 1n).toString(16);
const webUsb = { tamper: (port) => (port.supportsStreams = false) };

test.each([
  [
    'a USB 3 drive at high speed',
    { ...hdd, fastestSpeed: 'super' },
    {},
    'usb-2-link',
    'warning',
    '480 Mb/s.*5 Gb/s',
  ],
  [
    'a 10 Gb/s drive at 5',
    { ...ssd, fastestSpeed: 'super-plus' },
    {},
    'link-below-best',
    'info',
    '5 Gb/s.*10 Gb/s',
  ],
  ['full speed', { ...hdd, speed: 'full' }, {}, 'full-speed-link', 'warning', '12 Mb/s'],
  ['a route without streams', ssd, webUsb, 'uas-not-in-use', 'warning', 'WebUSB'],
  ['a drive without UAS', { ...ssd, uas: false }, {}, 'uas-not-in-use', 'info', 'does not offer'],
  [
    'write protection',
    withUnit(ssd, { behaviours: [replies('1a', '03008000')] }),
    {},
    'write-protected',
    'info',
    'WP',
  ],
  [
    'a predicted failure',
    withUnit(ssd, { logs: { celsius: 30, failurePredicted: true } }),
    {},
    'failure-predicted',
    'error',
    '5Dh/10h',
  ],
  [
    'heat',
    withUnit(ssd, { logs: { celsius: 61 } }),
    {},
    'over-reference-temperature',
    'warning',
    '61 °C.*60 °C',
  ],
  [
    'a log page that fails',
    withUnit(ssd, { behaviours: [refuses('4d', [4, 0x44, 0])] }),
    {},
    'command-failed',
    'info',
    'Log page 00h',
  ],
])('%s', async (_, profile, options, id, severity, evidence) => {
  const { report } = await inspectSimulated(profile, options);
  expect(report.findings).toMatchObject([{ id, severity, evidence: expect.stringMatching(evidence) }]);
});

test.each([
  ['is damaged', [3, 0x11, 0], 0n],
  ['does not exist', [5, 0x21, 0], 1n],
])('a last block that %s leaves the drive usable', async (_, error, lost) => {
  const behaviours = [refuses(`2800${lastBlock}0000010`, error)];
  const { unit, findings } = await inspectSimulated(withUnit(ssd, { behaviours }));
  expect(findings).toContain('last-block-unreadable');
  expect(unit).toMatchObject({ blocks: String(ssd.units[0].blocks - lost), benchBlocked: null });
});

test.each([
  [true, undefined, 'warning', 'Clause 4.6'],
  [true, 'bot', 'warning', 'Clause 4.6'],
  [false, undefined, 'info', 'usual'],
  [false, 'bot', 'info', 'usual'],
])(
  'a missing NAA counts only on a drive with UAS (%s, asked for %s)',
  async (uas, transport, severity, evidence) => {
    const profile = withUnit({ ...ssd, uas }, { designators: [] });
    const { report } = await inspectSimulated(profile, { transport });
    expect(report.findings.find(({ id }) => id === 'naa-missing')).toMatchObject({
      severity,
      evidence: expect.stringContaining(evidence),
    });
  },
);

test('a link is not called slow where WebUSB cannot know, nor Bulk-Only where it was asked for', async () => {
  const { report } = await inspectSimulated({ ...ssd, fastestSpeed: 'super-plus' }, { transport: 'bot' });
  expect(concluded({ ...report, route: 'webusb' }).findings).toEqual([]);
});

test.each([
  [['good'], 'Healthy.'],
  [['unavailable'], 'Health unknown.'],
  [['good', 'unavailable', null], 'Healthy (LUN 0).'],
  [['good', 'caution', 'caution'], 'Health needs attention (LUN 1, 2).'],
  [['caution', 'failing', 'good'], 'Failing (LUN 1).'],
])('the summary of verdicts %j ends in "%s"', async (verdicts, ending) => {
  const { report, unit } = await inspectSimulated(ssd);
  const units = verdicts.map((verdict, lun) => ({
    ...unit,
    lun,
    health: verdict && { ...unit.health, verdict },
  }));
  expect(concluded({ ...report, units }).summary.slice(-ending.length)).toBe(ending);
});

test('docs/findings.md lists every finding', () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const sources = readdirSync(new URL('.', import.meta.url)).filter((name) => !/test|^health/.test(name));
  const ids = sources.flatMap((name) => Array.from(read(name).matchAll(/\bid: '([\w-]+)'/g), ([, id]) => id));
  const docs = read('../../../docs/findings.md');
  expect(ids.length).toBeGreaterThan(20);
  expect(ids.filter((id) => !docs.includes(`\`${id}\``))).toEqual([]);
});
