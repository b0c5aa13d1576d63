import type { Direction } from '../../simulator/probe.js';

const REMEMBERED_STEPS = 1024;

interface Step {
  readonly motion: string;
  readonly from: number;
  readonly to: number;
}

/**
 * The cycles at which the latest steps began. A step may begin where no step would end, such as in the
 * middle of a branch pair, and its mirror must still lead back there.
 */
export class Trail {
  readonly #steps: Step[] = [];

  record(motion: string, from: number, to: number): void {
    if (from === to) return;
    if (this.#steps.at(-1)?.to !== from) this.#steps.length = 0;
    if (this.#steps.push({ motion, from, to }) > REMEMBERED_STEPS) this.#steps.shift();
  }

  /** If this step is the mirror of the last one: the cycle at which that one began. */
  retrace(motion: string, direction: Direction, cycle: number): number | undefined {
    const last = this.#steps.at(-1);
    const isMirror =
      last?.motion === motion && last.to === cycle && Math.sign(last.from - cycle) === direction;
    return isMirror ? this.#steps.pop()!.from : undefined;
  }
}
