import type { Image } from './image.js';
import { REGISTER_COUNT } from './instructions.js';
import { TAPE_LIMIT } from './limits.js';
import { Memory } from './memory.js';
import type { ImagePages } from './pages.js';
import type { Direction } from './probe.js';
import type { FaultCode } from './stop.js';
import { Tape } from './tape.js';

/** The interpreter's slots are the registers, and then this one, which is always 0. */
export const ZERO_SLOT = REGISTER_COUNT;

/** All that the engines change. It is always as forward time has it. */
export interface State {
  readonly image: Image;
  cycle: number;
  pc: number;
  br: number;
  dir: Direction;
  readonly slots: Int32Array;
  readonly registers: Int32Array;
  readonly memory: Memory;
  readonly input: ArrayLike<number>;
  inputPosition: number;
  readonly output: Tape;
  readonly garbage: Tape;
}

export function loadState(pages: ImagePages, input: ArrayLike<number>): State {
  const { image } = pages;
  const slots = new Int32Array(ZERO_SLOT + 1);
  return {
    image,
    cycle: 0,
    pc: image.start,
    br: 0,
    dir: 1,
    slots,
    registers: slots.subarray(0, REGISTER_COUNT),
    memory: new Memory(pages),
    input,
    inputPosition: 0,
    output: new Tape(TAPE_LIMIT),
    garbage: new Tape(TAPE_LIMIT),
  };
}

/** For so few words, a loop is quicker than `set`. */
export function copyRegisters(from: Int32Array, to: Int32Array): void {
  for (let index = 0; index < REGISTER_COUNT; index++) to[index] = from[index]!;
}

export type TapeKind = 'show' | 'emit' | 'read';

/** Does or undoes a tape instruction on a register's value. Gives the new value, or a fault's code. */
export function useTape(state: State, kind: TapeKind, value: number, time: Direction): number | FaultCode {
  if (kind === 'read') {
    const position = time > 0 ? state.inputPosition : state.inputPosition - 1;
    if (position < 0 || position >= state.input.length) return 'input-exhausted';
    state.inputPosition += time;
    return value ^ state.input[position]!;
  }
  const tape = kind === 'show' ? state.output : state.garbage;
  if (time < 0) {
    const word = tape.pop();
    return kind === 'show' ? value : word;
  }
  if (tape.room === 0) return 'memory-limit';
  tape.push(value);
  return kind === 'show' ? value : 0;
}
