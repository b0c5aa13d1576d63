import type { Direction, Probe } from '../../simulator/probe.js';
import type { Halt, Run } from './halt.js';
import { Mover, type Track } from './mover.js';
import { fires } from './probes.js';
import type { Motion } from './requests.js';
import { StepHistory } from './step-history.js';
import { arm, type ArmedStops, NO_STOPS } from './stop-list.js';
import type { Watch } from './watches.js';

/** How far to look for a statement to rest at. Only a long library call runs further without one. */
const SETTLING_CYCLES = 1 << 20;

/** Every way to move a machine. Each is a `Run`, so its caller decides when to draw and when to give up. */
export class Motions {
  #history = new StepHistory();

  constructor(
    private readonly track: Track,
    private readonly stops: () => ArmedStops,
  ) {}

  get #cycle(): number {
    return this.track.map.machine.cycle;
  }

  /** After an edit, the steps that led here are no longer the way back. */
  forgetSteps(): void {
    this.#history = new StepHistory();
  }

  *step(motion: Motion, direction: Direction, count = 1): Run {
    let halt = yield* this.#once(motion, direction);
    const goesOn = motion === 'continue' ? ['breakpoint', 'change', 'interval'] : ['arrived'];
    for (let done = 1; done < count && goesOn.includes(halt.reason); done++) {
      yield 'slice';
      halt = yield* this.#once(motion, direction);
    }
    return halt;
  }

  *goto(cycle: number, settle = false): Run {
    const distance = cycle - this.#cycle;
    const mover = this.#mover(distance < 0 ? -1 : 1, NO_STOPS);
    if (distance === 0 && (this.track.edited?.isAtStart ?? cycle === 0)) return { reason: 'start' };
    const halt: Halt =
      distance === 0 ? { reason: 'arrived' } : yield* mover.travel({ cycles: Math.abs(distance) });
    return settle && halt.reason === 'arrived' ? yield* this.#settle(mover) : halt;
  }

  *until(probes: readonly Probe[], direction: Direction): Run {
    const origin = this.#cycle;
    const halt = yield* this.#mover(direction).travel({ probes });
    const isThere = this.#cycle !== origin && fires(probes, this.track.map.machine);
    return isThere ? halt : yield* this.#backIfAtEnd(halt, origin, { reason: 'unreached' });
  }

  *change(watch: Watch, direction: Direction): Run {
    const origin = this.#cycle;
    const halt = yield* this.#mover(direction, arm({ breakpoints: [], watches: [{ watch }] })).travel({});
    return yield* this.#backIfAtEnd(halt, origin, { reason: 'unchanged', name: watch.name });
  }

  *stride(cycles: number, direction: Direction): Run {
    const mover = this.#mover(direction);
    const halt = yield* mover.travel({ cycles });
    return halt.reason === 'arrived' ? yield* this.#settle(mover) : halt;
  }

  /** Goes back to the statement that showed the last of the first `words` words of output. */
  *unprint(words: number): Run {
    const { machine } = this.track.map;
    const mover = this.#mover(-1, NO_STOPS);
    for (let stride = 1; machine.outputWords.length >= words; stride *= 2) {
      const from = machine.cycle;
      const halt = yield* mover.travel({ cycles: stride });
      if (machine.outputWords.length < words) yield* this.#bisect(from, words);
      else if (halt.reason !== 'arrived') return halt;
    }
    return yield* this.#settle(mover);
  }

  /** From a cycle with fewer than `words` of output, goes to the last such cycle before `enough`. */
  *#bisect(enough: number, words: number): Run {
    const { machine } = this.track.map;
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
  settle(direction: Direction): Run {
    return this.#settle(this.#mover(direction, NO_STOPS));
  }

  *#settle(mover: Mover): Run {
    const { statements, machine } = this.track.map;
    if (!statements || fires(statements, machine)) return { reason: 'arrived' };
    return yield* mover.travel({ probes: statements, cycles: SETTLING_CYCLES });
  }

  *#backIfAtEnd(halt: Halt, origin: number, failure: Halt): Run {
    if (halt.reason !== 'start' && halt.reason !== 'finished') return halt;
    yield* this.goto(origin);
    return failure;
  }

  *#once(motion: Motion, direction: Direction): Run {
    if (motion === 'continue') return yield* this.#mover(direction).travel({});
    const [from, stops] = [this.#cycle, this.stops()];
    const mirrored = this.#history.retrace(motion, direction, from);
    const mover = this.#mover(direction, mirrored?.stops === stops ? NO_STOPS : undefined);
    if (mirrored) return yield* mover.travel({ cycles: Math.abs(mirrored.from - from) });
    const halt = yield* this.#fresh(motion, mover);
    this.#history.record({ motion, from, to: this.#cycle, stops });
    return halt;
  }

  #fresh(motion: Exclude<Motion, 'continue'>, mover: Mover): Run {
    const { map } = this.track;
    if (motion === 'over' || motion === 'out') return map[motion](mover);
    const probes = motion === 'statement' ? map.statements : undefined;
    return mover.travel(probes ? { probes } : { cycles: 1 });
  }

  #mover(direction: Direction, stops?: ArmedStops): Mover {
    return new Mover(this.track, direction, stops ? () => stops : this.stops);
  }
}
