import type { Leg } from './task.ts';

/** Legs that wait their turn. Linked through the legs, because an array that runs empty gives up its storage. */
export class Line {
  first: Leg | null = null;
  #last: Leg | null = null;

  has(leg: Leg): boolean {
    return leg.nextInLine !== null || leg === this.#last;
  }

  add(leg: Leg): void {
    if (this.#last) this.#last.nextInLine = leg;
    else this.first = leg;
    this.#last = leg;
  }

  /** Returns whether it was in the line. */
  remove(leg: Leg): boolean {
    if (!this.has(leg)) return false;
    let before: Leg | null = null;
    for (let other = this.first; other && other !== leg; other = other.nextInLine) before = other;
    if (before) before.nextInLine = leg.nextInLine;
    else this.first = leg.nextInLine;
    if (leg === this.#last) this.#last = before;
    leg.nextInLine = null;
    return true;
  }
}
