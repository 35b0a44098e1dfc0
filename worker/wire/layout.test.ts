import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, printable, toHex } from './bytes.ts';
import { big, bits, flag, text, uint, uintLe } from './fields.ts';
import { layout } from './layout.ts';

const Sample = layout(20, {
  top: flag('TOP', 0, 7),
  across: bits('ACROSS', 0, 11, 2),
  wide: uint('WIDE', 2, 4),
  little: uintLe('LITTLE', 6, 2),
  address: big('ADDRESS', 8),
  name: text('NAME', 16, 4),
});

test('fields land on their bytes and bits', () => {
  const values = {
    top: true,
    across: 0x3ff,
    wide: 0xee7752af,
    little: 0x1234,
    address: 2n ** 63n + 1n,
    name: 'ab',
  };
  expect(toHex(Sample.encode(values))).toBe('8ffcee7752af3412800000000000000161622020');
});

test('decoding undoes encoding', () => {
  const values = fc.record(
    {
      top: fc.boolean(),
      across: fc.nat(0x3ff),
      wide: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
      little: fc.nat(0xffff),
      address: fc.bigInt(0n, 2n ** 64n - 1n),
      name: fc.stringMatching(/^[a-z]{0,4}$/),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(values, (value) => void expect(Sample.decode(Sample.encode(value))).toEqual(value)),
    { seed: 1 },
  );
});

test.each([{ across: 0x400 }, { wide: -1 }, { little: 1.5 }, { address: 2n ** 64n }, { name: 'abcde' }])(
  'a value that does not fit is refused: %o',
  (values) => expect(() => Sample.encode(values)).toThrow(RangeError),
);

test('only fields that arrived whole are annotated', () => {
  expect(Sample.annotate(fromHex('8000000000')).map(({ name }) => name)).toEqual(['TOP', 'ACROSS']);
});

test('device text cannot steer a terminal or reverse a line', () => {
  expect(printable(' a\x1b[2J\u202eb\0\0')).toBe('a\uFFFD[2J\uFFFDb');
});
