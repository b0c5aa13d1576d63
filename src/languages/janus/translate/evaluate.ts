/** Evaluates what the translator makes, with no machine. */
import { expandUnary, words } from '../../../model/operators.js';
import type { Expression, Place, Rule } from '../../../model/tree.js';
import { compute } from './nodes.js';

/** Gives nothing for a word that it does not know. For an element it gets the index, which is within bounds. */
export type Reader = (place: Place, index: number) => number | undefined;

/** The condition of a guard repeats its value, and evaluating that again at each level would take exponential time. */
function keeps(rule: Rule, value: number, read: Reader): boolean {
  if (rule.kind === 'index') return value >>> 0 < (evaluate(rule.size, read) ?? 0);
  return rule.kind === 'at-least' ? value >= rule.least : rule.kind === 'stack-empty' && value !== 0;
}

/** Gives nothing if the value is unknown, or if evaluating it is a violation. */
export function evaluate(expression: Expression, read: Reader): number | undefined {
  const using = (part: Expression, go: (value: number) => number | undefined) => {
    const value = evaluate(part, read);
    return value === undefined ? undefined : go(value);
  };
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'variable':
    case 'static':
    case 'dereference':
      return read(expression, 0);
    case 'element':
      return using(expression.index, (index) => read(expression, index));
    case 'guarded':
      return using(expression.value, (value) => (keeps(expression.rule, value, read) ? value : undefined));
    case 'unary':
      return using(expression.operand, (operand) => expandUnary(words, expression.operator, operand));
    case 'binary': {
      const { operator, exact = false } = expression;
      return using(expression.left, (left) =>
        operator === (left === 0 ? '&&' : '||')
          ? Number(left !== 0)
          : using(expression.right, (right) => compute(operator, left, right, exact)),
      );
    }
    case 'conditional':
      return using(expression.condition, (holds) =>
        evaluate(holds ? expression.then : expression.else, read),
      );
  }
}
