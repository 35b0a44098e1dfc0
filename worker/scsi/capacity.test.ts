import { describe, expect, it } from 'vitest';
import { fromHex } from '../wire/bytes.ts';
import { expectDisplayable, forDamagedInput } from '../wire/testing/damage.ts';
import { decodeCapacity10, decodeCapacity16 } from './capacity.ts';

const LONG = `1000000000000000 00000200 00 03 ${'00'.repeat(18)}`;

describe('capacity', () => {
  it('is unsigned', () => {
    expect(decodeCapacity10(fromHex('ee7752af 00000200')).capacity).toEqual({
      blocks: 4_000_797_360n,
      blockSize: 512,
      physicalBlockSize: null,
    });
  });

  it('is exact beyond 2^53', () => {
    expect(decodeCapacity16(fromHex(LONG)).capacity).toEqual({
      blocks: 2n ** 60n + 1n,
      blockSize: 512,
      physicalBlockSize: 4096,
    });
  });

  it.each([
    ['ffffffff 00000200', 'all ones'],
    ['00001000 00000000', 'blocks of 0 bytes'],
    ['00001000 e6e6e6e6', 'blocks of 3873892070 bytes'],
    ['00001000 000002', 'Truncated'],
  ])('is not taken from %s', (hex, reason) => {
    const { capacity, decoded } = decodeCapacity10(fromHex(hex));
    expect(capacity).toBeNull();
    expect(decoded.problems.at(-1)).toContain(reason);
  });

  it.each([decodeCapacity10, decodeCapacity16])(
    'is usable or explained, whatever the input (%#)',
    (decode) => {
      forDamagedInput([LONG, 'ee7752af 00000200'], (bytes) => {
        const { capacity, decoded } = decode(bytes);
        expectDisplayable(decoded);
        expect(capacity ? capacity.blockSize >= 512 : decoded.problems.length > 0).toBe(true);
      });
    },
  );
});
