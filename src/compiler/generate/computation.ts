/**
 * Compute, use, uncompute once. A computation keeps every intermediate value until its result has been
 * used, and its mirror then clears them all, so the cost is linear in the size of the expression.
 */
import { loanForReading } from './loans.js';
import { mayAlias } from '../ir/aliasing.js';
import { mayTouch, type Footprint } from '../ir/footprint.js';
import { localTerm, visitTerm } from '../ir/terms.js';
import type { Load, Local, Term } from '../ir/types.js';
import {
  addImmediate,
  instruction,
  mirror,
  open,
  skipUnless,
  valueIn,
  ZERO,
  type Cell,
  type Op,
  type Test,
  type Value,
} from './code.js';
import type { Environment } from './environment.js';

/** An `owned` cell is needed nowhere else, so it may be changed in place. */
export interface Operand extends Value {
  readonly owned: boolean;
}

/** What runs between the computation and its mirror. */
export interface Surroundings {
  /** Terms that other computations evaluate. */
  readonly terms?: readonly Term[];
  readonly body?: Footprint;
}

/** With more loads than this left to come, a word is copied without comparing it with them all. */
const MAX_LOADS_COMPARED = 64;

export class Computation {
  readonly code: Op[] = [];
  readonly temporaries = new Set<Cell>();
  readonly #reads = new Map<Cell, number>();
  readonly #loadsToCome: Load[] = [];
  readonly #body: Footprint | undefined;

  constructor(
    readonly environment: Environment,
    terms: readonly Term[],
    { terms: later = [], body }: Surroundings = {},
  ) {
    this.#body = body;
    for (const term of [...terms, ...later]) {
      visitTerm(term, (part) => {
        if (part.kind === 'load') this.#loadsToCome.push(part);
        if (part.kind !== 'local') return;
        const { cell } = environment.values.get(part.local)!;
        this.#reads.set(cell, (this.#reads.get(cell) ?? 0) + 1);
      });
    }
  }

  add(ops: readonly Op[]): void {
    for (const op of ops) this.code.push(op);
  }

  around(action: readonly Op[]): Op[] {
    return [...this.code, ...action, ...mirror(this.code)];
  }

  /** A new cell, which stays open until the mirror. */
  fresh(): Cell {
    const cell = { name: 'temporary' };
    this.temporaries.add(cell);
    this.code.push(open(cell));
    return cell;
  }

  local(local: Local): Operand {
    const value = this.environment.values.get(local)!;
    return { ...value, owned: !this.#body && value.cell !== ZERO && this.#reads.get(value.cell) === 1 };
  }

  /** A term for a value that is going to be read more than once. */
  share(value: Value): Term {
    const local = { name: 'shared' };
    this.#reads.delete(value.cell);
    this.environment.values.set(local, value);
    return localTerm(local);
  }

  /** Takes the word out of memory if nothing else can want it meanwhile, and copies it otherwise. */
  fetch(word: Load, address: Value): Operand {
    const at = this.#loadsToCome.indexOf(word);
    if (at >= 0) this.#loadsToCome.splice(at, 1);
    const isWanted =
      this.#loadsToCome.length > MAX_LOADS_COMPARED ||
      this.#loadsToCome.some((other) => mayAlias(word, other)) ||
      (this.#body !== undefined && mayTouch(this.#body, word));
    const sources = this.sources(address);
    const cell = this.fresh();
    if (isWanted) {
      const carrier = { name: 'carrier' };
      const take = [open(carrier), instruction('EXCH', carrier, sources)];
      this.add([...take, instruction('XOR', cell, [valueIn(carrier)]), ...mirror(take)]);
    } else {
      const loan = loanForReading(word.address, cell, this.environment.values);
      this.code.push({ kind: 'instruction', mnemonic: 'EXCH', changed: cell, sources, loan });
    }
    return { cell, offset: 0, owned: true };
  }

  copy(value: Value): Cell {
    const cell = this.fresh();
    this.code.push(
      value.cell === ZERO ? addImmediate(cell, value.offset, value.data) : instruction('ADD', cell, [value]),
    );
    return cell;
  }

  /** A cell that holds exactly the value, and may be changed. */
  own(operand: Operand): Cell {
    if (!operand.owned) return this.copy(operand);
    this.code.push(addImmediate(operand.cell, operand.offset, operand.data));
    return operand.cell;
  }

  /** The values as one instruction can read them: a register cannot have two offsets, nor `$0` any. */
  sources(...values: readonly Value[]): Value[] {
    return values.map((value, index) => {
      if (value.cell === ZERO) {
        if (value.offset === 0) return value;
        return valueIn(this.environment.pool?.cellFor(value.offset, value.data) ?? this.copy(value));
      }
      const [first = value] = values;
      return index > 0 && first.cell === value.cell && first.offset !== value.offset
        ? valueIn(this.copy(value))
        : value;
    });
  }

  /** The operands in cells of their own, for a call that gives each back as it was or is meant to change it. */
  argumentCells(operands: readonly Operand[]): Cell[] {
    const cells: Cell[] = [];
    for (const operand of operands) {
      const isReady = operand.offset === 0 && operand.cell !== ZERO && !cells.includes(operand.cell);
      cells.push(isReady ? operand.cell : this.own(operand));
    }
    return cells;
  }

  /** Runs the code that `compute` adds only if the test holds. Its temporaries stay 0 otherwise. */
  onlyIf(test: Test, compute: () => void): void {
    const start = this.code.length;
    compute();
    const inner = this.code.splice(start);
    const isKept = (op: Op) => op.kind === 'open' && this.temporaries.has(op.cell);
    const branch = skipUnless(test);
    this.add([...inner.filter(isKept), branch, ...inner.filter((op) => !isKept(op)), branch]);
  }
}
