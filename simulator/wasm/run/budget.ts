import {
  EAGER_SHARE,
  EFFORT_PER_MODULE,
  EFFORT_PER_PAUSE,
  EFFORT_PER_STEP,
  EFFORT_PER_SEARCHED_STEP,
  FIRST_EFFORT,
  FULL_PRICE,
  SHORTEST_RUN,
  STEPS_PER_DOUBLING,
  TRANSLATIONS_PER_DOUBLING,
} from '../tuning.js';

/**
 * Effort is the work done outside translated code, in interpreted cycles. Each translation is paid for with
 * effort before there is another, so the time spent translating stays in proportion to the time that it could save.
 */
export class Budget {
  /** A run of no more cycles than this is a debugger's step, and gains nothing. */
  readonly shortestRun: number;
  readonly #share: number;
  #owed: number;
  #translations = 0;
  #steps = 0;

  constructor(isEager: boolean) {
    this.#share = isEager ? EAGER_SHARE : 1;
    this.#owed = this.#share * FIRST_EFFORT;
    this.shortestRun = this.#share * SHORTEST_RUN;
  }

  get isDue(): boolean {
    return this.#owed <= 0;
  }

  /** The cycles to interpret before asking again. */
  get cyclesUntilDue(): number {
    return Math.max(1, this.#owed);
  }

  /** It rises with every translation, in case they are doing no good, and to the true cost in a large program. */
  priceOf(steps: number): number {
    const rise =
      Math.min(FULL_PRICE, 1 + this.#steps / STEPS_PER_DOUBLING) +
      this.#translations / TRANSLATIONS_PER_DOUBLING;
    return Math.min(rise, this.#share * rise ** 6) * (EFFORT_PER_MODULE + steps * EFFORT_PER_STEP);
  }

  /** Gives the effort. */
  noteInterpreted(cycles: number): number {
    this.#owed -= cycles + EFFORT_PER_PAUSE;
    return cycles + EFFORT_PER_PAUSE;
  }

  noteSearch(steps: number): void {
    this.#owed = this.priceOf((steps * EFFORT_PER_SEARCHED_STEP) / EFFORT_PER_STEP);
  }

  noteTranslation(steps: number): void {
    this.#owed += this.priceOf(steps);
    this.#translations++;
    this.#steps += steps;
  }
}
