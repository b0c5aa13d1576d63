/** The statements that change a place by a value, or exchange two. */
import type { Origin } from '../../model/debug-info.js';
import type { Failure } from '../../model/failures.js';
import { overflows, updates, type BinaryOperator } from '../../model/operators.js';
import type { StatementOf } from '../../model/tree.js';
import { mayAlias } from '../ir/aliasing.js';
import { binary, not } from '../ir/fold.js';
import { constant, localTerm, one, same, zero } from '../ir/terms.js';
import type { Guard, Step, Steps, Term } from '../ir/types.js';
import { guarded, startingWith } from './check-steps.js';
import type { Context } from './context.js';
import { lowerExpression, lowerPlace, terms } from './expressions.js';
import { evaluationGuards, guard } from './guards.js';

function overflowGuard(
  { span, target, value }: StatementOf<'update' | 'scale'>,
  operator: BinaryOperator,
  context: Context,
): Guard {
  const [left, right] = [lowerPlace(target, context), lowerExpression(value, context)];
  const failure: Failure = { kind: 'overflow', span, operator, operands: [target, value] };
  return guard(overflows(terms, operator, left, right), failure, left, right);
}

export function lowerUpdate(statement: StatementOf<'update'>, origin: Origin, context: Context): Steps {
  const { operator, span, target: place } = statement;
  const target = lowerPlace(place, context);
  const value = lowerExpression(statement.value, context);
  const evaluation = evaluationGuards(context, { changed: [place], values: [statement.value], span });

  function before(applied: typeof operator): Guard[] {
    if (applied === '<-')
      return [...evaluation, guard(target, { kind: 'not-empty', span, place, when: 'bound' }, target)];
    if (applied === '->')
      return [
        ...evaluation,
        guard(binary('!=', target, value), { kind: 'not-cleared', span, place }, target, value),
      ];
    return statement.exact
      ? [...evaluation, overflowGuard(statement, updates[applied].applies, context)]
      : evaluation;
  }

  const step: Step = { kind: 'update', origin, target, operator, value };
  return startingWith(context, origin, before(operator), [step], before(updates[operator].inverse));
}

/** The word that an odd one must be multiplied by to give 1. Each round doubles the bits that are right. */
function reciprocal(odd: number): number {
  let result = odd;
  for (let round = 0; round < 4; round++) result = Math.imul(result, 2 - Math.imul(odd, result));
  return result;
}

/** A constant that divides exactly can do so by a shift and a product, which is far cheaper. */
function exactQuotient(dividend: Term, divisor: Term): Term {
  if (divisor.kind !== 'constant' || divisor.value === 0) return binary('/', dividend, divisor);
  const twos = 31 - Math.clz32(divisor.value & -divisor.value);
  return binary('*', binary('asr', dividend, constant(twos)), constant(reciprocal(divisor.value >> twos)));
}

export function lowerScale(statement: StatementOf<'scale'>, origin: Origin, context: Context): Steps {
  const { span, target: place, value: divisor } = statement;
  const target = lowerPlace(place, context);
  const factor = lowerExpression(divisor, context);
  const result = localTerm({ name: 'scaled' });
  const product = (term: Term) => binary('*', term, factor);
  const quotient = (term: Term) => exactQuotient(term, factor);
  const [scale, unscale] = statement.operator === '*=' ? [product, quotient] : [quotient, product];
  const body: Steps = [
    { kind: 'update', origin, target: result, operator: '<-', value: scale(target) },
    { kind: 'update', origin, target, operator: '->', value: unscale(result) },
    { kind: 'swap', origin, left: target, right: result },
  ];
  const evaluation = evaluationGuards(context, { changed: [place], values: [divisor], span });
  const multiplying = [
    ...evaluation,
    guard(not(factor), { kind: 'divide-by-zero', span, divisor, multiplies: place }),
    overflowGuard(statement, '*', context),
  ];
  const dividing = [
    ...evaluation,
    guard(not(factor), { kind: 'divide-by-zero', span, divisor }),
    overflowGuard(statement, '/', context),
    guard(binary('%', target, factor), { kind: 'inexact', span, place, divisor }, target, factor),
  ];
  const [first, last] = statement.operator === '*=' ? [multiplying, dividing] : [dividing, multiplying];
  return startingWith(
    context,
    origin,
    first,
    [{ kind: 'scope', origin, locals: [result.local], body }],
    last,
  );
}

export function lowerSwap(statement: StatementOf<'swap'>, origin: Origin, context: Context): Steps {
  const { span } = statement;
  const [left, right] = [lowerPlace(statement.left, context), lowerPlace(statement.right, context)];
  const before = evaluationGuards(context, { changed: [statement.left, statement.right], span });
  if (statement.distinct) {
    const failure: Failure = { kind: 'same-word', span, changed: statement.left, read: statement.right };
    if (left.kind === 'load' && right.kind === 'load' && mayAlias(left, right))
      before.push(guard(binary('=', left.address, right.address), failure, left.address));
    else if (same(left, right)) before.push(guard(one, failure, zero));
  }
  return guarded(context, origin, before, [{ kind: 'swap', origin, left, right }]);
}
