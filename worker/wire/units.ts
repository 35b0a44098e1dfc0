const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P', 'E', 'Z'];

/** Decimal units, as drives are sold: `3.00 TB`. */
export function formatBytes(bytes: number | bigint): string {
  let value = Number(bytes);
  let power = 0;
  for (; value >= 999.5 && power < PREFIXES.length - 1; power++) value /= 1000;
  return `${power === 0 ? Math.round(value) : value.toPrecision(3)} ${PREFIXES[power]}B`;
}

/** Binary units, as transfers are sized: `4 KiB`. */
export function formatSize(bytes: number): string {
  if (bytes > 0 && bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  return bytes > 0 && bytes % 1024 === 0 ? `${bytes / 1024} KiB` : `${bytes} B`;
}

export function formatDuration(ms: number): string {
  if (ms < 0.9995) return `${Math.round(ms * 1000)} µs`;
  if (ms < 999.5) return `${Number(ms.toPrecision(3))} ms`;
  return `${Number((ms / 1000).toPrecision(3))} s`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
