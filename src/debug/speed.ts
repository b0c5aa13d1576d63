import { clamp } from './data/numbers.js';

export interface Rate {
  readonly perSecond: number;
  readonly unit: 'steps' | 'cycles';
}

const RATES: readonly Rate[] = [
  ...[1, 2, 4, 8, 16, 30].map((perSecond): Rate => ({ perSecond, unit: 'steps' })),
  ...[1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9]
    .flatMap((power) => [power, 3 * power])
    .map((perSecond): Rate => ({ perSecond, unit: 'cycles' })),
];

/** How long a whole run should take to play, when the speed is chosen for it. */
const SHOW_SECONDS = 20;

const compact = new Intl.NumberFormat('en', { notation: 'compact' });

/** How fast a run is played. */
export class Speed {
  #index = RATES.findIndex(({ perSecond }) => perSecond === 8);
  /** Once the person has set a speed, it is left alone. */
  isChosen = false;

  get rate(): Rate {
    return RATES[this.#index]!;
  }

  get label(): string {
    return `${compact.format(this.rate.perSecond)} ${this.rate.unit}/s`;
  }

  change(steps: number): void {
    this.#index = clamp(this.#index + steps, 0, RATES.length - 1);
    this.isChosen = true;
  }

  /** Speeds up enough that a run of this many cycles is worth watching. */
  suit(cycles: number): void {
    const index = RATES.findLastIndex(
      ({ perSecond, unit }) => unit === 'cycles' && perSecond * SHOW_SECONDS <= cycles * 2,
    );
    if (!this.isChosen && index >= 0) this.#index = index;
  }
}
