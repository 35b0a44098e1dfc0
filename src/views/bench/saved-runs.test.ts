import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runJob } from '../../../worker/bench/testing/rig.ts';
import { loadRuns, RUNS_KEPT, saveRun } from './saved-runs.ts';

function shelfOf(items) {
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key),
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

it('opens a run of format 1 whole', () => {
  // The first release's key and value. Never make them again.
  const [key, value] = readFileSync(new URL('./format-1.run', import.meta.url), 'utf8').split('\n');
  expect(loadRuns(shelfOf(new Map([[key, value]])))).toEqual({ runs: [JSON.parse(value)], unreadable: 0 });
});

it('keeps the newest runs, and leaves alone what it cannot read', async () => {
  const { run } = await runJob({ runtimeMs: 10 });
  const at = (second) => ({ ...run, startedAt: new Date(1000 * second).toISOString() });
  const foreign = [
    ['uascope.run.1969-01-01T00:00:00.000Z', JSON.stringify({ ...run, format: 2 })],
    ['uascope.run.broken', '{'],
    ['theme', 'dark'],
  ];
  const items = new Map(foreign);
  for (let second = 0; second <= RUNS_KEPT; second++) saveRun(shelfOf(items), at(second));
  const { runs, unreadable } = loadRuns(shelfOf(items));
  expect([runs.length, unreadable]).toEqual([RUNS_KEPT, 2]);
  expect([runs[0], runs.at(-1)]).toEqual([at(RUNS_KEPT), at(1)]);
  expect([...items].slice(0, 3)).toEqual(foreign);
});
