import { lookUp, type StepTable } from '../../formula.js';
import type { Operation } from '../../operations.js';

/** The operations that are written in terms of others. */
export type Derived =
  | '!='
  | '<='
  | '>'
  | '>='
  | 'unsigned<='
  | 'unsigned>'
  | 'unsigned>='
  | 'nor'
  | 'rotr'
  | 'floor/'
  | 'floor%'
  | '+overflows'
  | '-overflows'
  | '*overflows'
  | '<<overflows';

export type Primitive = Exclude<Operation, Derived>;

/**
 * A word that is known only by how it is computed. Equal computations are one object, so `===` proves two
 * words equal. An `opaque` one comes from outside: a load, or a register where paths meet.
 */
export interface Value {
  readonly id: number;
  readonly op: Primitive | 'constant' | 'opaque' | 'select' | 'lazy-select' | 'ones' | 'lookup';
  /** Two for a primitive, one for `ones` and `lookup`; for a select, the condition, the value if it is not 0, and the value if it is. */
  readonly operands: readonly Value[];
  /** A constant's value, or the index of a `lookup`'s table. Otherwise 0. */
  readonly number: number;
  /** Every value is `base + offset`. A constant has no base. */
  readonly base: Value | undefined;
  readonly offset: number;
  /** The next older value that has the same hash. */
  readonly sameHash: Value | undefined;
  /** Whether some path has a fact about it. Most have none, which saves the search. */
  isInFact: boolean;
}

export const isConstant = (value: Value): boolean => value.base === undefined;

export const isNumber = (value: Value, number: number): boolean =>
  value.base === undefined && value.number === number;

export const leftOf = (value: Value): Value => value.operands[0]!;

export const rightOf = (value: Value): Value => value.operands[1]!;

const NONE: readonly Value[] = [];

/** Makes values as they are asked for, with no simplification. */
export class ValueTable {
  readonly tables: StepTable[] = [];
  #count = 0;
  readonly #byHash = new Map<number, Value>();
  readonly #constants = new Map<number, Value>();

  /** Every value's `id` is less than this. */
  get size(): number {
    return this.#count;
  }

  constant(number: number): Value {
    let value = this.#constants.get(number | 0);
    if (!value)
      this.#constants.set(number | 0, (value = this.#create('constant', NONE, number | 0, undefined)));
    return value;
  }

  opaque(): Value {
    return this.#create('opaque', NONE, 0, undefined);
  }

  /** The number of bits that are set. */
  countOnes(value: Value): Value {
    return this.intern('ones', [value]);
  }

  /** As a select, but only the side that is picked is computed. */
  lazySelect(condition: Value, yes: Value, no: Value): Value {
    return yes === no ? yes : this.intern('lazy-select', [condition, yes, no]);
  }

  lookUp(table: StepTable, key: Value): Value {
    if (isConstant(key)) return this.constant(lookUp(table, key.number));
    if (!this.tables.includes(table)) this.tables.push(table);
    return this.intern('lookup', [key], this.tables.indexOf(table));
  }

  protected intern(op: Value['op'], operands: readonly Value[], number = 0): Value {
    const first = operands[0]!;
    const last = operands[operands.length - 1]!;
    const hash = ((first.id << 15) ^ last.id) & 0x3fff_ffff;
    const newest = this.#byHash.get(hash);
    for (let old = newest; old; old = old.sameHash) {
      const others = old.operands;
      if (
        old.op === op &&
        old.number === number &&
        others[0] === first &&
        others[others.length - 1] === last &&
        (others.length < 3 || others[1] === operands[1])
      )
        return old;
    }
    const value = this.#create(op, operands, number, newest);
    this.#byHash.set(hash, value);
    return value;
  }

  #create(op: Value['op'], operands: readonly Value[], number: number, sameHash: Value | undefined): Value {
    const value = {
      id: this.#count++,
      op,
      operands,
      number,
      base: undefined as Value | undefined,
      offset: 0,
      sameHash,
      isInFact: false,
    };
    if (op === 'constant') value.offset = number;
    else if (op === '+' && isConstant(operands[1]!)) {
      value.base = operands[0];
      value.offset = operands[1]!.number;
    } else value.base = value;
    return value;
  }
}
