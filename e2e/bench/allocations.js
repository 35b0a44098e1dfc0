// Loaded in front of the command line. Prints, last on standard error, what it allocated per second once warm.
import { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const [fromSeconds, seconds] = process.env.WINDOW.split('+').map(Number);
const bytesOf = (nodes) =>
  nodes.reduce((sum, { selfSize, children }) => sum + selfSize + bytesOf(children), 0);

async function sample() {
  const session = new Session();
  session.connect();
  await sleep(1000 * fromSeconds, null, { ref: false });
  await session.post('HeapProfiler.startSampling', {
    samplingInterval: 1024,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await sleep(1000 * seconds, null, { ref: false });
  const { head } = (await session.post('HeapProfiler.stopSampling')).profile;
  const timers = head.children.filter(({ callFrame }) => callFrame.functionName === 'processTimers');
  const figures = { all: bytesOf([head]) / seconds, inTimers: bytesOf(timers) / seconds };
  process.on('exit', () => console.error(JSON.stringify(figures)));
}

void sample();
