/** Shorthand for the formulas that checks are made of. */
import type { Formula, Operator } from '../../../simulator/formula.js';
import { queries, type Query } from '../../model/queries.js';

export const number = (value: number): Formula => ({ kind: 'constant', value });

export const combine = (operator: Operator, left: Formula, right: Formula): Formula =>
  operator === '+' && right.kind === 'constant'
    ? shifted(left, right.value)
    : { kind: 'binary', operator, left, right };

/** A register's bias and an array's address often cancel, so offsets are added up. */
export function shifted(formula: Formula, offset: number): Formula {
  if (formula.kind === 'constant') return number((formula.value + offset) | 0);
  if (formula.kind === 'binary' && formula.operator === '+' && formula.right.kind === 'constant')
    return shifted(formula.left, formula.right.value + offset);
  return offset | 0 ? { kind: 'binary', operator: '+', left: formula, right: number(offset | 0) } : formula;
}

export const select = (condition: Formula, then: Formula, otherwise: Formula = number(0)): Formula => ({
  kind: 'select',
  condition,
  then,
  else: otherwise,
});

export const wordAt = (address: Formula): Formula => ({ kind: 'load', address });

export const tagAt = (address: Formula): Formula => ({ kind: 'tag', address });

export const setTag = (address: Formula, value: Formula): Formula => ({ kind: 'set-tag', address, value });

export const askMonitor = (query: Query, left: Formula, right: Formula = number(0)): Formula => ({
  kind: 'ask',
  query: queries.indexOf(query),
  left,
  right,
});
