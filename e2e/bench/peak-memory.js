// Loaded in front of the command line. Prints, last on standard error, its peak memory and all that it allocated.
import { GCProfiler, getHeapStatistics } from 'node:v8';

const profiler = new GCProfiler();
if (process.env.COUNT_ALLOCATIONS) profiler.start();

process.on('exit', () => {
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  const collected = (profiler.stop()?.statistics ?? []).reduce(
    (sum, { beforeGC, afterGC }) => sum + used(beforeGC) - used(afterGC),
    0,
  );
  const allocatedBytes = collected + getHeapStatistics().used_heap_size;
  console.error(JSON.stringify({ peakBytes: 1024 * process.resourceUsage().maxRSS, allocatedBytes }));
});
