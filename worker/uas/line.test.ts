import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Line } from './line.ts';

test('a line holds what an array would, whichever legs join and leave', () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(4)), { maxLength: 40 });
  fc.assert(
    fc.property(steps, (steps) => {
      const legs = Array.from({ length: 5 }, (_, id) => ({ id, nextInLine: null }));
      const line = new Line();
      let model = [];
      for (const [joins, id] of steps) {
        expect(line.has(legs[id])).toBe(model.includes(id));
        if (!joins) {
          expect(line.remove(legs[id])).toBe(model.includes(id));
          model = model.filter((other) => other !== id);
        } else if (!model.includes(id)) {
          line.add(legs[id]);
          model.push(id);
        }
        const order = [];
        for (let leg = line.first; leg; leg = leg.nextInLine) order.push(leg.id);
        expect(order).toEqual(model);
      }
    }),
    { seed: 1 },
  );
});
