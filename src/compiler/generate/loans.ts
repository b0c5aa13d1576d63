/**
 * Follows the values that are away from home. An `EXCH` leaves 0 behind, so while a word is kept in a cell,
 * the program's value for it is the word plus the cell. The debugger needs that to show no false value.
 */
import type { Cell, Op, Value } from './code.js';
import { visitTerm } from '../ir/terms.js';
import type { Local, StepOf, Target, Term } from '../ir/types.js';

export interface Word {
  /** Absent once a cell that it reads has closed. */
  readonly address?: Term;
  readonly values: ReadonlyMap<Local, Value>;
}

export type Store = Cell | Word;

export const isWord = (store: Store): store is Word => 'values' in store;

/** On the op that moves a value out, and on the one that brings it back. */
export interface Loan {
  readonly home: Store;
  readonly holder: Store;
  /** What the steps change in place of the home. */
  readonly standIn?: Local;
  /** The program does not change the value meanwhile, so the holder is free to be computed with. */
  readonly isForReading?: boolean;
  /** The holder has been computed with, and no longer has the value. */
  readonly isSpent?: boolean;
}

function wordAt(address: Term, all: ReadonlyMap<Local, Value>): Word {
  const values = new Map<Local, Value>();
  visitTerm(address, (part) => {
    if (part.kind === 'local') values.set(part.local, all.get(part.local)!);
  });
  return { address, values };
}

export function loanForReading(address: Term, holder: Cell, values: ReadonlyMap<Local, Value>): Loan {
  return { home: wordAt(address, values), holder, isForReading: true };
}

/** The code of a swap, with its loan on the op that makes the exchange. */
export function withLoan(code: Op[], step: StepOf<'swap'>, values: ReadonlyMap<Local, Value>): Op[] {
  const { left, right, lends } = step;
  if (!lends) return code;
  const storeOf = (target: Target): Store =>
    target.kind === 'local' ? values.get(target.local)!.cell : wordAt(target.address, values);
  const [from, to] = lends === 'left' ? [left, right] : [right, left];
  const [home, holder] = [storeOf(from), storeOf(to)];
  const standIn = to.kind === 'local' ? to.local : undefined;
  const isExchange = (op: Op) =>
    op.kind === 'swap' ||
    (op.kind === 'instruction' && op.mnemonic === 'EXCH' && (op.changed === home || op.changed === holder));
  return code.map((op) => (isExchange(op) ? { ...op, loan: { home, holder, standIn } } : op));
}

/** A loan has a cell on one side at least, and that tells it from the others. */
const isSame = (a: Loan, b: Loan): boolean =>
  isWord(a.holder) ? isWord(b.holder) && a.home === b.home : a.holder === b.holder;

function changes(op: Op, cell: Store): boolean {
  // An instruction that is no part of a computation is the program's own change, which the holder then has.
  if (op.kind === 'instruction')
    return op.changed === cell && op.computes === true && !(op.mnemonic === 'ADDI' && op.number === 0);
  if (op.kind === 'swap') return op.left === cell || op.right === cell;
  return op.kind === 'call' && op.args.some((each, at) => each === cell && op.procedure.changesParameter[at]);
}

function withoutCell(store: Store, closed: Cell): Store {
  const readsIt = isWord(store) && [...store.values.values()].some(({ cell }) => cell === closed);
  return readsIt ? { values: new Map() } : store;
}

function after(op: Op, loans: readonly Loan[]): readonly Loan[] {
  const moved = op.kind === 'instruction' || op.kind === 'swap' ? op.loan : undefined;
  if (moved) {
    const others = loans.filter((loan) => !isSame(loan, moved));
    return others.length < loans.length ? others : [...loans, moved];
  }
  if (loans.length === 0) return loans;
  if (op.kind !== 'close')
    return loans.map((loan) =>
      loan.isForReading && changes(op, loan.holder) ? { ...loan, isSpent: true } : loan,
    );
  return loans
    .filter(({ home, holder }) => home !== op.cell && holder !== op.cell)
    .map((loan) => ({
      ...loan,
      home: withoutCell(loan.home, op.cell),
      holder: withoutCell(loan.holder, op.cell),
    }));
}

/** Gives each point, check and call the loans that are outstanding there, the oldest first. */
export function traceLoans(code: readonly Op[]): Op[] {
  const atBranches = new Map<object, readonly Loan[]>();
  let loans: readonly Loan[] = [];
  let isReachable = true;
  return code.map((op) => {
    if (op.kind === 'branch') {
      const atPartner = atBranches.get(op.pair);
      if (atPartner && !isReachable) loans = atPartner;
      if (!atBranches.delete(op.pair)) atBranches.set(op.pair, loans);
      isReachable = op.test !== undefined || !isReachable;
      return op;
    }
    loans = after(op, loans);
    return loans.length > 0 && 'scope' in op ? { ...op, loans } : op;
  });
}
