import { expect, it } from 'vitest';
import { SparseMedium } from './medium.ts';

it('reads from the middle of a block across written and blank ones', () => {
  const medium = new SparseMedium(2n ** 60n, 4);
  const lba = 2n ** 59n;
  medium.write(lba, Uint8Array.of(1, 2, 3, 4));
  medium.write(lba + 2n, Uint8Array.of(5, 6, 7, 8));
  const into = new Uint8Array(8).fill(0xff);
  medium.read(lba - 1n, into, 6);
  expect([...into]).toEqual([3, 4, 0, 0, 0, 0, 5, 6]);
});
