import type { Operation } from '../operations.js';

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
  readonly op: Primitive | 'constant' | 'opaque' | 'select' | 'ones';
  /** Two for a primitive, one for `ones`; for `select`, the condition, the value if it is not 0, and the value if it is. */
  readonly operands: readonly Value[];
  /** 0 unless it is a constant. */
  readonly number: number;
  /** The values whose newest operand this is: where to look for an equal computation. */
  readonly users: Value[];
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

export const offsetOf = (value: Value): number => (hasOffset(value) ? value.operands[1]! : value).number;

/** Makes values as they are asked for, with no simplification. */
export class ValueTable {
  #count = 0;
  readonly #constants = new Map<number, Value>();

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

  protected intern(op: Value['op'], operands: readonly Value[]): Value {
    let newest = operands[0]!;
    for (const operand of operands) {
      if (!isConstant(operand) && (isConstant(newest) || operand.id > newest.id)) newest = operand;
    }
    for (const user of newest.users) {
      const other = user.operands;
      if (
        user.op === op &&
        other[0] === operands[0] &&
        other[1] === operands[1] &&
        other[2] === operands[2]
      ) {
        return user;
      }
    }
    const value = this.#create(op, operands, 0);
    newest.users.push(value);
    return value;
  }

  #create(op: Value['op'], operands: readonly Value[], number: number): Value {
    return { id: this.#count++, op, operands, number, users: [] };
  }
}
