/**
 * Compute, use, uncompute once. A computation keeps every intermediate value until its result has been
 * used, and its mirror then clears them all, so the cost is linear in the size of the expression.
 */
import type { Mnemonic } from '../../../simulator/instructions.js';
import { mayAlias } from '../ir/aliasing.js';
import { mayTouch, type Footprint } from '../ir/footprint.js';
import { givesFlag } from '../ir/ranges.js';
import { TermMap } from '../ir/term-map.js';
import { constant, visitTerm, zero } from '../ir/terms.js';
import type { Load, Local, Term } from '../ir/types.js';
import {
  addImmediate,
  addValue,
  around,
  instruction,
  onlyIf,
  open,
  valueIn,
  ZERO,
  type Cell,
  type Op,
  type Test,
  type Value,
} from './code.js';
import type { Environment } from './environment.js';
import { loanForReading } from './loans.js';

/** An `owned` cell is needed nowhere else, so it may be changed in place. */
export interface Operand extends Value {
  readonly owned: boolean;
}

export const owned = (cell: Cell): Operand => ({ cell, offset: 0, owned: true });

/** What runs between the computation and its mirror. */
export interface Surroundings {
  /** Terms that other computations evaluate. */
  readonly terms?: readonly Term[];
  readonly body?: Footprint;
  /** The caller marks the body with `Naming`s. */
  readonly isNamed?: boolean;
  /** A computation that is still in force, and has its cells. */
  readonly outer?: Computation;
}

/** With more loads than this left to come, a word is copied without comparing it with them all. */
const MAX_LOADS_COMPARED = 64;

/** A repeat of such a term is computed once. Selection takes tests and offsets apart, so those are not. */
function isShareable(term: Term): boolean {
  if (term.kind !== 'binary') return term.kind === 'load';
  const { operator, right } = term;
  return !givesFlag(operator) && operator !== 'guards' && !(operator === '+' && right.kind === 'constant');
}

export class Computation {
  readonly code: Op[] = [];
  readonly temporaries = new Set<Cell>();
  readonly #surroundings: Surroundings;
  readonly #reads = new Map<Cell, number>();
  readonly #occurrences = new TermMap<{ count: number }>();
  readonly #computed = new TermMap<Operand>();
  readonly #loadsToCome: Load[] = [];
  /** The term that new cells are for. */
  #subject: Term = zero;

  constructor(
    readonly environment: Environment,
    terms: readonly Term[],
    surroundings: Surroundings = {},
  ) {
    this.#surroundings = surroundings;
    const seen = new TermMap<true>();
    for (const term of terms) this.#expect(term, seen);
    for (const term of surroundings.terms ?? []) visitTerm(term, (part) => this.#note(part));
  }

  /** Notes each evaluation to come. It may expect a repeat that turns out to be shared, but never misses one. */
  #expect(term: Term, seen: TermMap<true>): void {
    if (isShareable(term)) {
      const occurrences = this.#occurrences.get(term);
      if (occurrences) occurrences.count++;
      else this.#occurrences.set(term, { count: 1 });
      if (seen.get(term)) return;
      seen.set(term, true);
    }
    this.#note(term);
    if (term.kind === 'load') this.#expect(term.address, seen);
    if (term.kind !== 'binary') return;
    const { operator, left, right } = term;
    const skips = operator === '&&' || operator === '||' || operator === 'guards';
    const before = seen.size;
    this.#expect(left, seen);
    this.#expect(right, seen);
    if (skips) seen.shrinkTo(before);
  }

  #note(term: Term): void {
    if (term.kind === 'load') this.#loadsToCome.push(term);
    if (term.kind !== 'local') return;
    const { cell } = this.environment.values.get(term.local)!;
    this.#reads.set(cell, (this.#reads.get(cell) ?? 0) + 1);
  }

  /** Such a term must be computed whole, through `once`. */
  isShared(term: Term): boolean {
    return (this.#occurrences.get(term)?.count ?? 0) > 1;
  }

  /** The operand that `compute` gives for the term, now or earlier. */
  once(term: Term, compute: () => Operand): Operand {
    if (!this.isShared(term)) return this.about(term, compute);
    let operand = this.#computed.get(term);
    if (!operand) this.#computed.set(term, (operand = { ...this.about(term, compute), owned: false }));
    return operand;
  }

  /** Gives the cells that `work` makes to this term. */
  about<Result>(term: Term, work: () => Result): Result {
    const outer = this.#subject;
    this.#subject = term;
    const result = work();
    this.#subject = outer;
    return result;
  }

  /** The code that `work` adds, which is taken out again. */
  detach(work: () => void): Op[] {
    const start = this.code.length;
    work();
    return this.code.splice(start);
  }

  /** What `work` computes may be skipped or uncomputed, and so cannot be shared with what follows. */
  forgetting<Result>(work: () => Result): Result {
    const { size } = this.#computed;
    const result = work();
    this.#computed.shrinkTo(size);
    return result;
  }

  add(...ops: readonly Op[]): void {
    this.addAll(ops);
  }

  addAll(ops: readonly Op[]): void {
    for (const op of ops)
      this.code.push(op.kind === 'instruction' || op.kind === 'call' ? { ...op, computes: true } : op);
  }

  around(action: readonly Op[]): Op[] {
    return around(this.code, action);
  }

  #has(cell: Cell): boolean {
    const { outer } = this.#surroundings;
    return this.temporaries.has(cell) || (outer !== undefined && outer.#has(cell));
  }

  /** A cell that nothing in this computation has yet, and that is not open. */
  spare(): Cell {
    const { body, isNamed } = this.#surroundings;
    // Checks and points may read what lasts through a body.
    if (body && !isNamed) return { name: 'held' };
    const { temporaries, held } = this.environment;
    let cells = temporaries.get(this.#subject);
    if (!cells) temporaries.set(this.#subject, (cells = []));
    const cell = cells.find((each) => !this.#has(each) && !held.has(each));
    return cell ?? cells[cells.push({ name: 'temporary', isTemporary: true }) - 1]!;
  }

  /** A new cell, which stays open until the mirror. */
  fresh(): Cell {
    const cell = this.spare();
    this.temporaries.add(cell);
    this.code.push(open(cell));
    return cell;
  }

  /** A new cell that holds the result of an instruction. */
  derive(mnemonic: Mnemonic, values: readonly Value[], number?: number): Cell {
    const sources = this.sources(...values);
    const cell = this.fresh();
    this.add(instruction(mnemonic, cell, sources, number));
    return cell;
  }

  local(local: Local): Operand {
    const value = this.environment.values.get(local)!;
    const isFree = !this.#surroundings.body && value.cell !== ZERO && this.#reads.get(value.cell) === 1;
    return { ...value, owned: isFree };
  }

  /** Takes the word out of memory if nothing else can want it meanwhile, and copies it otherwise. */
  fetch(word: Load, address: Value): Operand {
    const at = this.#loadsToCome.indexOf(word);
    if (at >= 0) this.#loadsToCome.splice(at, 1);
    const { body } = this.#surroundings;
    const isWanted =
      this.#loadsToCome.length > MAX_LOADS_COMPARED ||
      this.#loadsToCome.some((other) => mayAlias(word, other)) ||
      (body !== undefined && mayTouch(body, word));
    return owned(this.exchange(word, address, isWanted ? 'copy' : 'take'));
  }

  exchange(word: Load, address: Value, use: 'take' | 'store' | 'copy'): Cell {
    const sources = this.sources(address);
    const cell = this.about(word, () => this.fresh());
    const loan = use === 'copy' ? undefined : loanForReading(word.address, cell, this.environment.values);
    this.add(instruction(loan ? 'EXCH' : 'XOR', cell, sources, undefined, { memory: { word, use }, loan }));
    return cell;
  }

  copy(value: Value): Cell {
    const cell = value.cell === ZERO ? this.about(constant(value.offset), () => this.fresh()) : this.fresh();
    this.add(addValue(cell, 1, value));
    return cell;
  }

  /** A cell that holds exactly the value, and may be changed. */
  own(operand: Operand): Cell {
    if (!operand.owned) return this.copy(operand);
    if (operand.offset !== 0) this.add(addImmediate(operand.cell, operand.offset, operand.data));
    return operand.cell;
  }

  /** The values as one instruction can read them: a register cannot have two offsets, nor `$0` any. */
  sources(...values: readonly Value[]): Value[] {
    return values.map((value, index) => {
      if (value.cell === ZERO) {
        if (value.offset === 0) return value;
        return this.environment.pool?.valueFor(value.offset, value.data) ?? valueIn(this.copy(value));
      }
      const [first = value] = values;
      return index > 0 && first.cell === value.cell && first.offset !== value.offset
        ? valueIn(this.copy(value))
        : value;
    });
  }

  /** The operands in cells of their own, for a call that gives each back as it was or is meant to change it. */
  arguments(operands: readonly Operand[]): Value[] {
    const values: Value[] = [];
    for (const operand of operands) {
      const isReady = operand.cell !== ZERO && values.every(({ cell }) => cell !== operand.cell);
      values.push(isReady ? operand : valueIn(this.copy(operand)));
    }
    return values;
  }

  /** Runs the code that `compute` adds only if the test holds. Its temporaries stay 0 otherwise. */
  onlyIf(test: Test, compute: () => void): void {
    const inner = this.forgetting(() => this.detach(compute));
    const isOpen = new Set<Cell>();
    for (const op of inner) {
      if (op.kind === 'open') isOpen.add(op.cell);
      else if (op.kind === 'close') isOpen.delete(op.cell);
    }
    const lasts = (op: Op) => (op.kind === 'open' || op.kind === 'close') && isOpen.has(op.cell);
    for (const cell of isOpen) this.code.push(open(cell));
    for (const op of onlyIf(test, inner)) if (!lasts(op)) this.code.push(op);
  }
}
