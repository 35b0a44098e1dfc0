import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Needles } from './needles.ts';

const word = (maxLength) => fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength });

it('finds what a search for each needle at each place finds', () => {
  fc.assert(
    fc.property(fc.array(word(7)), word(60), fc.boolean(), (needles, text, evenOnly) => {
      const fits = (_, needle) => !evenOnly || needle.length % 2 === 0;
      const longestFirst = needles.toSorted((a, b) => b.length - a.length);
      const expected = [...text]
        .map((_, at) => [at, longestFirst.find((needle) => text.startsWith(needle, at) && fits(at, needle))])
        .filter(([, needle]) => needle);
      expect([...new Needles(needles).within(text, fits)]).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});
