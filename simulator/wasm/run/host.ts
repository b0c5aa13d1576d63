import { operators } from '../../formula.js';
import { instructionAt } from '../../image.js';
import { REGISTER_COUNT } from '../../instructions.js';
import type { Code } from '../../interpreter/code.js';
import type { Ending, Stretch } from '../../interpreter/interpret.js';
import type { Prober } from '../../interpreter/prober.js';
import { NEAR_WORDS, PAGE_WORDS } from '../../limits.js';
import type { Memory } from '../../memory.js';
import {
  FLAT_ORIGIN,
  MAX_FRAME_WORDS,
  MAX_TABLE_WORDS,
  type FlatFrames,
  type ImagePages,
} from '../../pages.js';
import { moved, turned, type Place } from '../../place.js';
import type { ProbeSet } from '../../probe-set.js';
import type { Direction } from '../../probe.js';
import { copyRegisters, useTape, type State } from '../../state.js';
import type { ExitWord } from '../emit/statements.js';
import { returnOf } from '../graph/graph.js';
import { FastInterpreter } from '../interpreter/fast-interpreter.js';
import {
  answers,
  COUNTERS,
  EXIT,
  EXITED,
  QUESTION,
  RECORDS,
  RESULT,
  ROOM,
  SHOWN,
  SHOWN_WORDS,
  TABLES,
  TAGS,
  WORDS,
  WRITTEN,
  WRITTEN_WORDS,
  type HostFunction,
} from '../layout.js';
import { HOSTS_PER_COLLECTION, STACK_BYTES } from '../tuning.js';
import type { EntryPoint, Translations, Run, TranslatedFunction } from './translations.js';

const WORDS_PER_WASM_PAGE = 1 << 14;

let hostsMade = 0;

/**
 * V8 takes a plain memory's whole size to be in use, and collects all its garbage at once, which takes longer
 * than many a run. It does not count a shared one. So only a few are plain, to have the dead ones collected.
 */
const mayShare = (): boolean =>
  typeof SharedArrayBuffer !== 'undefined' && ++hostsMade % HOSTS_PER_COLLECTION !== 0;

/** A machine, and what it is to do on the way. */
export interface HostedRun {
  readonly state: State;
  readonly prober: Prober;
  readonly time: Direction;
  readonly checks: ProbeSet | undefined;
  readonly breakpoints: ProbeSet;
  readonly counts: Float64Array | undefined;
}

export interface Outcome {
  /** Whether the checks of the state that it stopped in have been made. Those before it all have. */
  readonly isChecked: boolean;
  /** The function that gave up or would not start, unless it was for want of fuel. */
  readonly exited: TranslatedFunction | undefined;
}

/**
 * The WebAssembly memory that an image's translated code and fast interpreter are bound to. It holds the pages of
 * one machine at a time. It has room for all that a run may touch, but the system gives it only the pages that are.
 */
export class Host {
  readonly memory: WebAssembly.Memory;
  readonly isShared = mayShare();
  readonly functions: Record<HostFunction, Run>;
  /** The memory whose pages are here. */
  resident: Memory | undefined;
  readonly #header: Int32Array;
  readonly #registers: Int32Array;
  readonly #question: Int32Array;
  readonly #frames: FlatFrames;
  readonly #interpreter: FastInterpreter;
  #hosted: HostedRun | undefined;

  /** Throws if there is no address space for it. */
  constructor(loaded: ImagePages, code: Code) {
    const recordWords = code.records.words.length;
    const pages = Math.ceil((RECORDS + recordWords) / WORDS_PER_WASM_PAGE);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: this.isShared });
    const { buffer } = this.memory;
    const view = (start: number, words: number) => new Int32Array(buffer, 4 * start, words);
    this.#header = view(0, WRITTEN);
    this.#registers = view(0, REGISTER_COUNT);
    this.#question = view(QUESTION, 4);
    this.#frames = {
      words: view(WORDS, MAX_FRAME_WORDS),
      tags: view(TAGS, MAX_FRAME_WORDS),
      tables: view(TABLES, MAX_TABLE_WORDS),
      written: view(WRITTEN, WRITTEN_WORDS),
    };
    for (let start = 0; loaded.holds(start) && start < NEAR_WORDS; start += PAGE_WORDS) {
      this.#frames.words.set(loaded.at(start), FLAT_ORIGIN + start);
    }
    this.#interpreter = new FastInterpreter(code, this.memory, this.isShared);
    code.records.moveTo(view(RECORDS, recordWords));
    this.functions = {
      probe: (pc, br, dir) =>
        this.#hasFiringProbe({ pc, br, dir: dir as Direction }) ? answers.fired : answers.passed,
      load: (address) => this.resident!.read(address),
      emit: (value) => this.#useTape('emit', value),
      read: (value) => this.#useTape('read', value),
      '**': operators['**'],
      '**overflows': operators['**overflows'],
    };
  }

  interpret(hosted: HostedRun, stretch: Stretch): Ending {
    this.#admit(hosted);
    const ending = this.#interpreter.run(hosted.state, stretch);
    hosted.state.registers.set(this.#registers);
    return ending;
  }

  /** Runs from an entry point that admits the machine, and on from one function to the next while it can. */
  run(hosted: HostedRun, translations: Translations, entry: EntryPoint, fuel: number): Outcome {
    const { state, time, counts } = hosted;
    const header = this.#header;
    const room = Math.min(SHOWN_WORDS, state.output.room);
    this.#admit(hosted);
    header[ROOM] = room;
    const outcome = this.#runFunctions(hosted, translations, entry, fuel);
    state.registers.set(this.#registers);
    const roomLeft = header[ROOM]!;
    if (roomLeft > room) state.output.drop(roomLeft - room);
    if (roomLeft < room) state.output.append(header.subarray(SHOWN + roomLeft, SHOWN + room).reverse());
    state.cycle += time * (fuel - outcome.fuel);
    ({ pc: state.pc, br: state.br, dir: state.dir } = turned(outcome.at, time));
    if (counts) this.#takeCounts(translations, counts);
    return outcome;
  }

  #admit(hosted: HostedRun): void {
    const { memory, registers } = hosted.state;
    if (this.resident !== memory) {
      this.resident?.moveTo(undefined);
      memory.moveTo(this.#frames);
      this.resident = memory;
    }
    memory.mayHaveTags ||= hosted.checks !== undefined;
    this.#hosted = hosted;
    this.#registers.set(registers);
  }

  #runFunctions(
    hosted: HostedRun,
    translations: Translations,
    first: EntryPoint,
    given: number,
  ): Outcome & { at: Place; fuel: number } {
    const header = this.#header;
    const wordOf = ({ slot, offset }: ExitWord): number =>
      slot === 0 ? offset : (header[EXIT + slot]! + offset) | 0;
    for (let entry = first, before = given; ;) {
      let fuel = entry.owner.run(before, STACK_BYTES, entry.number);
      let at = returnOf(entry.owner.start);
      let exited: TranslatedFunction | undefined;
      if (fuel === EXITED) {
        const { exit, owner } = translations.exits[header[EXIT]!]!;
        for (const word of exit.registers) header[word.register] = wordOf(word);
        [fuel, at] = [wordOf(exit.fuel), exit.at];
        exited = fuel > translations.overrun ? owner : undefined;
        if (wordOf(exit.isChecked) !== 0) return { at, fuel, isChecked: true, exited };
      }
      if (fuel === before || fuel <= 0) return { at, fuel, isChecked: false, exited };
      const landing = this.#leapBack(hosted, at);
      if (landing) [at, fuel] = [landing, fuel - 1];
      const next = translations.entryAt(at);
      if (!next) return { at, fuel, isChecked: false, exited };
      if (!translations.admits(next, this.#registers))
        return { at, fuel, isChecked: false, exited: next.owner };
      entry = next;
      before = fuel;
    }
  }

  /** Executes the `SWAPBR` that ends a routine, so that a deep recursion can unwind without the interpreter. */
  #leapBack({ state, time, checks, breakpoints, counts }: HostedRun, at: Place): Place | undefined {
    const instruction = instructionAt(state.image, at.pc);
    if (at.br !== 0 || instruction?.kind !== 'swap-branch') return undefined;
    const { pc } = turned(at, time);
    if (checks?.has(pc) || breakpoints.has(pc)) return undefined;
    const br = Math.imul(this.#registers[instruction.changed]!, at.dir);
    this.#registers[instruction.changed] = 0;
    if (counts) counts[at.pc]!++;
    return moved(at.pc, br, at.dir);
  }

  #takeCounts({ counters }: Translations, counts: Float64Array): void {
    const header = this.#header;
    counters.forEach((addresses, index) => {
      const amount = header[COUNTERS + index]!;
      if (amount === 0) return;
      for (const address of addresses) counts[address]! += amount;
      header[COUNTERS + index] = 0;
    });
  }

  #hasFiringProbe(at: Place): boolean {
    const { state, prober, time, checks, breakpoints } = this.#hosted!;
    const position = turned(at, time);
    copyRegisters(this.#registers, state.registers);
    if (checks && prober.checkFrom(position, this.#question)) return true;
    return prober.firstToFire(breakpoints, position) !== undefined;
  }

  #useTape(kind: 'emit' | 'read', value: number): number {
    const { state, time } = this.#hosted!;
    const result = useTape(state, kind, value, time);
    if (typeof result === 'string') return 1;
    this.#header[RESULT] = result;
    return 0;
  }
}
