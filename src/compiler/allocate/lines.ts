/** Code over real registers, before it has addresses. */
import type { Mnemonic } from '../../../simulator/instructions.js';
import type { Cell, Displacement, OpOf } from '../generate/code.js';
import type { Procedure } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';

/** The first register that can hold a cell. */
export const FIRST_FREE = 2;

/**
 * Where the cells are at one spot. A register holds its cell's value plus its bias, and the stack
 * pointer the frame's base plus its bias. An open cell in no register is in its slot.
 */
export interface Placement {
  readonly holders: readonly (Cell | undefined)[];
  readonly biases: readonly number[];
  readonly displaced?: readonly Displacement[];
}

export interface Signature {
  readonly link: number;
  readonly parameters: readonly number[];
  /** A bit for each register that it changes or needs to be 0, its parameters included. */
  readonly clobbers: number;
  readonly usesStack: boolean;
}

export interface InstructionLine {
  readonly kind: 'instruction';
  readonly mnemonic: Mnemonic;
  readonly changed?: number;
  readonly sources: readonly number[];
  readonly number?: number;
  /** The number is this data's address, or its negation. */
  readonly data?: StaticData;
}

export interface BranchLine {
  readonly kind: 'branch';
  readonly mnemonic: Mnemonic;
  readonly sources: readonly number[];
  readonly pair: object;
}

export type Line =
  | InstructionLine
  | BranchLine
  | {
      readonly kind: 'call';
      readonly op: OpOf<'call'>;
      readonly placement: Placement;
      readonly recursive: boolean;
    }
  | { readonly kind: 'mark'; readonly op: OpOf<'check' | 'point'>; readonly placement: Placement };

/** What stays true throughout one procedure. */
export interface Layout {
  readonly procedure: Procedure;
  readonly signature: Signature;
  /** The cell that holds the call's address minus the entry's. */
  readonly link: Cell;
  readonly parameters: readonly Cell[];
  /** Slot `n` is the word at the frame's base minus `n + 1`. */
  readonly slots: ReadonlyMap<Cell, number>;
}

export interface Allocated {
  readonly layout: Layout;
  readonly lines: readonly Line[];
}
