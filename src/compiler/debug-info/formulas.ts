/** Terms and cells as formulas over the machine's state. */
import type { Formula } from '../../../simulator/formula.js';
import type { VariableLocation } from '../../model/debug-info.js';
import type { Query } from '../../model/queries.js';
import type { Expression, Variable } from '../../model/tree.js';
import { STACK_POINTER } from '../../../simulator/instructions.js';
import type { Layout, Placement } from '../allocate/lines.js';
import { accessFormula } from '../checks/access.js';
import { askMonitor, combine, number, select, shifted } from '../checks/formulas.js';
import { loanFormula } from '../checks/loans.js';
import { claimFormula, releaseFormula } from '../checks/local-arrays.js';
import { ZERO, type Value } from '../generate/code.js';
import { isBoolean, truth } from '../ir/fold.js';
import type { Local, Term } from '../ir/types.js';
import { lowerExpression } from '../lower/expressions.js';

export { combine, number };

export const frameBaseFormula = ({ biases }: Placement, offset = 0): Formula =>
  shifted({ kind: 'register', index: STACK_POINTER }, offset - biases[STACK_POINTER]!);

function heldFormula({ cell, offset }: Value, placement: Placement, { slots }: Layout): Formula {
  if (cell === ZERO) return number(offset);
  const index = placement.holders.indexOf(cell);
  if (index >= 0) return shifted({ kind: 'register', index }, offset - placement.biases[index]!);
  return shifted({ kind: 'load', address: frameBaseFormula(placement, -1 - slots.get(cell)!) }, offset);
}

/** A cell may have been changed in place for a moment, and its value is then found by undoing that. */
export function valueFormula(value: Value, placement: Placement, layout: Layout): Formula {
  return (placement.displaced ?? [])
    .filter(({ cell }) => cell === value.cell)
    .reduce(
      (formula, { operator, by }) => combine(operator, formula, heldFormula(by, placement, layout)),
      heldFormula(value, placement, layout),
    );
}

function queryFormula(query: Query, left: Formula, right: Formula): Formula {
  switch (query) {
    case 'lend':
    case 'give-back':
    case 'read':
    case 'write':
    case 'write-parameter':
      return loanFormula(query, left, right);
    case 'claim':
      return claimFormula(left, right);
    case 'release':
      return releaseFormula(left, right);
    case 'outside':
    case 'read-string':
    case 'enter-extern':
    case 'leave-extern':
      return askMonitor(query, left, right);
  }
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
      return queryFormula(term.query, convert(term.left), convert(term.right));
    case 'outside':
      return accessFormula(term, convert(term.left), convert(term.right));
    case 'binary': {
      const { operator, left, right } = term;
      if (operator === 'guards') return select(convert(left), convert(right));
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
