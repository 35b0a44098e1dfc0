import { type Problem, toProblem } from '../../worker/usb/errors.ts';

/** Something the user asked for: whether it is under way, and why it last failed. */
export class Action {
  problem = $state.raw<Problem | null>(null);
  #pending = $state(0);

  get running(): boolean {
    return this.#pending > 0;
  }

  /** Never rejects. */
  async run(work: () => Promise<unknown>): Promise<void> {
    this.problem = null;
    this.#pending++;
    try {
      await work();
    } catch (error) {
      this.problem = toProblem(error);
    } finally {
      this.#pending--;
    }
  }
}
