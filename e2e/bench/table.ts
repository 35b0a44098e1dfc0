import { table } from '../../worker/wire/columns.ts';

export interface Target {
  least?: number;
  most?: number;
}

interface Row {
  work: string;
  target: Target;
  /** One pair per round. */
  pairs: { ours: number; reference: number }[];
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

function cells({ work, target: { least = 0, most = Infinity }, pairs }: Row): string[] {
  const ratios = pairs.map(({ ours, reference }) => ours / reference);
  const ratio = median(ratios);
  const count = (side: 'ours' | 'reference') =>
    Math.round(median(pairs.map((pair) => pair[side]))).toLocaleString('en-US');
  const target = [least > 0 && `≥ ${least}`, most < Infinity && `≤ ${most}`].filter(Boolean).join(', ');
  return [
    work,
    count('ours'),
    count('reference'),
    ratio.toFixed(3),
    `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
    target,
    target && (ratio >= least && ratio <= most ? 'met' : 'MISSED'),
  ];
}

/** Ratios that are gathered round by round, and printed as their medians. */
export class Comparison {
  readonly #rows = new Map<string, Row>();

  constructor(private readonly headings: [work: string, ours: string, reference: string]) {}

  add(work: string, target: Target, ours: number, reference: number): void {
    const row = this.#rows.get(work) ?? { work, target, pairs: [] };
    row.pairs.push({ ours, reference });
    this.#rows.set(work, row);
  }

  print(): void {
    console.log(
      `\n${table([[...this.headings, 'Ratio', 'Range', 'Target'], ...[...this.#rows.values()].map(cells)]).join('\n')}`,
    );
  }
}
