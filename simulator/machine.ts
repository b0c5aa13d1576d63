import { faultMessage } from './faults.js';
import type { Monitor } from './formula.js';
import { instructionAt, type Image } from './image.js';
import { halts } from './instructions.js';
import { interpret } from './interpreter.js';
import type { ChangedWord } from './memory.js';
import { OutputDecoder, outputText, type OutputMode } from './output.js';
import { ProbeSet, type Firing } from './probe-set.js';
import type { Direction, Probe } from './probe.js';
import { loadState, type State } from './state.js';
import type { Stop } from './stop.js';

export const engines = ['auto', 'interpreter', 'wasm'] as const;

export type Engine = (typeof engines)[number];

export interface MachineOptions {
  readonly engine?: Engine;
  /** Whether to make the image's run-time checks. The default is to make them. */
  readonly checks?: boolean;
  readonly input?: ArrayLike<number>;
  readonly outputMode?: OutputMode;
  /** Gets the decoded output as it is made. Cycles that are undone and done again do not repeat it. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** With `false`, output goes only to `onOutput`: it has no limit, and `output` stays empty. */
  readonly keepOutput?: boolean;
}

export interface RunOptions {
  /** Counted from this call. */
  readonly maxCycles?: number;
  /** None fires on the state in which the run starts. */
  readonly breakpoints?: readonly Probe[];
  /** Each cycle adds 1 at its instruction's address. */
  readonly counts?: Float64Array;
}

/** The most cycles between two deliveries of output. */
const SLICE = 1 << 21;

/** A Pendulum processor with a program loaded. It runs backward by executing inverses, with no history. */
export class Machine {
  readonly image: Image;
  readonly #state: State;
  readonly #options: MachineOptions;
  readonly #checks: ProbeSet;
  #monitor: Monitor | undefined;
  /** The latest cycle whose checks have been made, and the one that fired there, if any. */
  #checkedCycle = -1;
  #violation: Firing | undefined;
  #breakpoints = new ProbeSet([]);
  #pauses: Uint8Array | undefined;
  readonly #decoder: OutputDecoder;
  #deliveredWords = 0;

  constructor(program: Image | { readonly image: Image }, options: MachineOptions = {}) {
    this.image = 'image' in program ? program.image : program;
    this.#options = options;
    this.#state = loadState(this.image, options.input ?? []);
    this.#checks = new ProbeSet(options.checks === false ? [] : (this.image.checks?.probes ?? []));
    this.#decoder = new OutputDecoder(options.outputMode);
  }

  get cycle(): number {
    return this.#state.cycle;
  }

  get pc(): number {
    return this.#state.pc;
  }

  get br(): number {
    return this.#state.br;
  }

  get dir(): Direction {
    return this.#state.dir;
  }

  /** The 32 registers, signed. The array is live: copy it to keep it. */
  get registers(): Int32Array {
    return this.#state.registers;
  }

  /** The output so far, decoded. */
  get output(): string {
    return outputText(this.outputWords, this.#options.outputMode);
  }

  /** The output tape, as a view that is good until the machine next moves. */
  get outputWords(): Int32Array {
    return this.#state.output.from(0);
  }

  /** The garbage tape, as a view that is good until the machine next moves. */
  get garbage(): Int32Array {
    return this.#state.garbage.from(0);
  }

  get inputPosition(): number {
    return this.#state.inputPosition;
  }

  /** The word that was no header of the output protocol, if `onOutput` has come to one. */
  get unknownHeader(): number | undefined {
    return this.#decoder.unknownHeader;
  }

  readMemory(address: number): number {
    return this.#state.memory.read(address | 0);
  }

  writeMemory(address: number, value: number): void {
    const fault = this.#state.memory.write(address | 0, value);
    if (fault === 'exchange-with-code') throw new RangeError(`address ${address} holds an instruction`);
    if (fault) throw new RangeError(`address ${address} is past the limit of memory touched`);
  }

  /** The words of memory that differ from the loaded image, lowest address first. */
  changedWords(limit = Infinity): ChangedWord[] {
    return this.#state.memory.changedWords(limit);
  }

  step(): Stop {
    return asStep(this.run({ maxCycles: 1 }));
  }

  stepBack(): Stop {
    return asStep(this.runBack({ maxCycles: 1 }));
  }

  run(options: RunOptions = {}): Stop {
    return this.#travel(1, options);
  }

  runBack(options: RunOptions = {}): Stop {
    return this.#travel(-1, options);
  }

  #travel(time: Direction, { maxCycles = Infinity, breakpoints = [], counts }: RunOptions): Stop {
    if (!(maxCycles >= 0)) throw new RangeError(`maxCycles must be 0 or more, not ${maxCycles}`);
    const state = this.#state;
    const origin = state.cycle;
    const end = Math.max(0, origin + time * Math.floor(maxCycles));
    if (!this.#breakpoints.equals(breakpoints)) {
      this.#breakpoints = new ProbeSet(breakpoints);
      this.#pauses = undefined;
    }
    if (!this.#pauses) {
      this.#pauses = new Uint8Array(this.image.size);
      for (const address of [...this.#checks.addresses, ...this.#breakpoints.addresses])
        this.#pauses[address] = 1;
    }
    let stop: Stop | undefined;
    while (!(stop ??= this.#arrive(time, origin, end))) {
      const code = interpret(state, time, Math.min(SLICE, Math.abs(end - state.cycle)), this.#pauses, counts);
      if (code) stop = { reason: 'fault', code, message: faultMessage(state, time, code) };
      if (state.output.length - this.#deliveredWords > 4096) this.#deliverOutput();
    }
    this.#deliverOutput();
    return stop;
  }

  /** Gives the reason, if there is one, not to leave the present state. */
  #arrive(time: Direction, origin: number, end: number): Stop | undefined {
    const { cycle, pc, dir } = this.#state;
    if (time > 0 && cycle > this.#checkedCycle) {
      if (this.#options.checks !== false) this.#monitor ??= this.image.checks?.createMonitor(this);
      this.#violation = this.#checks.firstToFire(this, this.#monitor);
      this.#checkedCycle = cycle;
    }
    if (time > 0 && cycle === this.#checkedCycle && this.#violation) {
      return { reason: 'violation', ...this.#violation };
    }
    const hit = cycle === origin ? undefined : this.#breakpoints.firstToFire(this);
    if (hit) return { reason: 'breakpoint', index: hit.index };
    if (time < 0 && cycle === 0) return { reason: 'start' };
    const instruction = instructionAt(this.image, pc);
    if (time > 0 && instruction && halts(instruction, dir)) return { reason: 'finished' };
    return cycle === end ? { reason: 'cycle-limit' } : undefined;
  }

  #deliverOutput(): void {
    const { output } = this.#state;
    const { onOutput, keepOutput } = this.#options;
    const fresh = output.length > this.#deliveredWords;
    const bytes = onOutput && fresh ? this.#decoder.decode(output.from(this.#deliveredWords)) : undefined;
    if (fresh) this.#deliveredWords = output.length;
    if (keepOutput === false) output.forget();
    if (bytes?.length) onOutput?.(bytes);
  }
}

const asStep = (stop: Stop): Stop => (stop.reason === 'cycle-limit' ? { reason: 'stepped' } : stop);
