import type { Bytes } from '../wire/bytes.ts';

/** `whole` is the sense data itself, where that carries more than the three codes. */
export type Condition = readonly [senseKey: number, asc: number, ascq: number, whole?: Bytes];

export type SenseFormat = 'fixed' | 'descriptor';

/** Everything that the simulated target reports in sense data. */
export const Conditions = {
  none: [0x0, 0x00, 0x00],
  becomingReady: [0x2, 0x04, 0x01],
  mediumNotPresent: [0x2, 0x3a, 0x00],
  unrecoveredReadError: [0x3, 0x11, 0x00],
  invalidOpcode: [0x5, 0x20, 0x00],
  lbaOutOfRange: [0x5, 0x21, 0x00],
  invalidFieldInCdb: [0x5, 0x24, 0x00],
  lunNotSupported: [0x5, 0x25, 0x00],
  savingNotSupported: [0x5, 0x39, 0x00],
  invalidMessage: [0x5, 0x49, 0x00],
  busReset: [0x6, 0x29, 0x02],
  logicalUnitReset: [0x6, 0x29, 0x03],
  nexusLoss: [0x6, 0x29, 0x07],
  overlappedCommands: [0xb, 0x4e, 0x00],
} as const satisfies Record<string, Condition>;

export function senseData([key, asc, ascq, whole]: Condition, format: SenseFormat): Bytes {
  if (whole) return whole;
  return format === 'descriptor'
    ? Uint8Array.of(0x72, key, asc, ascq, 0, 0, 0, 0)
    : Uint8Array.of(0x70, 0, key, 0, 0, 0, 0, 10, 0, 0, 0, 0, asc, ascq, 0, 0, 0, 0);
}
