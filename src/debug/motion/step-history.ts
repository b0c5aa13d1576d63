import type { Direction } from '../../../simulator/probe.js';
import type { ArmedStoppoints } from '../stoppoints/stoppoint-list.js';

const REMEMBERED_STEPS = 1024;

interface Step {
  readonly motion: string;
  readonly from: number;
  readonly to: number;
  /** The stops that were set: it met none of them on the way. */
  readonly stoppoints: ArmedStoppoints;
}

/**
 * The cycles at which the latest steps began. A step may begin where no step would end, such as in the
 * middle of a branch pair, and its mirror must still lead back there.
 */
export class StepHistory {
  readonly #steps: Step[] = [];

  record(step: Step): void {
    const { from, to } = step;
    if (from === to) return;
    if (this.#steps.at(-1)?.to !== from) this.#steps.length = 0;
    if (this.#steps.push(step) > REMEMBERED_STEPS) this.#steps.shift();
  }

  /** The last step, if this one is its mirror. */
  retrace(motion: string, direction: Direction, cycle: number): Step | undefined {
    const last = this.#steps.at(-1);
    const isMirror =
      last?.motion === motion && last.to === cycle && Math.sign(last.from - cycle) === direction;
    return isMirror ? this.#steps.pop() : undefined;
  }
}
