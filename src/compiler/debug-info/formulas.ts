/** Terms and cells as formulas over the machine's state. */
import type { Formula, Operator } from '../../../simulator/formula.js';
import { STACK_POINTER, type Layout, type Placement } from '../allocate/lines.js';
import { queries } from '../../model/queries.js';
import { ZERO, type Value } from '../generate/code.js';
import { binary, isBoolean, plus, truth } from '../ir/fold.js';
import { ask, constant, zero } from '../ir/terms.js';
import type { Local, Outside, Term } from '../ir/types.js';
import { lowerExpression } from '../lower/expressions.js';
import type { Expression, Variable } from '../../model/tree.js';
import type { VariableLocation } from '../../model/debug-info.js';

/** A pointer that may lie in more arrays than this is looked up by the monitor. */
const MAX_ARRAYS_COMPARED = 8;

export const number = (value: number): Formula => ({ kind: 'constant', value });

export const combine = (operator: Operator, left: Formula, right: Formula): Formula => ({
  kind: 'binary',
  operator,
  left,
  right,
});

const shifted = (formula: Formula, offset: number): Formula =>
  offset | 0 ? combine('+', formula, number(offset | 0)) : formula;

export const frameBaseFormula = ({ biases }: Placement, offset = 0): Formula =>
  shifted({ kind: 'register', index: STACK_POINTER }, offset - biases[STACK_POINTER]!);

export function valueFormula({ cell, offset }: Value, placement: Placement, { slots }: Layout): Formula {
  if (cell === ZERO) return number(offset);
  const index = placement.holders.indexOf(cell);
  if (index >= 0) return shifted({ kind: 'register', index }, offset - placement.biases[index]!);
  return shifted({ kind: 'load', address: frameBaseFormula(placement, -1 - slots.get(cell)!) }, offset);
}

function spelledOut({ regions, left: base, right: index }: Outside): Term {
  if (regions === 'anywhere' || regions.size > MAX_ARRAYS_COMPARED) return ask('outside', base, index);
  return [...regions]
    .filter(({ kind }) => kind !== 'word')
    .reduce<Term>((others, { address, length }) => {
      const pointsInto = binary('unsigned<', plus(base, -address), constant(length));
      const leaves = binary('unsigned>=', plus(binary('+', base, index), -address), constant(length));
      return binary('|', binary('&', leaves, pointsInto), others);
    }, zero);
}

export function termFormula(term: Term, locate: (local: Local) => Formula): Formula {
  const convert = (part: Term) => termFormula(part, locate);
  switch (term.kind) {
    case 'constant':
      return number(term.value);
    case 'local':
      return locate(term.local);
    case 'load':
      return { kind: 'load', address: convert(term.address) };
    case 'ask':
      return {
        kind: 'ask',
        query: queries.indexOf(term.query),
        left: convert(term.left),
        right: convert(term.right),
      };
    case 'outside':
      return convert(spelledOut(term));
    case 'binary': {
      const { operator, left, right } = term;
      if (operator === 'guards')
        return { kind: 'select', condition: convert(left), then: convert(right), else: number(0) };
      if (operator !== '&&' && operator !== '||') return combine(operator, convert(left), convert(right));
      // Formulas cannot fault, so there is no need to skip the right side.
      const flag = (side: Term) => convert(isBoolean(side) ? side : truth(side));
      return combine(operator === '&&' ? '&' : '|', flag(left), flag(right));
    }
  }
}

/** Undefined if the expression reads a variable that has no location. */
export function formulaOf(
  expression: Expression,
  locations: readonly VariableLocation[],
): Formula | undefined {
  const locals = new Map<Variable, Local>();
  const term = lowerExpression(expression, { locals, pointers: { homeOf: () => 'anywhere' } });
  const find = (variable?: Variable) => locations.findLast((location) => location.variable === variable);
  return [...locals.keys()].every(find) ? termFormula(term, ({ source }) => find(source)!.value) : undefined;
}
