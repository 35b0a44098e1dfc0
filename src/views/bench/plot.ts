import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

const HEIGHT = 230;
const HEADROOM = 1.15;
/** A ceiling further above the figures than this would flatten them. */
const CEILING_REACH = 4;
const COLORS = ['--accent', '--warning', '--good', '--error'];
/** One for each of the most lines that a comparison draws, so that none is told by its colour alone. */
const DASHES = [[], [6, 4], [2, 3], [10, 3, 2, 3], [14, 4], [2, 7], [8, 3, 2, 3, 2, 3], [2, 2, 2, 8]];

export const penOf = (line: number) => ({
  color: COLORS[line % COLORS.length] ?? '--accent',
  dash: DASHES[line % DASHES.length] ?? [],
});

type Format = (value: number) => string;
export type Points = [x: number, y: number | null][];

/** What a chart is, apart from its figures. */
export interface ChartSpec {
  title: string;
  x: { label: string; format: Format; range?: [number, number] | undefined; logTicks?: number[] };
  format: Format;
  /** A line with a format of its own has its own axis, on the right. */
  lines: { label: string; format?: Format; shape?: 'area' | 'dots' | 'bars' }[];
  ceiling?: { value: number; label: string } | undefined;
  /** Upright lines. */
  marks?: { x: number; label: string }[];
}

/** The x of every point in rising order, and then what each line has there. */
export const align = (lines: Points[]): uPlot.AlignedData =>
  uPlot.join(lines.map((points) => [points.map(([x]) => x), points.map(([, y]) => y)]));

/** Colours are read once, so a new theme needs a new plot. */
export class Plot {
  readonly #plot: uPlot;
  readonly #resizer: ResizeObserver;

  constructor(host: HTMLElement, spec: ChartSpec, onPoint: (index: number | null) => void) {
    const { x, lines, ceiling } = spec;
    const color = (name: string) => resolveColor(host, name);
    const muted = color('--muted');
    const axis = (format: Format): uPlot.Axis => ({
      stroke: muted,
      grid: { stroke: color('--line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => (tick === 0 ? '0' : format(tick))),
    });
    const fromZero = (limit = 0): uPlot.Scale => ({
      range: (_plot, _min, max) => [
        0,
        HEADROOM * (Math.max(max, limit <= CEILING_REACH * max ? limit : 0) || 1),
      ],
    });
    const rightFormat = lines.find(({ format }) => format)?.format;
    const { logTicks } = x;

    this.#plot = new uPlot(
      {
        width: host.clientWidth,
        height: HEIGHT,
        padding: [8, rightFormat ? 0 : 24, 0, 0],
        legend: { show: false },
        cursor: { y: false, drag: { x: false, y: false } },
        scales: {
          x: {
            time: false,
            ...(logTicks && { distr: 3 }),
            range: (_plot, _min, max) => x.range ?? [0, max || 1],
          },
          y: fromZero(ceiling?.value),
          right: fromZero(),
        },
        axes: [
          {
            ...axis(x.format),
            size: 28,
            ...(logTicks && { splits: (plot) => thinned(logTicks, plot), filter: (_, ticks) => ticks }),
          },
          { ...axis(spec.format), size: 72 },
          ...(rightFormat
            ? [{ ...axis(rightFormat), scale: 'right', side: 1, size: 60, grid: { show: false } }]
            : []),
        ],
        series: [
          {},
          ...lines.map(({ format, shape }, index): uPlot.Series => {
            const pen = penOf(index);
            const stroke = color(pen.color);
            const stepped = shape === 'bars' && uPlot.paths.stepped?.({ align: 1 });
            return {
              scale: format ? 'right' : 'y',
              stroke,
              dash: pen.dash,
              width: format || shape === 'bars' ? 1.5 : 2,
              points: { show: shape === 'dots', size: 7, fill: stroke },
              ...((shape === 'area' || shape === 'bars') && { fill: color('--accent-wash') }),
              ...(stepped && { paths: stepped }),
            };
          }),
        ],
        hooks: {
          draw: [(plot) => drawGuides(plot, spec, muted)],
          setCursor: [({ cursor }) => onPoint(cursor.idx ?? null)],
        },
      },
      [[], ...lines.map(() => [])],
      host,
    );
    this.#resizer = new ResizeObserver(() => {
      if (host.clientWidth !== this.#plot.width)
        this.#plot.setSize({ width: host.clientWidth, height: HEIGHT });
    });
    this.#resizer.observe(host);
  }

  show(table: uPlot.AlignedData): void {
    this.#plot.setData(table);
  }

  showLine(line: number, show: boolean): void {
    if (this.#plot.series[line + 1]?.show !== show) this.#plot.setSeries(line + 1, { show });
  }

  /** Puts the cursor where the pointer would, or takes it away. */
  pointAt(x: number | undefined): void {
    this.#plot.setCursor(
      x === undefined ? { left: -1, top: -1 } : { left: this.#plot.valToPos(x, 'x'), top: 0 },
    );
  }

  destroy(): void {
    this.#resizer.disconnect();
    this.#plot.destroy();
  }
}

/** Leaves out as many ticks as it takes for their labels not to touch. */
function thinned(ticks: number[], plot: uPlot): number[] {
  const room = Math.max(1, (plot.width - 100) / 60);
  return ticks.filter((_, index) => index % Math.ceil(ticks.length / room) === 0);
}

function drawGuides(plot: uPlot, { ceiling, marks = [] }: ChartSpec, color: string): void {
  const { ctx, bbox } = plot;
  const { left, top, width, height } = bbox;
  const pixel = uPlot.pxRatio;
  const line = (fromX: number, fromY: number, toX: number, toY: number) => {
    ctx.beginPath();
    ctx.moveTo(fromX, fromY);
    ctx.lineTo(toX, toY);
    ctx.stroke();
  };
  ctx.save();
  Object.assign(ctx, {
    strokeStyle: color,
    fillStyle: color,
    lineWidth: pixel,
    textAlign: 'left',
    textBaseline: 'bottom',
  });
  ctx.font = `${12 * pixel}px system-ui, sans-serif`;
  ctx.setLineDash([3 * pixel, 3 * pixel]);
  if (ceiling) {
    const y = plot.valToPos(ceiling.value, 'y', true);
    if (y >= top) line(left, y, left + width, y);
    ctx.fillText(
      y >= top ? ceiling.label : `↑ ${ceiling.label}`,
      left + 6 * pixel,
      Math.max(y - 2 * pixel, top + 14 * pixel),
    );
  }
  marks.forEach(({ x, label }, index) => {
    const at = plot.valToPos(x, 'x', true);
    // Marks may fall together, so each label has a line of its own. A ceiling's label needs the top.
    const from = top + 14 * pixel * index;
    line(at, from, at, top + height);
    ctx.fillText(label, at + 3 * pixel, ceiling ? top + height - 2 * pixel : from + 14 * pixel);
  });
  ctx.restore();
}

/** A canvas understands neither custom properties nor `light-dark()`. */
function resolveColor(host: HTMLElement, name: string): string {
  host.style.color = `var(${name})`;
  const { color } = getComputedStyle(host);
  host.style.color = '';
  return color;
}
