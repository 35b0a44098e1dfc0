/** So many letters rule out nearly every place in a text without a search. */
const HEAD = 4;

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Strings that are all looked for in one pass: a search for each would be slow for a report with thousands. */
export class Needles {
  readonly #sorted: string[];
  readonly #headLength: number;
  readonly #heads: Set<string>;
  readonly #longest: number;

  constructor(needles: Iterable<string>) {
    this.#sorted = [...needles].filter(Boolean).sort();
    this.#headLength = this.#sorted.reduce((least, { length }) => Math.min(least, length), HEAD);
    this.#heads = new Set(this.#sorted.map((needle) => needle.slice(0, this.#headLength)));
    this.#longest = this.#sorted.reduce((most, { length }) => Math.max(most, length), 0);
  }

  /** Each place in `text` where one starts, with the longest that `fits` there. Matches may overlap. */
  *within(
    text: string,
    fits: (at: number, needle: string) => boolean = () => true,
  ): Generator<[at: number, needle: string]> {
    for (let at = 0; at < text.length; at++) {
      if (!this.#heads.has(text.slice(at, at + this.#headLength))) continue;
      let needle = this.#longestStarting(text.slice(at, at + this.#longest));
      while (needle && !fits(at, needle)) needle = this.#longestStarting(needle.slice(0, -1));
      if (needle) yield [at, needle];
    }
  }

  /** Empty if `text` starts with none. One that it starts with also starts its nearest neighbour below. */
  #longestStarting(text: string): string {
    for (let rest = text; ;) {
      const below = this.#lastUpTo(rest);
      if (rest.startsWith(below)) return below;
      rest = rest.slice(0, commonLength(rest, below));
    }
  }

  #lastUpTo(text: string): string {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#sorted[middle] ?? '') <= text) low = middle + 1;
      else high = middle;
    }
    return this.#sorted[low - 1] ?? '';
  }
}
