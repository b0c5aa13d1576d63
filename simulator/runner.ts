import { faultMessage } from './faults.js';
import type { CheckedState, Monitor } from './formula.js';
import { instructionAt } from './image.js';
import { halts } from './instructions.js';
import { interpret } from './interpreter.js';
import { marks } from './marks.js';
import { ProbeSet, type Firing } from './probe-set.js';
import type { Direction, Probe } from './probe.js';
import type { State } from './state.js';
import type { Stop } from './stop.js';
import { Accelerator } from './wasm/accelerator.js';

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

/** `auto` interprets this many cycles, a few milliseconds' worth, before it thinks of translating. */
const AUTO_DELAY = 100_000;

/** The most cycles that are interpreted before output can be delivered. */
const INTERPRETER_SLICE = 1 << 16;

const REMEMBERED_BREAKPOINT_SETS = 4;

/** Moves a state through time with either engine, and makes the checks and finds the breakpoints on the way. */
export class Runner {
  /** How many of the cycles so far, in either direction, ran as WebAssembly. */
  translatedCycles = 0;
  readonly #state: State;
  readonly #view: CheckedState;
  readonly #engine: Engine;
  readonly #checks: ProbeSet | undefined;
  #monitor: Monitor | undefined;
  #firstCycle = 0;
  /** The latest cycle whose checks have been made, and the one that fired there, if any. */
  #checkedCycle = -1;
  #violation: Firing | undefined;
  /** The set in use comes first. Translated code belongs to a set, so equal ones must be the same one. */
  #breakpointSets = [new ProbeSet([])];
  readonly #marks: Uint16Array;
  #interpretedCycles = 0;
  #accelerator: Accelerator | undefined;

  constructor(state: State, engine: Engine, checking: boolean) {
    const { checks, size } = state.image;
    this.#state = state;
    this.#view = {
      registers: state.registers,
      readMemory: (address) => state.memory.read(address | 0),
      readTag: (address) => state.memory.readTag(address | 0),
      writeTag: (address, value) => state.memory.writeTag(address | 0, value | 0),
    };
    this.#engine = engine;
    this.#marks = new Uint16Array(size);
    if (!checking || !checks) return;
    this.#checks = new ProbeSet(checks.probes);
    this.#monitor = checks.createMonitor(this.#view);
    for (const address of this.#checks.addresses) this.#marks[address] = marks.check;
  }

  /** `onProgress` is called between stretches of the run. */
  run(
    time: Direction,
    { maxCycles = Infinity, pauseAfter = Infinity, breakpoints = [], counts }: RunOptions,
    onProgress: () => void,
  ): Stop {
    if (!(maxCycles >= 0)) throw new RangeError(`maxCycles must be 0 or more, not ${maxCycles}`);
    const origin = this.#state.cycle;
    const end = Math.max(this.#firstCycle, origin + time * Math.floor(maxCycles));
    this.#useBreakpoints(breakpoints);
    for (;;) {
      const wish = pauseAfter - Math.abs(this.#state.cycle - origin);
      const stop =
        this.#reasonToStop(time, origin, wish > 0 ? end : this.#state.cycle) ??
        this.#advance(time, end, wish, counts);
      if (stop) return stop;
      onProgress();
    }
  }

  diverge(): void {
    const { cycle, image, memory } = this.#state;
    if (this.#checks && cycle !== this.#checkedCycle) {
      memory.clearTags();
      this.#monitor = image.checks?.createMonitor(this.#view);
    }
    this.#checkedCycle = cycle - 1;
    this.#violation = undefined;
    this.#firstCycle = -Infinity;
    this.#accelerator = undefined;
  }

  #useBreakpoints(probes: readonly Probe[]): void {
    const sets = this.#breakpointSets;
    const set = sets.find((known) => known.equals(probes)) ?? new ProbeSet(probes);
    if (set === sets[0]) return;
    for (const address of sets[0]!.addresses) this.#marks[address]! &= ~marks.breakpoint;
    for (const address of set.addresses) this.#marks[address]! |= marks.breakpoint;
    this.#breakpointSets = [set, ...sets.filter((known) => known !== set)].slice(
      0,
      REMEMBERED_BREAKPOINT_SETS,
    );
  }

  #reasonToStop(time: Direction, origin: number, end: number): Stop | undefined {
    const state = this.#state;
    const { cycle } = state;
    if (time > 0 && cycle > this.#checkedCycle) {
      this.#violation = this.#checks?.firstToFire(state, this.#view, this.#monitor);
      this.#checkedCycle = cycle;
    }
    if (time > 0 && cycle === this.#checkedCycle && this.#violation)
      return { reason: 'violation', ...this.#violation };
    const hit = cycle === origin ? undefined : this.#breakpointSets[0]!.firstToFire(state, this.#view);
    if (hit) return { reason: 'breakpoint', index: hit.index };
    if (time < 0 && cycle === this.#firstCycle) return { reason: 'start' };
    const instruction = instructionAt(state.image, state.pc);
    if (time > 0 && instruction && halts(instruction, state.dir)) return { reason: 'finished' };
    return cycle === end ? { reason: 'cycle-limit' } : undefined;
  }

  /** Goes some way toward cycle `end`, past no probe that would fire. */
  #advance(time: Direction, end: number, wish: number, counts: Float64Array | undefined): Stop | undefined {
    const state = this.#state;
    const before = state.cycle;
    const repeating = this.#checks !== undefined && time > 0 && before < this.#checkedCycle;
    const cycles = Math.abs((repeating ? Math.min(end, this.#checkedCycle) : end) - before);
    const checks = time > 0 && !repeating ? this.#checks : undefined;
    const accelerator = this.#readyAccelerator();

    const variant = { time, checks, breakpoints: this.#breakpointSets[0]!, counting: counts !== undefined };
    const outcome = accelerator?.tryRun(variant, { limit: cycles, wish, counts });
    if (outcome) {
      this.translatedCycles += Math.abs(state.cycle - before);
      if (checks && outcome.checked) [this.#checkedCycle, this.#violation] = [state.cycle, outcome.violation];
      return undefined;
    }

    const slice = Math.min(cycles, wish, INTERPRETER_SLICE, accelerator?.patience(variant) ?? Infinity);
    const code = interpret(state, time, slice, {
      addressMarks: this.#marks,
      pauseMarks: (checks ? marks.check : 0) | marks.breakpoint | marks.frontier,
      profiling: accelerator !== undefined,
      counts,
    });
    this.#interpretedCycles += Math.abs(state.cycle - before);
    accelerator?.noteInterpreted(time, Math.abs(state.cycle - before));
    return code && { reason: 'fault', code, message: faultMessage(state, time, code) };
  }

  #readyAccelerator(): Accelerator | undefined {
    const eager = this.#engine === 'wasm';
    if (eager || (this.#engine === 'auto' && this.#interpretedCycles >= AUTO_DELAY)) {
      this.#accelerator ??= new Accelerator(this.#state, this.#monitor, this.#marks, eager);
    }
    return this.#accelerator?.isAvailable ? this.#accelerator : undefined;
  }
}
