import type { Instruction } from './instructions.js';
import type { Checks } from './probe.js';

/** A program as it is loaded at address 0. Machines never change it, so many may share one. */
export interface Image {
  /** The number of addresses that it fills. */
  readonly size: number;
  readonly start: number;
  readonly labels: ReadonlyMap<string, number>;
  /** The instruction at each address, or `undefined` where there is data. */
  readonly code: readonly (Instruction | undefined)[];
  /** The word at each address, or 0 where there is an instruction. */
  readonly data: Int32Array;
  readonly checks?: Checks;
}

export function instructionAt(image: Image, address: number): Instruction | undefined {
  return address >= 0 && address < image.size ? image.code[address] : undefined;
}

export function instructionCount(image: Image): number {
  return image.code.reduce((count, instruction) => (instruction ? count + 1 : count), 0);
}
