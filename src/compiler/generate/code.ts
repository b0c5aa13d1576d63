/** Machine code over any number of virtual registers, called cells. */
import type { Mnemonic } from '../../../simulator/instructions.js';
import type { Origin, Point } from '../../model/debug-info.js';
import type { StaticData, Variable } from '../../model/tree.js';
import type { Load, Local, Procedure, StepOf, Steps } from '../ir/types.js';
import type { Loan } from './loans.js';

/** A cell is 0 whenever it is not open. Its identity is the object's. */
export interface Cell {
  readonly name: string;
  /** The variable whose value or address it holds. */
  readonly source?: Variable;
  /** It holds part of a computation. No local stands for it, except between two `Naming`s. */
  readonly isTemporary?: boolean;
  /** It stays 0, and is read with an offset. So it needs a register but never a slot. */
  readonly isConstant?: boolean;
}

export const cellFor = ({ name, source }: Local): Cell => ({ name, source });

/** Register `$0`, which is never changed. */
export const ZERO: Cell = { name: 'zero' };

/** A cell's contents plus a constant. The allocator adds the constant only where it must. */
export interface Value {
  readonly cell: Cell;
  readonly offset: number;
  /** Lets the assembly name the offset. */
  readonly data?: StaticData;
}

export const valueIn = (cell: Cell): Value => ({ cell, offset: 0 });

export const moved = (value: Value, by: number): Value => ({ ...value, offset: (value.offset + by) | 0 });

export type Sign = 1 | -1;

/** A cell that a computation has borrowed: the program's value is what it holds, plus or minus what `by` holds. */
export interface Displacement {
  readonly cell: Cell;
  readonly operator: '+' | '-';
  readonly by: Value;
}

export type Comparison = 'BEQ' | 'BNE' | 'BLTZ' | 'BGEZ' | 'BGTZ' | 'BLEZ';

export interface Test {
  readonly mnemonic: Comparison;
  readonly sources: readonly Value[];
}

/** Branches with one pair are partners, two by two in order. The same cells are open at both. */
export interface Pair {
  /** The second branch jumps back to the first. */
  isLoop?: boolean;
}

/** The program's variables that are in scope, innermost first. */
export interface Scope {
  readonly local: Local;
  readonly value: Value;
  readonly inlined: Origin['inlined'];
  readonly outer: Scope | undefined;
}

export interface Spot {
  readonly origin: Origin;
  readonly scope: Scope | undefined;
  readonly loans?: readonly Loan[];
  readonly displaced?: readonly Displacement[];
}

/**
 * What an instruction does to a word. `take` and `store` are `EXCH`s; with the first, the word will come back
 * as it was. `copy` xors the word at its source into the cell, and stands for three instructions.
 */
export interface WordUse {
  readonly word: Load;
  readonly use: 'take' | 'store' | 'copy';
}

export type Op =
  | { readonly kind: 'open' | 'close'; readonly cell: Cell }
  | {
      readonly kind: 'instruction';
      readonly mnemonic: Mnemonic;
      readonly changed?: Cell;
      readonly sources: readonly Value[];
      readonly number?: number;
      readonly data?: StaticData;
      readonly memory?: WordUse;
      readonly loan?: Loan;
      /** It belongs to a computation, which its mirror undoes, and is no change that the program makes. */
      readonly computes?: boolean;
    }
  | { readonly kind: 'branch'; readonly pair: Pair; readonly test?: Test }
  | { readonly kind: 'swap'; readonly left: Cell; readonly right: Cell; readonly loan?: Loan }
  | (Spot & {
      readonly kind: 'call';
      readonly procedure: Procedure;
      readonly args: readonly Cell[];
      /** What is added to each cell to make the argument. Only an unchanged parameter has any. */
      readonly offsets?: readonly number[];
      readonly reversed: boolean;
      /** A guess at how often it runs. */
      readonly weight: number;
      readonly computes?: boolean;
    })
  | (Spot & {
      readonly kind: 'check';
      readonly step: StepOf<'check'>;
      readonly values: ReadonlyMap<Local, Value>;
    })
  | (Spot & {
      readonly kind: 'point';
      readonly point: Point['kind'];
      readonly forward: boolean;
      /** The steps of the statement that it is in. */
      readonly statement: Steps;
    });

/** From here on, or up to here, a local stands for a temporary. Only `cancel.ts` sees these. */
export interface Naming {
  readonly kind: 'name' | 'unname';
  readonly cell: Cell;
}

export const isOp = (op: Op | Naming): op is Op => op.kind !== 'name' && op.kind !== 'unname';

export type OpOf<Kind extends Op['kind']> = Op & { kind: Kind };

type Instruction = OpOf<'instruction'>;

export const open = (cell: Cell): Op => ({ kind: 'open', cell });

export const close = (cell: Cell): Op => ({ kind: 'close', cell });

export const branch = (pair: Pair, test?: Test): OpOf<'branch'> => ({ kind: 'branch', pair, test });

const PLAIN = {};

/** Every instruction gets the same fields, which keeps the passes over them fast. */
export function instruction(
  mnemonic: Mnemonic,
  changed: Cell | undefined,
  sources: readonly Value[] = [],
  number?: number,
  { data, memory, loan, computes }: Partial<Instruction> = PLAIN,
): Instruction {
  return { kind: 'instruction', mnemonic, changed, sources, number, data, memory, loan, computes };
}

/** An instruction on whole cells. */
export const apply = (mnemonic: Mnemonic, changed: Cell, source?: Cell, number?: number): Instruction =>
  instruction(mnemonic, changed, source ? [valueIn(source)] : [], number);

export const addImmediate = (changed: Cell, number: number, data?: StaticData): Instruction =>
  instruction('ADDI', changed, [], number | 0, { data });

export function addValue(changed: Cell, sign: Sign, value: Value): Instruction {
  if (value.cell === ZERO) return addImmediate(changed, sign * value.offset, value.data);
  return instruction(sign > 0 ? 'ADD' : 'SUB', changed, [value]);
}

const oppositeTests: Record<Comparison, Comparison> = {
  BEQ: 'BNE',
  BNE: 'BEQ',
  BLTZ: 'BGEZ',
  BGEZ: 'BLTZ',
  BGTZ: 'BLEZ',
  BLEZ: 'BGTZ',
};

export const opposite = (test: Test): Test => ({ ...test, mnemonic: oppositeTests[test.mnemonic] });

export const isNonZero = (value: Value): Test => ({ mnemonic: 'BNE', sources: [value, valueIn(ZERO)] });

/** Code that runs only if the test holds. `after` must hold at its end, and not where it is skipped. */
export function onlyIf(test: Test, code: readonly Op[], after = test): Op[] {
  const pair = {};
  return [branch(pair, opposite(test)), ...code, branch(pair, opposite(after))];
}

const inverseMnemonics: Partial<Record<Mnemonic, Mnemonic>> = {
  ADD: 'SUB',
  SUB: 'ADD',
  RL: 'RR',
  RR: 'RL',
  RLV: 'RRV',
  RRV: 'RLV',
};

export const inverseMnemonic = (mnemonic: Mnemonic): Mnemonic => inverseMnemonics[mnemonic] ?? mnemonic;

function mirrorOp(op: Op): Op {
  if (op.kind === 'open') return close(op.cell);
  if (op.kind === 'close') return open(op.cell);
  if (op.kind === 'call') return { ...op, reversed: !op.reversed };
  if (op.kind !== 'instruction') return op;
  const number = op.mnemonic === 'ADDI' ? -op.number! | 0 : op.number;
  return instruction(inverseMnemonic(op.mnemonic), op.changed, op.sources, number, op);
}

/** The code that undoes some code. */
export const mirror = (code: readonly Op[]): Op[] => code.map(mirrorOp).reverse();

export const around = (setup: readonly Op[], action: readonly Op[]): Op[] =>
  setup.concat(action, mirror(setup));
