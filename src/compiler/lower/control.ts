/** Branches and loops. Their bodies come already lowered. */
import type { Origin } from '../../model/debug-info.js';
import { binary, plus } from '../ir/fold.js';
import { localTerm } from '../ir/terms.js';
import type { Guard, Step, Steps, Term } from '../ir/types.js';
import type { Expression } from '../../model/tree.js';
import type { Context } from './context.js';
import { localOf, lowerExpression } from './expressions.js';
import { checks, conditionGuards, evaluationGuards, guard, guarded } from './guards.js';
import { Snapshots } from './snapshots.js';
import type { StatementOf } from '../../model/tree.js';

/** Surrounds steps with the checks of their end, which is `first` when they run backward. */
function endingWith(context: Context, origin: Origin, first: Guard[], body: Steps, last: Guard[]): Steps {
  return [...checks(context, origin, [], first), ...body, ...checks(context, origin, last, [])];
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
    if (body.length === 0 && exit === entry) return body;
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

export function lowerFor(
  statement: StatementOf<'for'>,
  body: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const { span, inclusive, changesVariable } = statement;
  const local = localOf(statement.variable, context);
  const snapshots = new Snapshots(origin);
  const unchanged: Guard[] = [];
  const [first, limit] = [statement.first, statement.limit].map((bound) => {
    const value = lowerExpression(bound, context);
    const snapshot = snapshots.take('bound', value);
    unchanged.push(
      guard(binary('!=', snapshot, value), { kind: 'bound-changed', span, bound }, snapshot, value),
    );
    return snapshot;
  }) as [Term, Term];
  const last = inclusive ? limit : plus(limit, -1);

  const comesRound = (start: Term, stop: Term, stride: number): Guard[] => {
    const counter = localTerm(local);
    const test = binary('&&', binary('=', plus(counter, stride), start), binary('!=', counter, stop));
    return changesVariable
      ? [guard(test, { kind: 'came-round', span, variable: statement.variable }, start)]
      : [];
  };
  const rounds = endingWith(context, origin, comesRound(last, first, -1), body, comesRound(first, last, 1));
  const count: Step = {
    kind: 'count',
    origin,
    local,
    first,
    end: plus(last, 1),
    stride: 1,
    ordered: !changesVariable,
    body: rounds,
  };
  const nonEmpty = binary('<', first, limit);
  const loop: Step = inclusive
    ? count
    : { kind: 'if', origin, entry: nonEmpty, then: [count], else: [], exit: nonEmpty };

  const evaluation = evaluationGuards(context, { values: [statement.first, statement.limit] });
  const ends =
    inclusive && !changesVariable
      ? [
          guard(
            binary('<', last, first),
            { kind: 'runaway', span, variable: statement.variable },
            first,
            last,
          ),
        ]
      : [];
  const checked = guarded(context, origin, ends, [loop], [...evaluation, ...unchanged]);
  return guarded(context, origin, evaluation, snapshots.around(checked));
}
