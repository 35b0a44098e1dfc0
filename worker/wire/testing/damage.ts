import fc from 'fast-check';
import { expect } from 'vitest';
import { fromHex } from '../bytes.ts';

/** Runs `check` on every prefix of the hex samples, on samples with bytes changed, and on noise. */
export function forDamagedInput(samples, check) {
  const originals = samples.map(fromHex);
  for (const bytes of originals) for (let end = 0; end <= bytes.length; end++) check(bytes.slice(0, end));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const edited = fc.tuple(fc.constantFrom(...originals), edits).map(([original, changes]) => {
    const bytes = original.slice();
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    return bytes;
  });
  const input = fc.oneof(edited, fc.uint8Array({ maxLength: 300, size: 'max' }));
  fc.assert(
    fc.property(input, (bytes) => void check(bytes)),
    { seed: 251, numRuns: 500 },
  );
}

export function allFields(fields) {
  return fields.flatMap((field) => [field, ...allFields(field.children ?? [])]);
}

/** Field values by name; the last wins where names repeat. */
export function valuesOf(fields) {
  return Object.fromEntries(allFields(fields).map(({ name, value }) => [name, value]));
}

/** Whatever the input, the hex view gets fields inside its bytes and text without control characters. */
export function expectDisplayable({ hex, fields }) {
  const faulty = allFields(fields).filter(
    ({ offset, length, value }) =>
      offset < 0 || length < 0 || 2 * (offset + length) > hex.length || /\p{Cc}/u.test(value),
  );
  expect(faulty).toEqual([]);
}
