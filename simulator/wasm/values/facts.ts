import { HISTORY_SEARCH_LENGTH } from '../tuning.js';
import { isBoolean, isNegation, type Algebra } from './algebra.js';
import { followedBy, type History } from './history.js';
import { isConstant, leftOf, type Value } from './values.js';

/** What the branches and guards on the way here have shown: that a value is not 0, or that it is. */
export type Facts = History<{ readonly value: Value; readonly holds: boolean }>;

export function assuming(older: Facts, value: Value, holds: boolean): Facts {
  if (isNegation(value)) return assuming(older, leftOf(value), !holds);
  value.isInFact = true;
  return followedBy(older, { value, holds });
}

/** Whether `value` is not 0, if that is known. */
export function truthOf(facts: Facts, value: Value): boolean | undefined {
  if (isConstant(value)) return value.number !== 0;
  if (isNegation(value)) {
    const truth = truthOf(facts, leftOf(value));
    return truth === undefined ? undefined : !truth;
  }
  if (!value.isInFact) return undefined;
  for (let fact = facts, left = HISTORY_SEARCH_LENGTH; fact && left > 0; fact = fact.older, left--) {
    if (fact.item.value === value) return fact.item.holds;
  }
  return undefined;
}

/** A simpler value that the facts show to be equal. */
export function resolved(algebra: Algebra, facts: Facts, value: Value): Value {
  if (value.op !== 'select' && !isBoolean(value)) return value;
  const truth = truthOf(facts, value.op === 'select' ? leftOf(value) : value);
  if (truth === undefined) return value;
  if (value.op !== 'select') return algebra.constant(Number(truth));
  return resolved(algebra, facts, value.operands[truth ? 1 : 2]!);
}
