import type { Site } from './sites.js';

/** What it takes to go round the runner's loop, and into translated code and out again. */
export const EFFORT_PER_PAUSE = 70;
const EFFORT_PER_RUN = 100;

/**
 * Before the first translation is spent on a subroutine, the loops that call it have this long to show
 * themselves. One region then serves where there would be several.
 */
const WAIT_FOR_CALLERS = 1_200_000;

/** What a translation takes. */
const PRICE = 500_000;
const PRICE_PER_PLACE = 4000;

/** Code that is mostly interpreted is charged this share, since so much more is to be gained. */
const URGENT_SHARE = 1 / 8;

/** The rest of a long stretch is worth less in pieces than it is together. */
const PIECE_SHARE = 1 / 16;

/** An oversized site is charged more, which gives the loops inside it the first chance. */
const OVERSIZED_SHARE = 2;

/** When eager, the first translation has this share of its price, and each later one so many times more. */
const EAGER_SHARE = 1 / 4096;
const EAGER_GROWTH = 8;

/** Effort is the work done outside translated code, in interpreted cycles. It pays for translations. */
export class Budget {
  effort = 0;
  #share: number;
  #isFirst: boolean;

  constructor(eager: boolean) {
    this.#share = eager ? EAGER_SHARE : 1;
    this.#isFirst = !eager;
  }

  get awaitsCallers(): boolean {
    return this.#isFirst && this.effort < WAIT_FOR_CALLERS;
  }

  get lowestPrice(): number {
    return this.#share * PRICE * URGENT_SHARE;
  }

  /** The effort that the site's own rounds must have taken. It grows if its guesses keep failing. */
  priceOf({ kind, size, oversized, translations }: Site, isUrgent: boolean): number {
    if (this.#isFirst && !oversized) return this.awaitsCallers ? this.lowestPrice : 0;
    const share = kind === 'frontier' ? PIECE_SHARE : isUrgent ? URGENT_SHARE : 1;
    const reluctance = (oversized ? OVERSIZED_SHARE : 1) * (1 + translations);
    return this.#share * share * reluctance * (PRICE + size * PRICE_PER_PLACE);
  }

  noteInterpreted(cycles: number): void {
    this.effort += cycles + EFFORT_PER_PAUSE;
  }

  noteRun(): void {
    this.effort += EFFORT_PER_RUN;
  }

  noteTranslated(): void {
    this.#share = Math.min(1, this.#share * EAGER_GROWTH);
    this.#isFirst = false;
  }
}
