/** Branches, and loops with conditions. Their bodies come already lowered. */
import type { Origin } from '../../model/debug-info.js';
import type { Expression, StatementOf } from '../../model/tree.js';
import { same } from '../ir/terms.js';
import type { Steps, Term } from '../ir/types.js';
import { checks, endingWith } from './check-steps.js';
import type { Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { conditionGuards, evaluationGuards } from './guards.js';

/** Whether two conditions have the same value and the same checks, so that one vouches for the other. */
function areAlike(a: Expression, b: Expression, context: Context): boolean {
  const [first, second] = [a, b].map((condition) => [
    lowerExpression(condition, context),
    ...evaluationGuards(context, { values: [condition] }).map(({ test }) => test),
  ]) as [Term[], Term[]];
  return first.length === second.length && first.every((term, index) => same(term, second[index]!));
}

export function lowerIf(
  statement: StatementOf<'if'>,
  then: Steps,
  otherwise: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const { condition: entry, exit = entry, span } = statement;
  const branch = (body: Steps, taken: boolean): Steps => {
    if (body.length === 0 && (exit === entry || areAlike(entry, exit, context))) return body;
    const agrees = (condition: Expression) =>
      conditionGuards(
        condition,
        taken,
        (places) => ({
          kind: 'condition-changed',
          span,
          condition,
          expected: taken,
          places,
          hasExit: exit !== entry,
        }),
        context,
      );
    return endingWith(context, origin, agrees(entry), body, agrees(exit));
  };
  return [
    ...checks(context, origin, evaluationGuards(context, { values: [entry] }), []),
    {
      kind: 'if',
      origin,
      entry: lowerExpression(entry, context),
      then: branch(then, true),
      else: branch(otherwise, false),
      exit: lowerExpression(exit, context),
    },
    ...checks(context, origin, [], evaluationGuards(context, { values: [exit] })),
  ];
}

export function lowerFrom(
  statement: StatementOf<'from'>,
  first: Steps,
  second: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const { entry, exit, span } = statement;
  const holds = (condition: Expression, onEntry: boolean) =>
    conditionGuards(
      condition,
      onEntry,
      (places) => ({ kind: 'loop-entry', span, condition, onEntry, places }),
      context,
    );
  const evaluation = (condition: Expression) => evaluationGuards(context, { values: [condition] });
  return [
    ...checks(context, origin, holds(entry, true), []),
    {
      kind: 'loop',
      origin,
      entry: lowerExpression(entry, context),
      do: endingWith(context, origin, evaluation(entry), first, evaluation(exit)),
      loop: endingWith(context, origin, holds(exit, false), second, holds(entry, false)),
      exit: lowerExpression(exit, context),
    },
    ...checks(context, origin, [], holds(exit, true)),
  ];
}
