/** Expressions that the front end makes up. */
import { isPlace, type Expression, type Place } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';

/** Stands for what has an error. It fits anywhere and aliases nothing, so no further error follows from it. */
export const standIn = (span: Span): Place => ({ kind: 'variable', span, variable: { name: '', span } });

export const isStandIn = (expression: Expression): boolean =>
  expression.kind === 'variable' && expression.variable.name === '';

/** The same value in a form that is no place, so that a call cannot change it. */
export function asValue(expression: Expression): Expression {
  if (!isPlace(expression) || isStandIn(expression)) return expression;
  const { span } = expression;
  return { kind: 'binary', span, operator: '+', left: expression, right: { kind: 'number', span, value: 0 } };
}
