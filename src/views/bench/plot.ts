import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { BenchJob, BenchSample } from '../../../worker/bench/types.ts';
import { formatBytes, formatDuration } from '../../../worker/wire/units.ts';
import { formatCount } from '../../format.ts';

const HEIGHT = 260;
const HEADROOM = 1.15;

/** Random reads are judged by their number, sequential ones by their bytes. */
const RATES = {
  randread: { label: 'IOPS', key: 'iops', format: formatCount },
  read: { label: 'Throughput', key: 'bytesPerSecond', format: (rate: number) => `${formatBytes(rate)}/s` },
} as const;

/** Rate and latency over the time of one run. Colours are read once, so a new theme needs a new plot. */
export class RunPlot {
  readonly #plot: uPlot;
  readonly #rate: (typeof RATES)[BenchJob['rw']];
  readonly #resizer: ResizeObserver;

  constructor(host: HTMLElement, job: BenchJob) {
    const rate = (this.#rate = RATES[job.rw]);
    const color = (name: string) => resolveColor(host, name);
    const seconds = (value: number) => `${Number(value.toFixed(2))} s`;
    const readout = (format: (value: number) => string) => (_: uPlot, value: number | null) =>
      value === null ? '–' : format(value);
    const axis = (stroke: string, format: (value: number) => string): uPlot.Axis => ({
      stroke: color(stroke),
      grid: { stroke: color('--line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => (tick === 0 ? '0' : format(tick))),
    });
    const fromZero: uPlot.Scale = { range: (_plot, _min, max) => [0, (max || 1) * HEADROOM] };

    this.#plot = new uPlot(
      {
        width: host.clientWidth,
        height: HEIGHT,
        cursor: { y: false, drag: { x: false, y: false } },
        scales: { x: { time: false, range: [0, job.runtimeMs / 1000] }, rate: fromZero, latency: fromZero },
        axes: [
          { ...axis('--muted', seconds), size: 30 },
          { ...axis('--accent', rate.format), scale: 'rate', size: 72 },
          {
            ...axis('--warning', formatDuration),
            scale: 'latency',
            size: 60,
            side: 1,
            grid: { show: false },
          },
        ],
        series: [
          { label: 'Time', value: readout(seconds) },
          {
            label: rate.label,
            scale: 'rate',
            stroke: color('--accent'),
            fill: color('--accent-wash'),
            width: 2,
            points: { show: false },
            value: readout(rate.format),
          },
          {
            label: 'Mean latency',
            scale: 'latency',
            stroke: color('--warning'),
            dash: [5, 4],
            width: 1.5,
            points: { show: false },
            value: readout(formatDuration),
          },
        ],
      },
      [[], [], []],
      host,
    );
    this.#resizer = new ResizeObserver(() => this.#plot.setSize({ width: host.clientWidth, height: HEIGHT }));
    this.#resizer.observe(host);
  }

  show(samples: BenchSample[]): void {
    this.#plot.setData([
      samples.map(({ atMs }) => atMs / 1000),
      samples.map((sample) => sample[this.#rate.key]),
      // An interval in which nothing completed has no latency.
      samples.map(({ iops, meanLatencyMs }) => (iops > 0 ? meanLatencyMs : null)),
    ]);
  }

  destroy(): void {
    this.#resizer.disconnect();
    this.#plot.destroy();
  }
}

/** A canvas understands neither custom properties nor `light-dark()`. */
function resolveColor(host: HTMLElement, name: string): string {
  host.style.color = `var(${name})`;
  const { color } = getComputedStyle(host);
  host.style.color = '';
  return color;
}
