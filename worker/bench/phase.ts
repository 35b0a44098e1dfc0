import type { Crew, Load } from './load.ts';
import { Meter, rates } from './meter.ts';
import type { BenchFigures, BenchProgress, BenchSample, JobResult, LatencyBin } from './results.ts';
import { withSample } from './samples.ts';

const SAMPLE_MS = 250;
/** A port may hold timers back for about this long while its I/O goes on. */
const EXCUSED_MS = 100;

type Listener = (progress: Omit<BenchProgress, 'step'>) => void;

/** Runs loads side by side, and looks at them on one timer. */
export class Phase {
  samples: BenchSample[] = [];
  /** The parts of its time in which the thread was at work, and by which its timer was late. */
  busyShare = 0;
  stalledShare = 0;
  readonly #meter: Meter;
  readonly #jobs: { load: Load; meter: Meter }[];
  readonly #rampMs: number;
  #start = 0;
  #now = 0;
  #sampledAt = 0;

  constructor(
    readonly crew: Crew,
    private readonly loads: Load[],
  ) {
    this.#meter = new Meter(
      loads.map(({ tally }) => tally),
      crew.depth,
    );
    this.#jobs = loads.map((load) => ({ load, meter: new Meter([load.tally], load.depth) }));
    this.#rampMs = Math.min(...loads.map(({ orders }) => orders.rampMs));
  }

  async run(onProgress: Listener): Promise<void> {
    const { crew } = this;
    const { clock, signal } = crew;
    const halt = () => (crew.halted = true);
    crew.halted = signal.aborted;
    signal.addEventListener('abort', halt);
    const busyBefore = clock.busyMs?.() ?? 0;
    let lateMs = 0;
    const tick = () => {
      cancelTick = clock.after(SAMPLE_MS, tick);
      this.#now = clock.now();
      const late = this.#now - this.#sampledAt - SAMPLE_MS;
      if (late > EXCUSED_MS) lateMs += late;
      this.#sample(onProgress);
    };
    let cancelTick = clock.after(SAMPLE_MS, tick);
    this.#start = this.#sampledAt = clock.now();
    try {
      await Promise.all(this.loads.map((load) => load.run(this.#start)));
    } finally {
      cancelTick();
      signal.removeEventListener('abort', halt);
    }

    this.#now = Math.max(...this.loads.map(({ endedAt }) => endedAt ?? 0));
    const wholeMs = this.#now - this.#start || 1;
    this.busyShare = Math.min(1, ((clock.busyMs?.() ?? 0) - busyBefore) / wholeMs);
    this.stalledShare = lateMs / wholeMs;
    // A sliver of an interval, in which the queue only drains, would end the chart on a false figure.
    if (this.samples.length === 0 || this.#now - this.#sampledAt >= SAMPLE_MS / 2) this.#sample(onProgress);
  }

  get histogram(): LatencyBin[] {
    return this.#meter.latencies().bins();
  }

  /** Whether all jobs were measured for about the whole time. */
  get ranTogether(): boolean {
    return this.loads.every((load) => load.measuredMs(this.#now) >= 0.9 * this.#measuredMs);
  }

  figures(percents?: number[]): Omit<BenchFigures, 'verify'> {
    return this.#meter.figures(this.#measuredMs, percents);
  }

  ofJob(index: number, percents?: number[]): Omit<JobResult, 'verify' | 'job'> {
    const job = this.#jobs[index];
    if (!job) throw new RangeError(`There is no job ${index}.`);
    return { ...job.meter.figures(job.load.measuredMs(this.#now), percents), problem: job.load.problem };
  }

  get #measuredMs(): number {
    return Math.max(0, this.#now - this.#start - this.#rampMs);
  }

  #sample(onProgress: Listener): void {
    const { crew } = this;
    const now = this.#now;
    const ms = now - this.#sampledAt;
    const atMs = now - this.#start;
    const sample = {
      atMs,
      ...rates(crew.ios, crew.bytes, ms),
      meanLatencyMs: crew.latencyMs / (crew.ios || 1),
    };
    crew.ios = crew.bytes = crew.latencyMs = 0;
    this.samples = withSample(this.samples, sample);

    const fromMs = this.#sampledAt - this.#start;
    this.#meter.sample(fromMs >= this.#rampMs ? ms : null);
    for (const { load, meter } of this.#jobs) {
      meter.sample(fromMs >= load.orders.rampMs && (load.endedAt ?? now) >= now ? ms : null);
    }
    this.#sampledAt = now;

    if (atMs <= this.#rampMs && this.#rampMs > 0) {
      onProgress({ phase: 'ramp', done: atMs / this.#rampMs, sample, figures: null });
    } else {
      const done = Math.min(...this.loads.map((load) => load.progress(now)));
      onProgress({ phase: 'measure', done, sample, figures: this.#meter.live(this.#measuredMs) });
    }
  }
}
