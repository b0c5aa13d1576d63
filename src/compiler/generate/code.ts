/** Machine code over any number of virtual registers, called cells. */
import type { Mnemonic } from '../../../simulator/instructions.js';
import type { Origin, Point } from '../../model/debug-info.js';
import type { Loan } from './loans.js';
import type { Local, Procedure, StepOf, Steps } from '../ir/types.js';
import type { StaticData, Variable } from '../../model/tree.js';

/** A cell is 0 whenever it is not open. Its identity is the object's. */
export interface Cell {
  readonly name: string;
  /** The variable whose value or address it holds. */
  readonly source?: Variable;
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
      readonly loan?: Loan;
    }
  /** Branches with one `pair` are partners, two by two in order. The same cells are open at both. */
  | { readonly kind: 'branch'; readonly pair: object; readonly test?: Test }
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

export type OpOf<Kind extends Op['kind']> = Op & { kind: Kind };

export const open = (cell: Cell): Op => ({ kind: 'open', cell });

export const close = (cell: Cell): Op => ({ kind: 'close', cell });

export function instruction(
  mnemonic: Mnemonic,
  changed: Cell,
  sources: readonly Value[] = [],
  number?: number,
): Op {
  return { kind: 'instruction', mnemonic, changed, sources, number };
}

export function addImmediate(changed: Cell, number: number, data?: StaticData): Op {
  return { kind: 'instruction', mnemonic: 'ADDI', changed, sources: [], number: number | 0, data };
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

/** The branch to put on both sides of code that runs only if the test holds, and leaves it holding. */
export const skipUnless = (test: Test): Op => ({ kind: 'branch', pair: {}, test: opposite(test) });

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
  return op.mnemonic === 'ADDI'
    ? { ...op, number: -op.number! | 0 }
    : { ...op, mnemonic: inverseMnemonic(op.mnemonic) };
}

/** The code that uncomputes an expression's code. */
export const mirror = (code: readonly Op[]): Op[] => code.map(mirrorOp).reverse();
