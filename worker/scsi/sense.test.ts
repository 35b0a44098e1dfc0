import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../wire/bytes.ts';
import { expectDisplayable, forDamagedInput } from '../wire/testing/damage.ts';
import { describeAsc } from './asc.ts';
import { annotateSense, decodeSense } from './sense.ts';

const FIXED = 'f0 00 03 ee7752af 0a 00000000 11 00 00 000000';
const DESCRIPTOR = '73 03 0c 00 000000 10  03 02 00 07  00 0a 80 00 1000000000000001';
const decode = (hex) => decodeSense(fromHex(hex));

describe('sense data', () => {
  it('in fixed format', () => {
    expect(decode(FIXED)).toEqual({
      key: 3,
      asc: 0x11,
      ascq: 0,
      deferred: false,
      information: 0xee7752afn,
      text: 'MEDIUM ERROR: unrecovered read error (11h/00h)',
    });
    expect(decode(FIXED.replace('f0', '71'))).toMatchObject({ deferred: true, information: null });
  });

  it('in descriptor format', () => {
    expect(decode(DESCRIPTOR)).toMatchObject({
      information: 2n ** 60n + 1n,
      text: 'MEDIUM ERROR (deferred): write error (0Ch/00h)',
    });
  });

  it('ends at its own length', () => {
    expect(decode(DESCRIPTOR.replace('000000 10', '000000 0f')).information).toBeNull();
  });

  it.each(['', '70 00', '00 00 05 00', '7f 00 05 00'])('"%s" is not sense data', (hex) =>
    expect(decode(hex)).toBeNull(),
  );

  it.each([
    [0x29, 0x07, 'I_T nexus loss occurred (29h/07h)'],
    [0x40, 0x85, 'diagnostic failure on component 85h (40h/85h)'],
    [0x11, 0x90, 'vendor-specific variant of "unrecovered read error" (11h/90h)'],
    [0x80, 0x00, 'vendor-specific code (80h/00h)'],
    [0x00, 0x7f, 'unlisted code (00h/7Fh)'],
  ])('puts %i/%i in words', (asc, ascq, words) => expect(describeAsc(asc, ascq)).toBe(words));

  it('survives damaged input', () => {
    forDamagedInput([FIXED, DESCRIPTOR], (bytes) => {
      expect(decodeSense(bytes)?.text ?? '').not.toContain('undefined');
      expectDisplayable({ hex: toHex(bytes), fields: annotateSense(bytes) });
    });
  });
});
