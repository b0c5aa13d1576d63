import { operators, type Monitor } from '../formula.js';
import type { Firing } from '../probe-set.js';
import type { Direction } from '../probe.js';
import { useTape, type State, type TapeKind } from '../state.js';
import { FUEL, type ExitCause, type Job } from './graph.js';
import { COUNTERS, RESERVE, RESULT, ROOM, SHOWN, SHOWN_WORDS, WINDOW, type Import } from './layout.js';
import { turned } from './place.js';
import type { Trail } from './statements.js';
import { translate, type Translation } from './translate.js';

const WORDS_PER_WASM_PAGE = 1 << 14;

/** A window that grows makes all translated code useless, so it starts with room to spare. */
const WINDOW_MARGIN = 1 << 16;

const computations = Object.values(operators);

const [DONE, REFUSED] = [0, 1];

export interface Region extends Omit<Translation, 'bytes'> {
  readonly run: () => number;
  readonly time: Direction;
  /** It is good only while this is the memory's window. */
  readonly window: Int32Array;
}

export interface Outcome {
  readonly cause: ExitCause;
  /** Whether the checks on the state that it stopped in have been made. Those before it all have. */
  readonly checked: boolean;
  readonly violation: Firing | undefined;
}

function addToCounts(counts: Float64Array, trail: Trail, amount: number): void {
  for (let step = trail; step; step = step.older) counts[step.address]! += amount;
}

/** Joins translated code to a machine's state. From now on, the memory's window lies in WebAssembly memory. */
export class Host {
  readonly #state: State;
  readonly #functions: Record<Import, (first: number, second: number, third: number) => number>;
  #memory: WebAssembly.Memory | undefined;
  #header = new Int32Array(0);

  constructor(state: State, monitor: Monitor | undefined) {
    this.#state = state;
    const tape = (kind: TapeKind, value: number, time: number): number =>
      this.#answer(useTape(state, kind, value, time as Direction));
    this.#functions = {
      ask: monitor ?? (() => 0),
      load: (address) => state.memory.read(address),
      compute: (a, b, operator) => computations[operator]!(a, b),
      tag: (address) => state.memory.readTag(address),
      'set-tag': (address, value) => (state.memory.writeTag(address, value), 0),
      exchange: (value, address) => this.#answer(this.#exchange(value, address)),
      emit: (value, _, time) => tape('emit', value, time),
      read: (value, _, time) => tape('read', value, time),
    };
    state.memory.moveTo((words) => this.#allocate(words), WINDOW_MARGIN);
  }

  /** False where there is no WebAssembly, or no address space for it. The interpreter must then do it all. */
  get isAvailable(): boolean {
    return this.#memory !== undefined;
  }

  compile(job: Omit<Job, 'image' | 'below' | 'windowWords'>): Region | undefined {
    const { image, memory } = this.#state;
    const translated = translate({
      ...job,
      image,
      below: memory.below,
      windowWords: memory.window.length,
    });
    if (!translated) return undefined;
    const { bytes, ...translation } = translated;
    const host = { ...this.#functions, memory: this.#memory! };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host });
    return { ...translation, run: exports.run as () => number, time: job.time, window: memory.window };
  }

  /** Runs a region from its entry, which is where the machine must be. */
  run(region: Region, fuel: number, counts: Float64Array | undefined, reserve = 0): Outcome {
    const state = this.#state;
    const { registers } = state;
    const header = this.#header;
    header.set(registers);
    header[FUEL] = fuel;
    header[RESERVE] = reserve;
    const room = Math.min(SHOWN_WORDS, state.output.room);
    header[ROOM] = room;

    const { at, cause, checked, violation, trail } = region.exits[region.run()]!;

    for (let index = 0; index < registers.length; index++) registers[index] = header[index]!;
    const roomLeft = header[ROOM]!;
    if (roomLeft > room) state.output.drop(roomLeft - room);
    if (roomLeft < room) state.output.append(header.subarray(SHOWN + roomLeft, SHOWN + room).reverse());
    state.cycle += region.time * (fuel - header[FUEL]);
    ({ pc: state.pc, br: state.br, dir: state.dir } = turned(at, region.time));
    if (counts) {
      addToCounts(counts, trail, 1);
      region.counters.forEach((counted, index) => {
        const amount = header[COUNTERS + index]!;
        if (amount !== 0) addToCounts(counts, counted, amount);
        header[COUNTERS + index] = 0;
      });
    }
    return { cause, checked, violation: violation && { index: violation.index, result: header[RESULT]! } };
  }

  #answer(result: number | string): number {
    if (typeof result === 'string') return REFUSED;
    this.#header[RESULT] = result;
    return DONE;
  }

  #exchange(value: number, address: number): number | string {
    const { memory } = this.#state;
    if (memory.wouldGrow(address)) return 'the window must not move under running code';
    const word = memory.read(address);
    return memory.write(address, value) ?? word;
  }

  #allocate(words: number): Int32Array {
    try {
      const pages = Math.ceil((WINDOW + words) / WORDS_PER_WASM_PAGE);
      this.#memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    } catch {
      this.#memory = undefined;
      return new Int32Array(words);
    }
    this.#header = new Int32Array(this.#memory.buffer, 0, WINDOW);
    return new Int32Array(this.#memory.buffer, 4 * WINDOW, words);
  }
}
