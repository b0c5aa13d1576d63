import type { Image } from './image.js';
import type { ChangedWord } from './memory.js';
import { OutputDecoder, outputText, type OutputMode } from './output.js';
import type { Direction } from './probe.js';
import { Runner, type Engine, type RunOptions } from './runner.js';
import { cacheOf } from './image-cache.js';
import { loadState, type State } from './state.js';
import type { Stop } from './stop.js';

export { engines, type Engine, type RunOptions } from './runner.js';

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

/** In the middle of a run, output waits for this many words or this many cycles. */
const DELIVERY_WORDS = 1 << 12;
const DELIVERY_CYCLES = 1 << 22;

/** A Pendulum processor with a program loaded. It runs backward by executing inverses, with no history. */
export class Machine {
  readonly image: Image;
  readonly #state: State;
  readonly #options: MachineOptions;
  readonly #runner: Runner;
  readonly #decoder: OutputDecoder;
  #deliveredWords = 0;

  constructor(program: Image | { readonly image: Image }, options: MachineOptions = {}) {
    this.image = 'image' in program ? program.image : program;
    this.#options = options;
    this.#state = loadState(cacheOf(this.image).pages, options.input ?? []);
    this.#runner = new Runner(this.#state, options.engine ?? 'auto', options.checks ?? true);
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

  /** @internal Whether what `onOutput` has come to makes sense as `1997`, and not in the mode in use. */
  get outputLooksLike1997(): boolean {
    return this.#decoder.looksLike1997;
  }

  /** @internal How many of the cycles so far, in either direction, ran as translated code. */
  get translatedCycles(): number {
    return this.#runner.translatedCycles;
  }

  readMemory(address: number): number {
    return this.#state.memory.read(address | 0);
  }

  /** @internal The word that the checks keep beside an address, as of the latest cycle that they have seen. */
  readTag(address: number): number {
    return this.#state.memory.readTag(address | 0);
  }

  /** @internal */
  writeTag(address: number, value: number): void {
    this.#state.memory.writeTag(address | 0, value | 0);
  }

  writeMemory(address: number, value: number): void {
    const fault = this.#state.memory.write(address | 0, value);
    if (fault === 'exchange-with-code') throw new RangeError(`address ${address} holds an instruction`);
    if (fault) throw new RangeError(`address ${address} is past the limit of memory touched`);
  }

  /**
   * @internal Says that a register or a word has been edited in the middle of a run. The checks are made afresh
   * from this cycle on, and going backward no longer stops at cycle 0, since the new past may be longer.
   * What the checks know of the calls in progress is kept only if the machine has never been past this cycle.
   */
  diverge(): void {
    this.#runner.diverge();
  }

  /** @internal The new past of an edited run may print less than the old one did, which leaves words at its start. */
  clearOutput(): void {
    this.#state.output.drop(Infinity);
  }

  /** The words of memory that differ from the loaded image, lowest address first. */
  changedWords(limit = Infinity): ChangedWord[] {
    return this.#state.memory.changedWords(limit);
  }

  /** @internal Says that the machine will not be used again, so that the image's next one can start sooner. */
  discard(): void {
    cacheOf(this.image).hosting.discard(this.#state.memory);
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

  #travel(time: Direction, options: RunOptions): Stop {
    const state = this.#state;
    let due = state.cycle + DELIVERY_CYCLES;
    const stop = this.#runner.run(time, options, () => {
      if (state.cycle < due && state.output.length - this.#deliveredWords < DELIVERY_WORDS) return;
      due = state.cycle + DELIVERY_CYCLES;
      this.#deliverOutput();
    });
    this.#deliverOutput();
    return stop;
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
