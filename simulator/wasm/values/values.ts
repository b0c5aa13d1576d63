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
  /** The values whose newest operand this is: where to look for an equal computation. */
  readonly users: Value[];
  /** Whether some path has a fact about it. Most have none, which saves the search. */
  isInFact: boolean;
}

export const isConstant = (value: Value): boolean => value.op === 'constant';

export const isNumber = (value: Value, number: number): boolean =>
  isConstant(value) && value.number === number;

export const leftOf = (value: Value): Value => value.operands[0]!;

export const rightOf = (value: Value): Value => value.operands[1]!;

const hasOffset = (value: Value): boolean => value.op === '+' && value.operands[1]!.op === 'constant';

/** Every value is `base + offset`. A constant has no base. */
export const baseOf = (value: Value): Value | undefined =>
  hasOffset(value) ? value.operands[0] : value.op === 'constant' ? undefined : value;

export const offsetOf = (value: Value): number =>
  hasOffset(value) ? value.operands[1]!.number : value.op === 'constant' ? value.number : 0;

/** Makes values as they are asked for, with no simplification. */
export class ValueTable {
  readonly tables: StepTable[] = [];
  #count = 0;
  readonly #constants = new Map<number, Value>();

  /** Every value's `id` is less than this. */
  get size(): number {
    return this.#count;
  }

  constant(number: number): Value {
    let value = this.#constants.get(number | 0);
    if (!value) this.#constants.set(number | 0, (value = this.#create('constant', [], number | 0)));
    return value;
  }

  opaque(): Value {
    return this.#create('opaque', [], 0);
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
    let newest = operands[0]!;
    for (const operand of operands) {
      if (!isConstant(operand) && (isConstant(newest) || operand.id > newest.id)) newest = operand;
    }
    for (const user of newest.users) {
      const other = user.operands;
      if (
        user.op === op &&
        user.number === number &&
        other[0] === operands[0] &&
        other[1] === operands[1] &&
        other[2] === operands[2]
      ) {
        return user;
      }
    }
    const value = this.#create(op, operands, number);
    newest.users.push(value);
    return value;
  }

  #create(op: Value['op'], operands: readonly Value[], number: number): Value {
    return { id: this.#count++, op, operands, number, users: [], isInFact: false };
  }
}
