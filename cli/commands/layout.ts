/** A last column with less room than this would be a word to a line. */
const NARROWEST_COLUMN = 12;
/** Between the columns of a table. */
const GAP = '  ';

/** With an empty line between those that have any lines. */
export const paragraphs = (parts: string[][]) =>
  parts.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));

/** Where a line goes on: under the last column of a table's row, or else under its own start. */
function hangOf(line: string, width: number): number {
  const start = line.search(/\S/);
  const lastColumn = line.lastIndexOf(GAP) + GAP.length;
  if (lastColumn <= start + GAP.length) return start;
  return lastColumn <= width - NARROWEST_COLUMN ? lastColumn : start + 2 * GAP.length;
}

/** Breaks a line between words, where a terminal would break it anywhere. A word is never split. */
export function wrap(whole: string, width: number): string[] {
  if (whole.length <= width) return [whole];
  const line = whole.trimEnd();
  const hang = hangOf(line, width);
  const lines: string[] = [];
  let current = '';
  // An optional part of a synopsis, such as `[--lun N]`, counts as one word.
  for (const word of line.match(/ *(?:\[[^\]]{1,20}\](?!\S)|\S+)/g) ?? []) {
    const startsColumn = current.length + word.search(/\S/) <= hang;
    if (current === '' || startsColumn || current.length + word.length <= width) current += word;
    else {
      lines.push(current);
      current = ' '.repeat(hang) + word.trimStart();
    }
  }
  return [...lines, current];
}
