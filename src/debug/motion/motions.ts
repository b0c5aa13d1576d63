import type { Direction, Probe } from '../../../simulator/probe.js';
import type { Halt, DebugTask } from '../data/halt.js';
import type { Motion } from '../data/requests.js';
import { fires } from '../program/probes.js';
import { arm, type ArmedStoppoints, NO_STOPPOINTS } from '../stoppoints/stoppoint-list.js';
import type { Watch } from '../stoppoints/watches.js';
import { Mover, type MotionContext } from './mover.js';
import { StepHistory } from './step-history.js';

/** How far to look for a statement to rest at. Only a long library call runs further without one. */
const SETTLING_CYCLES = 1 << 20;

/** Every way to move a machine. Each is a `Run`, so its caller decides when to draw and when to give up. */
export class Motions {
  #history = new StepHistory();

  constructor(
    private readonly context: MotionContext,
    private readonly stoppoints: () => ArmedStoppoints,
  ) {}

  get #cycle(): number {
    return this.context.map.machine.cycle;
  }

  /** After an edit, the steps that led here are no longer the way back. */
  forgetSteps(): void {
    this.#history = new StepHistory();
  }

  *step(motion: Motion, direction: Direction, count = 1): DebugTask {
    let halt = yield* this.#once(motion, direction);
    const goesOn = motion === 'continue' ? ['breakpoint', 'change', 'interval'] : ['arrived'];
    for (let done = 1; done < count && goesOn.includes(halt.reason); done++) {
      yield 'slice';
      halt = yield* this.#once(motion, direction);
    }
    return halt;
  }

  *goto(cycle: number, settle = false): DebugTask {
    const distance = cycle - this.#cycle;
    const mover = this.#mover(distance < 0 ? -1 : 1, NO_STOPPOINTS);
    if (distance === 0 && (this.context.edited?.isAtStart ?? cycle === 0)) return { reason: 'start' };
    const halt: Halt =
      distance === 0 ? { reason: 'arrived' } : yield* mover.moveTo({ cycles: Math.abs(distance) });
    return settle && halt.reason === 'arrived' ? yield* this.#settle(mover) : halt;
  }

  *until(probes: readonly Probe[], direction: Direction): DebugTask {
    const origin = this.#cycle;
    const halt = yield* this.#mover(direction).moveTo({ probes });
    const isThere = this.#cycle !== origin && fires(probes, this.context.map.machine);
    return isThere ? halt : yield* this.#backIfAtEnd(halt, origin, { reason: 'unreached' });
  }

  *change(watch: Watch, direction: Direction): DebugTask {
    const origin = this.#cycle;
    const halt = yield* this.#mover(direction, arm({ breakpoints: [], watches: [{ watch }] })).moveTo({});
    return yield* this.#backIfAtEnd(halt, origin, { reason: 'unchanged', name: watch.name });
  }

  *stride(cycles: number, direction: Direction): DebugTask {
    const mover = this.#mover(direction);
    const halt = yield* mover.moveTo({ cycles });
    return halt.reason === 'arrived' ? yield* this.#settle(mover) : halt;
  }

  /** Goes back to the statement that showed the last of the first `words` words of output. */
  *unprint(words: number): DebugTask {
    const { machine } = this.context.map;
    const mover = this.#mover(-1, NO_STOPPOINTS);
    for (let stride = 1; machine.outputWords.length >= words; stride *= 2) {
      const from = machine.cycle;
      const halt = yield* mover.moveTo({ cycles: stride });
      if (machine.outputWords.length < words) yield* this.#bisect(from, words);
      else if (halt.reason !== 'arrived') return halt;
    }
    return yield* this.#settle(mover);
  }

  /** From a cycle with fewer than `words` of output, goes to the last such cycle before `enough`. */
  *#bisect(enough: number, words: number): DebugTask {
    const { machine } = this.context.map;
    let tooFew = machine.cycle;
    while (enough - tooFew > 1) {
      const middle = Math.floor((tooFew + enough) / 2);
      yield* this.goto(middle);
      if (machine.outputWords.length < words) tooFew = middle;
      else enough = middle;
    }
    return yield* this.goto(tooFew);
  }

  /** Goes on to a statement after an interruption. */
  settle(direction: Direction): DebugTask {
    return this.#settle(this.#mover(direction, NO_STOPPOINTS));
  }

  *#settle(mover: Mover): DebugTask {
    const { statements, machine } = this.context.map;
    if (!statements || fires(statements, machine)) return { reason: 'arrived' };
    return yield* mover.moveTo({ probes: statements, cycles: SETTLING_CYCLES });
  }

  *#backIfAtEnd(halt: Halt, origin: number, failure: Halt): DebugTask {
    if (halt.reason !== 'start' && halt.reason !== 'finished') return halt;
    yield* this.goto(origin);
    return failure;
  }

  *#once(motion: Motion, direction: Direction): DebugTask {
    if (motion === 'continue') return yield* this.#mover(direction).moveTo({});
    const [from, stoppoints] = [this.#cycle, this.stoppoints()];
    const mirrored = this.#history.retrace(motion, direction, from);
    const mover = this.#mover(direction, mirrored?.stoppoints === stoppoints ? NO_STOPPOINTS : undefined);
    if (mirrored) return yield* mover.moveTo({ cycles: Math.abs(mirrored.from - from) });
    const halt = yield* this.#fresh(motion, mover);
    this.#history.record({ motion, from, to: this.#cycle, stoppoints });
    return halt;
  }

  #fresh(motion: Exclude<Motion, 'continue'>, mover: Mover): DebugTask {
    const { map } = this.context;
    if (motion === 'over' || motion === 'out') return map[motion](mover);
    const probes = motion === 'statement' ? map.statements : undefined;
    return mover.moveTo(probes ? { probes } : { cycles: 1 });
  }

  #mover(direction: Direction, only?: ArmedStoppoints): Mover {
    return new Mover(this.context, direction, only ? () => only : this.stoppoints);
  }
}
