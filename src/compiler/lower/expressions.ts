import { binary, not } from '../ir/fold.js';
import { only } from '../ir/regions.js';
import { constant, load, localTerm } from '../ir/terms.js';
import type { Local, Target, Term } from '../ir/types.js';
import type { Expression, Place, Variable } from '../../model/tree.js';
import { expand, expandUnary, type Algebra } from '../../model/operators.js';
import { MAX_TOKENS } from '../../model/limits.js';
import { tooLarge } from '../too-large.js';
import type { Pointers } from './pointers.js';

export interface Names {
  readonly pointers: Pick<Pointers, 'homeOf'> & Partial<Pick<Pointers, 'rangeOf'>>;
  /** Grows as variables are met. */
  readonly locals: Map<Variable, Local>;
  /** Checks need the terms of subexpressions too, and must not make each one many times. */
  readonly lowered?: Map<Expression, Term>;
  /** Plain code reads every word, since a debugger may set it. */
  readonly optimise?: boolean;
}

export const terms: Algebra<Term> = { number: (value) => constant(value), apply: binary };

export function localOf(variable: Variable, { locals, pointers }: Names): Local {
  if (!locals.has(variable))
    locals.set(variable, { name: variable.name, source: variable, range: pointers.rangeOf?.(variable) });
  return locals.get(variable)!;
}

export const lowerPlace = (place: Place, names: Names): Target => lowerExpression(place, names) as Target;

export function lowerExpression(expression: Expression, names: Names): Term {
  const term = names.lowered?.get(expression) ?? translate(expression, names);
  // A term shares its parts, so it can be far larger than its text.
  if (term.size > MAX_TOKENS) throw tooLarge(expression.span);
  names.lowered?.set(expression, term);
  return term;
}

function translate(expression: Expression, names: Names): Term {
  switch (expression.kind) {
    case 'number':
      return constant(expression.value, expression.data);
    case 'variable': {
      const local = localOf(expression.variable, names);
      return local.holdsAddress
        ? load(localTerm(local), names.pointers.homeOf(expression))
        : localTerm(local);
    }
    case 'static':
      if (names.optimise && expression.known !== undefined) return constant(expression.known);
      return load(constant(expression.data.address, expression.data), only(expression.data), true);
    case 'dereference':
      return load(lowerExpression(expression.address, names), names.pointers.homeOf(expression));
    case 'element': {
      const address = binary(
        '+',
        lowerExpression(expression.base, names),
        lowerExpression(expression.index, names),
      );
      return load(address, names.pointers.homeOf(expression));
    }
    case 'unary':
      return expandUnary(terms, expression.operator, lowerExpression(expression.operand, names));
    case 'binary': {
      const { operator, left, right } = expression;
      return expand(terms, operator, lowerExpression(left, names), lowerExpression(right, names));
    }
    case 'conditional': {
      const condition = lowerExpression(expression.condition, names);
      return binary(
        '^',
        binary('guards', condition, lowerExpression(expression.then, names)),
        binary('guards', not(condition), lowerExpression(expression.else, names)),
      );
    }
    case 'guarded':
      return lowerExpression(expression.value, names);
  }
}
