import { LogSenseCdb } from '../../scsi/cdb.ts';
import { type Bytes, concat } from '../../wire/bytes.ts';
import { type Condition, Conditions } from '../conditions.ts';
import type { UnitProfile } from '../profile.ts';
import { bigEndian, page } from './build.ts';

const REFERENCE_CELSIUS = 60;
const SELF_TEST_ENTRIES = 20;
const Format = { counter: 0x02, binary: 0x03 };

const parameter = (code: number, format: number, value: ArrayLike<number>) =>
  page(4 + value.length, { 0: bigEndian(code, 2), 2: [format, value.length], 4: value });

const counters = (...codes: number[]) =>
  codes.map((code) => parameter(code, Format.counter, bigEndian(0, 4)));

function pagesOf({ celsius, failurePredicted }: NonNullable<UnitProfile['logs']>): Record<number, Bytes[]> {
  // One short test in the background, which passed after 12 hours; all ones is no address.
  const passed = page(16, { 0: [0x20, 0, 0, 12], 4: Array(8).fill(0xff) });
  return {
    0x02: counters(3, 6),
    0x03: counters(3, 6),
    0x05: counters(3, 6),
    0x06: counters(0),
    0x0d: [celsius, REFERENCE_CELSIUS].map((value, code) => parameter(code, Format.binary, [0, value])),
    0x10: Array.from({ length: SELF_TEST_ENTRIES }, (_, index) =>
      parameter(index + 1, Format.binary, index === 0 ? passed : new Uint8Array(16)),
    ),
    0x2f: [parameter(0, Format.binary, [...(failurePredicted ? [0x5d, 0x10] : [0, 0]), celsius, 0])],
  };
}

export function logSense({ logs }: UnitProfile, cdb: Bytes): Bytes | Condition {
  if (!logs) return Conditions.invalidOpcode;
  const { save, pageCode, subpageCode } = LogSenseCdb.decode(cdb);
  const pages = pagesOf(logs);
  const parts = pageCode === 0 ? [Uint8Array.from(['0', ...Object.keys(pages)], Number)] : pages[pageCode];
  if (!parts || save || subpageCode !== 0) return Conditions.invalidFieldInCdb;
  const body = concat(...parts);
  return concat(Uint8Array.of(pageCode, 0), bigEndian(body.length, 2), body);
}
