/** A last column with less room than this would be a word to a line. */
const NARROWEST_COLUMN = 10;
/** Between the columns of a table. */
const GAP = '  ';
/** An optional part of a synopsis, such as `[--lun N]`, counts as one word. */
const WORD = / *(?:\[[^\]]{1,20}\](?!\S)|\S+)/g;

/** With an empty line between those that have any lines. */
export const paragraphs = (parts: string[][]) =>
  parts.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));

/** Fills lines with the words of `text`, the first behind `lead` and the rest under that word. */
function fill(lead: string, text: string, width: number): string[] {
  const [first = '', ...words] = text.match(WORD) ?? [];
  const lines: string[] = [];
  let current = lead + first;
  for (const word of words) {
    if (current.length + word.length <= width) current += word;
    else {
      lines.push(current);
      current = ' '.repeat(lead.length) + word.trimStart();
    }
  }
  return [...lines, current];
}

/** Breaks a line between words, where a terminal would break it anywhere. A table's row goes on in its last column. */
export function wrap(whole: string, width: number): string[] {
  if (whole.length <= width) return [whole];
  const text = whole.trim();
  const margin = whole.slice(0, whole.search(/\S|$/));
  const gap = text.lastIndexOf(GAP);
  if (gap < 0) return fill(margin, text, width);
  const [lead, lastCell] = [text.slice(0, gap + GAP.length), text.slice(gap + GAP.length)];
  if (margin.length + lead.length <= width - NARROWEST_COLUMN) return fill(margin + lead, lastCell, width);
  return [...fill(margin, lead.trimEnd(), width), ...fill(margin + GAP + GAP, lastCell, width)];
}
