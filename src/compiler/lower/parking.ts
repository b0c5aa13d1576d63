/**
 * Gives locals addresses for the length of a call, in a second stack whose height is its first word.
 * That lets one version of a routine serve calls that pass memory to different parameters.
 */
import type { Origin } from '../../model/debug-info.js';
import { PARKING } from '../../model/memory-map.js';
import { binary } from '../ir/fold.js';
import { constant, load, localTerm } from '../ir/terms.js';
import type { Local, LocalTerm, Step, Steps, Term } from '../ir/types.js';

const height = load(constant(PARKING.start), 'anywhere');

export class Parking {
  readonly #base: Local = { name: 'parking' };
  readonly #swaps: Step[] = [];

  constructor(readonly origin: Origin) {}

  addressFor(left: LocalTerm): Term {
    const address = binary('+', localTerm(this.#base), constant(PARKING.start + 1 + this.#swaps.length));
    this.#swaps.push({
      kind: 'swap',
      origin: this.origin,
      left,
      right: load(address, 'anywhere'),
      lends: 'left',
    });
    return address;
  }

  around(steps: Steps): Steps {
    const { origin } = this;
    if (this.#swaps.length === 0) return steps;
    const grow = { kind: 'update', origin, target: height, value: constant(this.#swaps.length) } as const;
    const body: Steps = [
      { ...grow, operator: '+=' },
      ...this.#swaps,
      ...steps,
      ...this.#swaps.toReversed(),
      { ...grow, operator: '-=' },
    ];
    return [{ kind: 'bind', origin, local: this.#base, value: height, steady: false, body }];
  }
}
