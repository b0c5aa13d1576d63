/** The points where the host can start a function: its own start, the top of each loop, and after a recursive call. */
import type { Formula } from '../../formula.js';
import { REGISTER_COUNT } from '../../instructions.js';
import type { Place } from '../../place.js';
import { MAX_RELATION_DEPTH } from '../tuning.js';
import type { Algebra } from '../values/algebra.js';
import { type Value } from '../values/values.js';

/** An opaque value is in a register, with a constant added. */
export interface Holder {
  readonly register: number;
  readonly offset: number;
}

/** What the code after a point takes the registers to be. The host tests it before it starts there. */
export interface Entry {
  readonly at: Place;
  readonly zeroRegisters: number;
  /** The registers that follow from the others. */
  readonly relations: readonly { readonly register: number; readonly formula: Formula }[];
  readonly holders: ReadonlyMap<Value, Holder>;
  readonly fuel: Value;
}

function formulaOf(value: Value, holders: ReadonlyMap<Value, Holder>, depth: number): Formula | undefined {
  const { op, operands, number } = value;
  if (op === 'constant') return { kind: 'constant', value: number };
  if (op === 'opaque') {
    const holder = holders.get(value);
    const left = holder && ({ kind: 'register', index: holder.register } as const);
    return left && { kind: 'binary', operator: '-', left, right: { kind: 'constant', value: holder.offset } };
  }
  if (depth === 0 || op === 'ones' || op === 'lookup' || op === 'high*' || op === 'lazy-select')
    return undefined;
  const parts = operands.map((operand) => formulaOf(operand, holders, depth - 1));
  if (parts.includes(undefined)) return undefined;
  const [a, b, c] = parts as [Formula, Formula, Formula];
  return op === 'select'
    ? { kind: 'select', condition: a, then: b, else: c }
    : { kind: 'binary', operator: op, left: a, right: b };
}

/**
 * Makes an entry, and changes `registers` to suit: those in `unknown`, and those whose values the host could
 * not work out from the rest, become new opaque values.
 */
export function makeEntry(algebra: Algebra, at: Place, registers: Value[], unknown: number): Entry {
  const holders = new Map<Value, Holder>();
  const relations: Entry['relations'][number][] = [];
  const others: number[] = [];
  let zeroRegisters = 0;
  const renew = (register: number): void =>
    void holders.set((registers[register] = algebra.opaque()), { register, offset: 0 });
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const value = registers[register]!;
    const base = value.base;
    if ((unknown >> register) & 1) renew(register);
    else if (value === algebra.zero) zeroRegisters |= 1 << register;
    else if (base?.op === 'opaque' && !holders.has(base))
      holders.set(base, { register, offset: value.offset });
    else others.push(register);
  }
  for (const register of others) {
    const formula = formulaOf(registers[register]!, holders, MAX_RELATION_DEPTH);
    if (formula) relations.push({ register, formula });
    else renew(register);
  }
  return { at, zeroRegisters, relations, holders, fuel: algebra.opaque() };
}
