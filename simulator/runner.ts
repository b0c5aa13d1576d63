import { faultMessage } from './faults.js';
import { instructionAt } from './image.js';
import { halts } from './instructions.js';
import { interpret } from './interpreter/interpret.js';
import { Prober } from './interpreter/prober.js';
import type { Direction, Probe } from './probe.js';
import { cacheOf, type ImageCache } from './image-cache.js';
import type { State } from './state.js';
import type { Stop } from './stop.js';
import type { Accelerator, Segment } from './wasm/run/accelerator.js';
import type { Host } from './wasm/run/host.js';

export const engines = ['auto', 'interpreter', 'wasm'] as const;

export type Engine = (typeof engines)[number];

export interface RunOptions {
  /** Counted from this call. */
  readonly maxCycles?: number;
  /** Stops as if at `maxCycles`, but at the first cheap moment after this many cycles. */
  readonly pauseAfter?: number;
  /** None fires on the state in which the run starts. */
  readonly breakpoints?: readonly Probe[];
  /** Each cycle adds 1 at its instruction's address. */
  readonly counts?: Float64Array;
}

/** The most cycles that are interpreted before output can be delivered. */
const INTERPRETER_SLICE = 1 << 16;

/** Moves a state through time with either engine, and makes the checks and finds the breakpoints on the way. */
export class Runner {
  /** How many of the cycles so far, in either direction, ran as translated code. */
  translatedCycles = 0;
  readonly #state: State;
  readonly #cache: ImageCache;
  readonly #engine: Engine;
  readonly #prober: Prober;
  /** The latest cycle whose checks have been made. The prober has the one that fired there, if any. */
  #checkedCycle = -1;
  /** Where going backward stops. */
  #firstCycle = 0;

  constructor(state: State, engine: Engine, checking: boolean) {
    this.#state = state;
    this.#cache = cacheOf(state.image);
    this.#engine = engine;
    this.#prober = new Prober(state, this.#cache.code, checking);
  }

  /** `onProgress` is called between stretches of the run. */
  run(time: Direction, options: RunOptions, onProgress: () => void): Stop {
    const { maxCycles = Infinity, pauseAfter = Infinity, counts } = options;
    if (!(maxCycles >= 0)) throw new RangeError(`maxCycles must be 0 or more, not ${maxCycles}`);
    const state = this.#state;
    const prober = this.#prober;
    const origin = state.cycle;
    const end = Math.max(this.#firstCycle, origin + time * Math.floor(maxCycles));
    const breakpoints = this.#cache.code.breakpointSet(options.breakpoints ?? []);
    const isEager = this.#engine === 'wasm';
    const segment = (): Segment => {
      // Cycles that the machine has passed before are known to be sound, and their checks are not made again.
      const repeats = prober.checks !== undefined && time > 0 && state.cycle < this.#checkedCycle;
      const checks = time > 0 && !repeats ? prober.checks : undefined;
      const limit = Math.abs((repeats ? Math.min(end, this.#checkedCycle) : end) - state.cycle);
      return {
        state,
        prober,
        isEager,
        time,
        checks,
        breakpoints,
        counts,
        limit,
        pauseAfter: pauseAfter - Math.abs(state.cycle - origin),
      };
    };
    for (; ; onProgress()) {
      const host = this.#cache.hosting.hostFor(state.memory, isEager);
      if (host && this.#runTranslated(segment(), host)) continue;
      const next = segment();
      const stop = this.#reasonToStop(next, origin) ?? this.#interpret(next, host);
      if (stop) return stop;
    }
  }

  diverge(): void {
    const { cycle } = this.#state;
    if (cycle === this.#checkedCycle) this.#prober.undoLatestChecks();
    else if (cycle < this.#checkedCycle) this.#prober.reset();
    this.#prober.violation = undefined;
    this.#checkedCycle = cycle - 1;
    this.#firstCycle = -Infinity;
  }

  get #accelerator(): Accelerator | undefined {
    return this.#engine === 'interpreter' ? undefined : this.#cache.accelerator;
  }

  /** Translated code makes the probes of the state that it starts in, and passes none that would fire. */
  #runTranslated(segment: Segment, host: Host): boolean {
    const state = this.#state;
    const before = state.cycle;
    if (segment.checks && before === this.#checkedCycle && segment.checks.has(state.pc)) return false;
    const wasChecked = this.#accelerator?.run(segment, host);
    if (segment.checks && wasChecked) this.#checkedCycle = state.cycle;
    else if (segment.checks && state.cycle > before) this.#checkedCycle = state.cycle - 1;
    if (state.cycle === before) return false;
    this.translatedCycles += Math.abs(state.cycle - before);
    return true;
  }

  #reasonToStop({ time, breakpoints, limit, pauseAfter }: Segment, origin: number): Stop | undefined {
    const state = this.#state;
    const prober = this.#prober;
    const { cycle } = state;
    if (time > 0 && cycle > this.#checkedCycle) {
      prober.check(state);
      this.#checkedCycle = cycle;
    }
    if (time > 0 && cycle === this.#checkedCycle && prober.violation)
      return { reason: 'violation', ...prober.violation };
    const hit = cycle === origin ? undefined : prober.firstToFire(breakpoints, state);
    if (hit) return { reason: 'breakpoint', index: hit.index };
    if (time < 0 && cycle === this.#firstCycle) return { reason: 'start' };
    const instruction = instructionAt(state.image, state.pc);
    if (time > 0 && instruction && halts(instruction, state.dir)) return { reason: 'finished' };
    return limit === 0 || pauseAfter <= 0 ? { reason: 'cycle-limit' } : undefined;
  }

  #interpret(segment: Segment, host: Host | undefined): Stop | undefined {
    const { state, time, checks, counts } = segment;
    const { code, hosting } = this.#cache;
    const accelerator = host && this.#accelerator;
    const cyclesUntilDue = host
      ? accelerator?.cyclesUntilDue(segment)
      : Math.max(1, hosting.cyclesToWait(state.memory, segment.isEager));
    const before = state.cycle;
    code.markBreakpoints(segment.breakpoints);
    const stretch = {
      time,
      cycles: Math.ceil(
        Math.min(segment.limit, segment.pauseAfter, INTERPRETER_SLICE, cyclesUntilDue ?? Infinity),
      ),
      prober: checks && this.#prober,
      pausesAtEntries: accelerator?.markEntries(segment) ?? false,
      counts,
    };
    const ending = host ? host.interpret(segment, stretch) : interpret(state, code, stretch);
    const cycles = Math.abs(state.cycle - before);
    if (checks && cycles > 0) {
      const isChecked = ending !== 'paused' && checks.at(state).length > 0;
      this.#checkedCycle = isChecked ? state.cycle : state.cycle - 1;
    }
    accelerator?.noteInterpreted(segment, cycles);
    if (!host) hosting.noteWaited(state.memory, cycles);
    if (ending === 'paused' || ending === 'halted' || ending === 'violation') return undefined;
    if (cycles > 0) return undefined;
    return { reason: 'fault', code: ending, message: faultMessage(state, time, ending) };
  }
}
