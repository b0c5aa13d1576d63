import { isBoolean, isNegation, type Algebra } from './algebra.js';
import { isConstant, leftOf, type Value } from './values.js';

/** What the branches and guards on the way here have shown, newest first. Paths share their older facts. */
export type Facts =
  | { readonly value: Value; readonly holds: boolean; readonly count: number; readonly older: Facts }
  | undefined;

/** Older facts are seldom asked for, and looking for them would make translation quadratic. */
const SEARCH_LENGTH = 96;

/** Adds that `value` is not 0, or that it is. */
export function assuming(older: Facts, value: Value, holds: boolean): Facts {
  if (isNegation(value)) return assuming(older, leftOf(value), !holds);
  return { value, holds, count: (older?.count ?? 0) + 1, older };
}

/** Whether `value` is not 0, if that is known. */
export function truthOf(facts: Facts, value: Value): boolean | undefined {
  if (isConstant(value)) return value.number !== 0;
  if (isNegation(value)) {
    const truth = truthOf(facts, leftOf(value));
    return truth === undefined ? undefined : !truth;
  }
  for (let fact = facts, left = SEARCH_LENGTH; fact && left > 0; fact = fact.older, left--) {
    if (fact.value === value) return fact.holds;
  }
  return undefined;
}

/** The facts that two paths had before they parted. */
export function commonFacts(a: Facts, b: Facts): Facts {
  while (a && b && a !== b) {
    if (a.count > b.count) a = a.older;
    else b = b.older;
  }
  return a && b;
}

/** A simpler value that the facts show to be equal. */
export function resolved(algebra: Algebra, facts: Facts, value: Value): Value {
  if (value.op !== 'select' && !isBoolean(value)) return value;
  const truth = truthOf(facts, value.op === 'select' ? leftOf(value) : value);
  if (truth === undefined) return value;
  if (value.op !== 'select') return algebra.constant(Number(truth));
  return resolved(algebra, facts, value.operands[truth ? 1 : 2]!);
}
