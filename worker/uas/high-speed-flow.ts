import { type Flow, type FlowContext, StatusRead } from './flow.ts';
import { Line } from './line.ts';
import type { Leg } from './task.ts';

const MAX_STATUS_READS = 8;

/**
 * Without streams nothing on a data pipe says whose data it is: it belongs to the command that the
 * target last announced with a READY IU. So each pipe has one transfer at a time, in that order.
 */
export class HighSpeedFlow implements Flow {
  paused = false;
  readonly statusReads: StatusRead[];
  readonly #announcedIn = new Line();
  readonly #announcedOut = new Line();

  constructor(private readonly context: FlowContext) {
    // Each new command tops the reads up. Doing so after every IU would delay the answer to the next.
    const onUsed = () => context.counts.postedStatusReads === 0 && this.#postStatusReads();
    this.statusReads = Array.from({ length: MAX_STATUS_READS }, () => new StatusRead(context, 0, onUsed));
  }

  begin(): void {
    this.#postStatusReads();
  }

  ready(leg: Leg): boolean {
    const line = this.#lineOf(leg);
    if (leg.state !== 'wanted' || line.has(leg)) return false;
    line.add(leg);
    this.#postFirst(line);
    return true;
  }

  resume(): void {
    this.#postFirst(this.#announcedIn);
    this.#postFirst(this.#announcedOut);
  }

  release(leg: Leg): void {
    const line = this.#lineOf(leg);
    if (line.remove(leg)) this.#postFirst(line);
  }

  couldMixUp(leg: Leg): boolean {
    const direction = leg === leg.task.dataIn ? 'dataIn' : 'dataOut';
    return this.context.tasks.some((task) => task !== leg.task && task.command?.[direction].length);
  }

  #lineOf(leg: Leg): Line {
    return leg === leg.task.dataIn ? this.#announcedIn : this.#announcedOut;
  }

  #postFirst({ first: leg }: Line): void {
    if (leg?.state === 'wanted' && !this.paused && !leg.task.command?.held) leg.post(this.context.port);
  }

  #postStatusReads(): void {
    const { counts } = this.context;
    // Read one IU at a time around writes: a failed write must be seen, and its data stopped, before
    // the target can announce the next one.
    const wanted = Math.min(counts.tagsAtTarget, counts.writes > 0 ? 1 : MAX_STATUS_READS);
    for (let index = 0; index < MAX_STATUS_READS && counts.postedStatusReads < wanted; index++) {
      this.statusReads[index]?.post();
    }
  }
}
