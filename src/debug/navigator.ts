import type { Direction, Probe } from '../../simulator/probe.js';
import type { Guide } from './guide.js';
import type { Halt, Run } from './halt.js';
import { Journey } from './journey.js';
import { fires } from './probes.js';
import type { StopList } from './stop-list.js';
import { makeStops, NO_STOPS, type Stops } from './stops.js';
import { Trail } from './trail.js';
import type { Watch } from './watchpoints.js';

export type Motion = 'instruction' | 'statement' | 'over' | 'out' | 'continue';

/** How far to look for a statement to rest at. Only a long library call runs further without one. */
const SETTLING_CYCLES = 1 << 20;

/** Every way to move a machine. Each is a `Run`, so its caller decides when to draw and when to give up. */
export class Navigator {
  readonly #trail = new Trail();

  constructor(
    private readonly guide: Guide,
    private readonly stopList: StopList,
  ) {}

  *move(motion: Motion, direction: Direction, count = 1): Run {
    let halt = yield* this.#once(motion, direction);
    // As in gdb, a count on `continue` passes that many stops.
    const goesOn = motion === 'continue' ? ['breakpoint', 'change', 'interval'] : ['arrived'];
    for (let done = 1; done < count && goesOn.includes(halt.reason); done++) {
      yield 'slice';
      halt = yield* this.#once(motion, direction);
    }
    return halt;
  }

  /** Goes to a cycle, past any breakpoint. */
  *goto(cycle: number): Run {
    const distance = cycle - this.guide.machine.cycle;
    if (distance === 0) return { reason: cycle === 0 ? 'start' : 'arrived' };
    return yield* this.#journey(distance > 0 ? 1 : -1, NO_STOPS).travel({ cycles: Math.abs(distance) });
  }

  /** Goes to where one of `probes` fires. If none does, the machine comes back. */
  *reach(probes: readonly Probe[], direction: Direction): Run {
    const origin = this.guide.machine.cycle;
    const halt = yield* this.#journey(direction).travel({ probes });
    const isThere = this.guide.machine.cycle !== origin && fires(probes, this.guide.machine);
    return isThere ? halt : yield* this.#backIfAtEnd(halt, origin, { reason: 'unreached' });
  }

  /** Goes to the next or the last change of one value, past any other stop. If there is none, it comes back. */
  *seekChange(watch: Watch, direction: Direction): Run {
    const origin = this.guide.machine.cycle;
    const stops = makeStops({ breakpoints: [], watchpoints: [{ id: 0, watch }] });
    const halt = yield* this.#journey(direction, stops).travel({});
    return yield* this.#backIfAtEnd(halt, origin, { reason: 'unchanged', name: watch.name });
  }

  /** Goes at least this many cycles, and on to a statement, where the variables can be read. */
  *stride(cycles: number, direction: Direction): Run {
    const journey = this.#journey(direction);
    const halt = yield* journey.travel({ cycles });
    return halt.reason === 'arrived' ? yield* this.#settle(journey) : halt;
  }

  /** Goes back to the statement that showed the last of the first `words` words of output. */
  *unprint(words: number): Run {
    const { machine } = this.guide;
    const journey = this.#journey(-1, NO_STOPS);
    for (let stride = 1; machine.outputWords.length >= words; stride *= 2) {
      const from = machine.cycle;
      yield* journey.travel({ cycles: stride });
      if (machine.outputWords.length < words) yield* this.#bisect(from, words);
    }
    return yield* this.#settle(journey);
  }

  /** From a cycle with fewer than `words` of output, goes to the last such cycle before `enough`. */
  *#bisect(enough: number, words: number): Run {
    const { machine } = this.guide;
    let tooFew = machine.cycle;
    while (enough - tooFew > 1) {
      yield* this.goto(Math.floor((tooFew + enough) / 2));
      if (machine.outputWords.length < words) tooFew = machine.cycle;
      else enough = machine.cycle;
    }
    return yield* this.goto(tooFew);
  }

  /** Goes on to a statement after an interruption. */
  settle(direction: Direction): Run {
    return this.#settle(this.#journey(direction, NO_STOPS));
  }

  *#settle(journey: Journey): Run {
    const { statements, machine } = this.guide;
    if (!statements || fires(statements, machine)) return { reason: 'arrived' };
    return yield* journey.travel({ probes: statements, cycles: SETTLING_CYCLES });
  }

  *#backIfAtEnd(halt: Halt, origin: number, failure: Halt): Run {
    if (halt.reason !== 'start' && halt.reason !== 'finished') return halt;
    yield* this.goto(origin);
    return failure;
  }

  *#once(motion: Motion, direction: Direction): Run {
    if (motion === 'continue') return yield* this.#journey(direction).travel({});
    const { machine } = this.guide;
    const [from, stops] = [machine.cycle, this.stopList.current];
    const mirrored = this.#trail.retrace(motion, direction, from);
    const journey = this.#journey(direction, mirrored?.stops === stops ? NO_STOPS : undefined);
    if (mirrored) return yield* journey.travel({ cycles: Math.abs(mirrored.from - from) });
    const halt = yield* this.#step(motion, journey);
    this.#trail.record({ motion, from, to: machine.cycle, stops });
    return halt;
  }

  #step(motion: Exclude<Motion, 'continue'>, journey: Journey): Run {
    if (motion === 'over' || motion === 'out') return this.guide[motion](journey);
    const probes = motion === 'statement' ? this.guide.statements : undefined;
    return journey.travel(probes ? { probes } : { cycles: 1 });
  }

  #journey(direction: Direction, stops?: Stops): Journey {
    return new Journey(this.guide, direction, stops ? { current: stops } : this.stopList);
  }
}
