import type { Machine } from './machine.ts';
import { Comparison } from './table.ts';

const TARGET = { most: 1.1 };
const SHORT_SECONDS = 4;
/** In seconds from the start of the process. The run begins before it and ends after it. */
const WINDOW = '35+10';
const WINDOW_RUN = ['--ramp_time=25', '--runtime=20'];
/** Of what an I/O could allocate, a number is the smallest. */
const SMALLEST_OBJECT_BYTES = 16;

const bench = (...times: string[]) => ['bench', 'FAST', '--rw=randread', '--iodepth=14', ...times, '--json'];
const lastJson = <Figures>(stderr: string) => JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) as Figures;

export async function compareMemory(machine: Machine, rounds: number): Promise<void> {
  const peakKib = async (words: string[]) =>
    lastJson<{ peakKib: number }>((await machine.run('with_peak_memory', ...words)).stderr).peakKib;
  const peaks = new Comparison(['Peak memory, KiB', 'Ten times', 'Once']);
  for (let round = 0; round < rounds; round++) {
    console.error(`Round ${round + 1} of ${rounds}: memory`);
    peaks.add(
      'Benchmark, by length',
      TARGET,
      await peakKib(bench(`--runtime=${10 * SHORT_SECONDS}`)),
      await peakKib(bench(`--runtime=${SHORT_SECONDS}`)),
    );
    peaks.add('Scan, by capacity', TARGET, await peakKib(['scan', 'LARGE']), await peakKib(['scan', 'FAST']));
  }
  peaks.print();
}

/** What V8's heap profiler sees, against one smallest object for each I/O. */
export async function compareAllocations(machine: Machine, rounds: number): Promise<void> {
  const comparison = new Comparison(['Heap bytes per second', 'Allocated', 'An object per I/O']);
  for (let round = 0; round < rounds; round++) {
    console.error(`Round ${round + 1} of ${rounds}: allocation`);
    for (const [carrier, prefix] of Object.entries({ usbfs: [], libusb: ['through_libusb'] })) {
      const { stdout, stderr } = await machine.run(
        ...prefix,
        'with_allocations',
        WINDOW,
        ...bench(...WINDOW_RUN),
      );
      const { jobs } = JSON.parse(stdout) as { jobs: [{ read: { iops: number } }] };
      const { all, inTimers } = lastJson<{ all: number; inTimers: number }>(stderr);
      const reference = SMALLEST_OBJECT_BYTES * jobs[0].read.iops;
      comparison.add(`${carrier}, outside timers`, { most: 1 }, all - inTimers, reference);
      comparison.add(`${carrier}, in timers (progress and deadlines)`, {}, inTimers, reference);
    }
  }
  comparison.print();
}
