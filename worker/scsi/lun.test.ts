import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '../wire/bytes.ts';
import { decodeLunList, lunFromBytes, lunToBytes } from './lun.ts';

test.each([
  ['0005000000000000', 5],
  ['4100000000000000', 256],
  ['4005000000000000', '4005000000000000'],
  ['c101000000000000', 'c101000000000000'],
  ['0001000200000000', '0001000200000000'],
])('%s is LUN %s', (hex, lun) => {
  expect(lunFromBytes(fromHex(hex))).toBe(lun);
  expect(toHex(lunToBytes(lun))).toBe(hex);
});

test('a LUN list ends at its own length, or where its bytes do', () => {
  expect(decodeLunList(fromHex(`0000000800000000${'0001000000000000'}${'0002000000000000'}`)).luns).toEqual([
    1,
  ]);
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 80 }), (bytes) => {
      const { luns } = decodeLunList(bytes);
      for (const lun of luns) expect(toHex(bytes.subarray(8))).toContain(toHex(lunToBytes(lun)));
    }),
    { seed: 1 },
  );
});
