import koffi from 'koffi';
import { expect, test, vi } from 'vitest';
import { bindClock, now } from './native-clock.ts';

test("libuv's clock goes on where Node's was, without it", async () => {
  const before = now();
  const start = performance.now();
  bindClock(koffi);
  const bindingMs = performance.now() - start;
  await new Promise((resolve) => setTimeout(resolve, 20));

  const least = performance.now();
  const spy = vi.spyOn(performance, 'now');
  const read = now();
  expect(spy).not.toHaveBeenCalled();
  spy.mockRestore();
  expect(before).toBeLessThanOrEqual(start);
  expect(read).toBeGreaterThanOrEqual(least);
  expect(read).toBeLessThanOrEqual(performance.now() + bindingMs);
});
