/** Makes nodes of the model. Arithmetic on numbers is done at once, unless it would be a violation. */
import { divides, expand, overflows, words } from '../../../model/operators.js';
import type {
  BinaryOperator,
  Block,
  Expression,
  Place,
  Rule,
  Statement,
  Variable,
} from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';

export const number = (span: Span, value: number): Expression => ({ kind: 'number', span, value });

export const named = (span: Span, variable: Variable): Place => ({ kind: 'variable', span, variable });

/** The value of an expression that is a plain number, and not an address. */
export const valueOf = (expression: Expression): number | undefined =>
  expression.kind === 'number' && !expression.data ? expression.value : undefined;

/** The result, unless the operation is a violation. */
export function compute(
  operator: BinaryOperator,
  left: number,
  right: number,
  exact: boolean,
): number | undefined {
  const fails =
    (divides(operator) && right === 0) || (exact && overflows(words, operator, left, right) !== 0);
  return fails ? undefined : expand(words, operator, left, right);
}

export function binary(
  span: Span,
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  exact = false,
): Expression {
  const [a, b] = [valueOf(left), valueOf(right)];
  const value = a === undefined || b === undefined ? undefined : compute(operator, a, b, exact);
  return value === undefined ? { kind: 'binary', span, operator, left, right, exact } : number(span, value);
}

export const product = (span: Span, factors: readonly Expression[], exact = false): Expression =>
  factors.reduce((left, right) => binary(span, '*', left, right, exact));

export const element = (span: Span, base: Expression, index: Expression): Place => ({
  kind: 'element',
  span,
  base,
  index,
  inBounds: true,
});

export const guarded = (value: Expression, holds: Expression, rule: Rule): Expression =>
  valueOf(holds) ? value : { kind: 'guarded', span: value.span, value, holds, rule };

export function atLeast(least: number, what: 'size' | 'shift' | 'exponent', value: Expression): Expression {
  const holds = binary(value.span, '>=', value, number(value.span, least));
  return guarded(value, holds, { kind: 'at-least', what, value, least });
}

export const required = (
  span: Span,
  condition: Expression,
  rule: Rule,
  only?: 'forward' | 'backward',
): Block => (valueOf(condition) ? [] : [{ kind: 'assert', span, condition, rule, only }]);

export const sameSize = (
  span: Span,
  arrays: readonly [Span, Span],
  sizes: readonly [Expression, Expression],
): Block => required(span, binary(span, '=', ...sizes), { kind: 'same-size', arrays, sizes });

/** What a message calls the hidden variable for one size of an array. */
export const sizeName = (array: string, dimension: number): string =>
  `size(${array}${'[0]'.repeat(dimension)})`;

/** Does nothing, but stops at any violation in evaluating the expression. */
export const evaluating = (span: Span, expression: Expression): Statement => ({
  kind: 'assert',
  span,
  condition: binary(span, '||', binary(span, '=', expression, number(span, 0)), number(span, 1)),
});

export const hiddenVariable = (name: string, span: Span): Variable => ({ name, span, hidden: true });

/** A loop of the compiler's own from `first` to `last`, which must not be less. */
export function counting(
  span: Span,
  first: Expression,
  last: Expression,
  body: (index: Place) => Block,
): Statement {
  const variable = hiddenVariable('index', span);
  const rounds = body(named(span, variable));
  return {
    kind: 'for',
    span,
    variable,
    first,
    limit: last,
    inclusive: true,
    body: rounds,
    changesVariable: false,
  };
}
