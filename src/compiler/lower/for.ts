/** Counted loops. The body comes already lowered. */
import type { Origin } from '../../model/debug-info.js';
import type { Block, Expression, StatementOf } from '../../model/tree.js';
import { blocksOf } from '../../model/walk.js';
import { binary, not, plus } from '../ir/fold.js';
import { constant, localTerm, one, zero } from '../ir/terms.js';
import type { Guard, LocalTerm, Step, Steps, Term } from '../ir/types.js';
import { endingWith, guarded } from './check-steps.js';
import type { Context } from './context.js';
import { localOf, lowerExpression } from './expressions.js';
import { evaluationGuards, guard } from './guards.js';
import { Snapshots } from './snapshots.js';
import { placesChanged } from './uses.js';

type For = StatementOf<'for'>;

/** A loop as it runs in one direction. No statement of the body changes these terms. */
interface Course {
  readonly counter: LocalTerm;
  readonly first: Term;
  readonly last: Term;
  readonly step: Term;
}

/** With larger steps a variable could wrap round and land on its bound in a short run. */
const MAX_SURE_STEP = 1024;

const isPowerOfTwo = (value: number): boolean => (value & (value - 1)) === 0;

/** The last of `first`, `first + step` and so on that is below `limit`, given that `first` is. */
function lastBelow(first: Term, limit: Term, step: number): Term {
  const highest = plus(limit, -1);
  const distance = binary('-', highest, first);
  if (isPowerOfTwo(step)) return binary('+', first, binary('&', distance, constant(-step)));
  if (first.kind === 'constant' && first.value >= 0)
    return binary('-', highest, binary('%', distance, constant(step)));
  // A distance of 2^31 or more reads as negative, so a multiple of the step is taken off it.
  const excess = binary(
    '&',
    binary('asr', distance, constant(31)),
    constant(Math.ceil(2 ** 31 / step) * step),
  );
  return binary('-', highest, binary('floor%', binary('-', distance, excess), constant(step)));
}

function isAhead(from: Term, to: Term, step: Term): Term {
  const [up, down] = [binary('<=', from, to), binary('>=', from, to)];
  return binary('||', binary('&&', binary('>', step, zero), up), binary('&&', binary('<', step, zero), down));
}

const isUnit = (step: Term): boolean => step.kind === 'constant' && Math.abs(step.value) === 1;

const isOneStepBeyond = ({ first, last, step }: Course): Term => binary('=', first, binary('+', last, step));

/** Whether a loop whose body leaves its variable alone would never end. */
function misses(course: Course, mayBeEmpty = false): Term {
  const { first, last, step } = course;
  const ahead = isAhead(first, last, step);
  const lands = isUnit(step) ? one : binary('=', binary('floor%', first, step), binary('floor%', last, step));
  const isEmpty = mayBeEmpty
    ? binary('&&', isOneStepBeyond(course), not(binary('+overflows', last, step)))
    : zero;
  return binary('&&', not(binary('&&', ahead, lands)), not(isEmpty));
}

/** Whether the body only ever adds small constants of this sign to the variable. */
function onlyAdvances(block: Block, loop: For, sign: number, context: Context, isUndone = false): boolean {
  const isCounter = (place: Expression) => place.kind === 'variable' && place.variable === loop.variable;
  return block.every((statement) => {
    if (placesChanged(statement).some(isCounter)) {
      if (
        isUndone ||
        statement.kind !== 'update' ||
        (statement.operator !== '+=' && statement.operator !== '-=')
      )
        return false;
      const amount = lowerExpression(statement.value, context);
      const advance =
        amount.kind === 'constant' ? amount.value * sign * (statement.operator === '+=' ? 1 : -1) : -1;
      return advance >= 0 && advance <= MAX_SURE_STEP;
    }
    const undoes = (inner: Block) =>
      statement.kind === 'undo' || (statement.kind === 'with' && inner === statement.setup);
    return blocksOf(statement).every((inner) =>
      onlyAdvances(inner, loop, sign, context, isUndone || undoes(inner)),
    );
  });
}

/** The checks after each round of a body that may change the variable. */
function roundGuards({ span, variable }: For, course: Course, isOneWay: boolean): Guard[] {
  const { counter, first, last, step } = course;
  const comesRound = binary(
    '&&',
    binary('=', binary('+', counter, step), first),
    binary('!=', counter, last),
  );
  const isOver = binary('&&', isAhead(first, last, step), not(isAhead(counter, last, step)));
  return [
    guard(comesRound, { kind: 'came-round', span, variable }, first),
    ...(isOneWay ? [guard(isOver, { kind: 'stepped-over', span, variable }, counter, last)] : []),
  ];
}

/** Runs the body at least once. */
function repeat({ counter, first, last, step }: Course, ordered: boolean, body: Steps, origin: Origin): Step {
  const { local } = counter;
  if (step.kind === 'constant' && step.value !== 0 && step.value !== -(2 ** 31)) {
    const [lowest, highest] = step.value > 0 ? [first, last] : [last, first];
    const end = plus(highest, Math.abs(step.value));
    return { kind: 'count', origin, local, first: lowest, end, stride: step.value, ordered, body };
  }
  const update = (operator: '+=' | '-=', value: Term): Step => ({
    kind: 'update',
    origin,
    target: counter,
    operator,
    value,
  });
  const [entry, exit] = [binary('=', counter, first), binary('=', counter, last)];
  const loop: Step = { kind: 'loop', origin, entry, do: body, loop: [update('+=', step)], exit };
  return { kind: 'scope', origin, locals: [local], body: [update('+=', first), loop, update('-=', last)] };
}

/** Whether the body runs at all, given that the loop's checks have passed. */
function isEntered({ inclusive, mayBeEmpty, changesVariable }: For, course: Course, limit: Term): Term {
  if (!inclusive) return binary('<', course.first, limit);
  if (!mayBeEmpty) return one;
  return changesVariable || isUnit(course.step)
    ? not(isOneStepBeyond(course))
    : isAhead(course.first, course.last, course.step);
}

export function lowerFor(statement: For, body: Steps, origin: Origin, context: Context): Steps {
  const { span, variable, inclusive, changesVariable } = statement;
  const bounds = [statement.first, statement.limit, ...(statement.step ? [statement.step] : [])];
  const snapshots = new Snapshots(origin);
  const unchanged: Guard[] = [];
  const [first, limit, step = one] = bounds.map((bound) => {
    const value = lowerExpression(bound, context);
    const snapshot = snapshots.take('bound', value);
    unchanged.push(
      guard(binary('!=', snapshot, value), { kind: 'bound-changed', span, bound }, snapshot, value),
    );
    return snapshot;
  }) as [Term, Term, Term?];
  const stride = step.kind === 'constant' ? step.value : 0;
  const last = inclusive ? limit : lastBelow(first, limit, stride);
  const course: Course = { counter: localTerm(localOf(variable, context)), first, last, step };

  let rounds = body;
  if (changesVariable) {
    const isOneWay = stride !== 0 && onlyAdvances(statement.body, statement, Math.sign(stride), context);
    const back: Course = { ...course, first: last, last: first, step: binary('-', zero, step) };
    rounds = endingWith(
      context,
      origin,
      roundGuards(statement, back, isOneWay),
      body,
      roundGuards(statement, course, isOneWay),
    );
  }
  const repeated = repeat(course, !changesVariable, rounds, origin);
  const entry = isEntered(statement, course, limit);
  const loop: Step =
    entry === one ? repeated : { kind: 'if', origin, entry, then: [repeated], else: [], exit: entry };

  const evaluation = evaluationGuards(context, { values: bounds });
  const ends =
    inclusive && !changesVariable
      ? [guard(misses(course, statement.mayBeEmpty), { kind: 'runaway', span, variable }, first, last, step)]
      : [];
  const checked = guarded(context, origin, ends, [loop], [...evaluation, ...unchanged]);
  return guarded(context, origin, evaluation, snapshots.around(checked));
}
