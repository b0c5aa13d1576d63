/** PAL has no frames, so calls are told by the convention: a branch to a `SWAPBR`, which also returns. */
import type { Machine } from '../../simulator/machine.js';
import type { Probe } from '../../simulator/probe.js';
import type { Run } from './halt.js';
import { isCall, returnRegisterAt } from './instruction-facts.js';
import type { Journey } from './journey.js';
import { ALWAYS, range } from './probes.js';

/** The `SWAPBR` and the calling branch lie between a routine's body and its caller. */
const CYCLES_OF_RETURN = 2;

/** By how much the instruction about to run deepens the call stack. */
function depthChange({ image, pc, br, registers }: Machine): number {
  const index = returnRegisterAt(image, pc);
  if (index === undefined) return 0;
  return Number(br !== 0) - Number(registers[index] !== 0);
}

export class PalCalls {
  readonly #transfers: readonly Probe[];

  constructor(private readonly machine: Machine) {
    this.#transfers = range(0, machine.image.size)
      .filter((address) => returnRegisterAt(machine.image, address) !== undefined)
      .map((address) => ({ address, test: ALWAYS }));
  }

  *over(journey: Journey): Run {
    const { image, pc, br, dir } = this.machine;
    const isForward = journey.direction === 1;
    if (br !== 0 || !isCall(image, isForward ? pc : pc - dir)) return yield* journey.travel({ cycles: 1 });
    const halt = yield* journey.travel({ cycles: isForward ? 1 : CYCLES_OF_RETURN });
    const isInside = halt.reason === 'arrived' && depthChange(this.machine) === journey.direction;
    return isInside ? yield* this.out(journey) : halt;
  }

  *out(journey: Journey): Run {
    const { machine } = this;
    // At a routine's own `SWAPBR`, on the way out, the end is already at hand.
    for (let depth = depthChange(machine) === -journey.direction ? 0 : 1; depth > 0;) {
      const halt = yield* journey.travel({ probes: this.#transfers });
      if (halt.reason !== 'arrived') return halt;
      depth += depthChange(machine) * journey.direction;
    }
    return yield* journey.travel({ cycles: journey.direction === 1 ? CYCLES_OF_RETURN : 1 });
  }
}
