/** The statements that make locals for a body. Their bodies come already lowered. */
import type { Origin } from '../../model/debug-info.js';
import type { Failure } from '../../model/failures.js';
import { MAX_LOCAL_WORDS } from '../../model/limits.js';
import { LOCAL_OVERHEAD } from '../../model/memory-map.js';
import type { Expression, StatementOf } from '../../model/tree.js';
import type { Span } from '../../text/source.js';
import { MAX_SHORT_LENGTH } from '../checks/local-arrays.js';
import { binary, plus, truth } from '../ir/fold.js';
import { invert } from '../ir/invert.js';
import { bookkeeping } from '../ir/regions.js';
import { ask, constant, isConstant, load, localTerm, same, zero } from '../ir/terms.js';
import type { Guard, Load, Step, Steps, Term } from '../ir/types.js';
import { endingWith, guarded, startingWith } from './check-steps.js';
import type { Context } from './context.js';
import { localOf, lowerExpression, lowerPlace } from './expressions.js';
import { evaluationGuards, guard } from './guards.js';

export function lowerScope(
  { variables, span }: StatementOf<'scope'>,
  body: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const locals = variables.map((variable) => localOf(variable, context));
  const cleared = variables.map((variable, index) => {
    const value = localTerm(locals[index]!);
    return guard(value, { kind: 'not-restored', span, form: 'scope', variable }, value);
  });
  const inner = guarded(context, origin, [], body, cleared);
  return locals.length === 0 ? inner : [{ kind: 'scope', origin, locals, body: inner }];
}

export function lowerLet(
  statement: StatementOf<'let'>,
  body: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const { variable, operator, value, exit = value, span, endSpan = span } = statement;
  const local = localOf(variable, context);
  const target = localTerm(local);
  const end = (written: Expression, at: Span) => {
    const lowered = lowerExpression(written, context);
    const term = operator === '-=' ? binary('-', zero, lowered) : lowered;
    const evaluation = evaluationGuards(context, { values: [written] });
    const failure: Failure = { kind: 'not-restored', span: at, form: 'let', variable, value: written };
    return {
      term,
      evaluation,
      leaving: [...evaluation, guard(binary('!=', target, term), failure, target, term)],
    };
  };
  const first = end(value, span);
  const last = exit === value && endSpan === span ? first : end(exit, endSpan);
  const inner = endingWith(context, origin, first.leaving, body, last.leaving);
  const update = (change: '<-' | '->', term: Term): Steps =>
    isConstant(term, 0) ? [] : [{ kind: 'update', origin, target, operator: change, value: term }];
  const step: Step = same(first.term, last.term)
    ? { kind: 'bind', origin, local, value: first.term, steady: false, body: inner }
    : {
        kind: 'scope',
        origin,
        locals: [local],
        body: [...update('<-', first.term), ...inner, ...update('->', last.term)],
      };
  return startingWith(context, origin, first.evaluation, [step], last.evaluation);
}

export function lowerBorrow(
  { variable, place, span }: StatementOf<'borrow'>,
  body: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const local = localOf(variable, context);
  const word = lowerPlace(place, context);
  const evaluation = evaluationGuards(context, { changed: [place], span });
  const swap: Step = { kind: 'swap', origin, left: localTerm(local), right: word };
  const empty = guard(word, { kind: 'not-empty', span, place, when: 'given-back' }, word);
  const inner = guarded(context, origin, [], body, [...evaluation, empty]);
  return guarded(context, origin, evaluation, [
    { kind: 'scope', origin, locals: [local], body: [swap, ...inner, swap] },
  ]);
}

/** Gives 0 if the array is all 0. */
function unclearedWord(
  { variable, size }: StatementOf<'array'>,
  start: Term,
  length: Term,
  context: Context,
): Term {
  const home = context.pointers.regionOf(variable);
  // The words above a stack's depth are always 0.
  if (variable.shape?.kind === 'stack') return truth(load(start, home));
  const count = lowerExpression(size, context);
  const isShort = count.kind === 'constant' && count.value >= 0 && count.value <= MAX_SHORT_LENGTH;
  // Plain words let the optimiser see what is read.
  if (!isShort) return ask('release', start, length);
  const words = Array.from({ length: count.value }, (_, index) => load(plus(start, index), home));
  return words.reduce<Term>((any, word) => binary('|', any, word), zero);
}

/** Takes the array from the end of the local area, and gives it back as the zeros that it was. */
export function lowerArray(
  statement: StatementOf<'array'>,
  body: Steps,
  origin: Origin,
  context: Context,
): Steps {
  const { variable, size: bound, span, endSpan = span } = statement;
  const area = context.pointers.memory.localArea!;
  const [startLocal, lengthLocal] = [localOf(variable, context), localOf(statement.length, context)];
  const [start, length] = [localTerm(startLocal), localTerm(lengthLocal)];
  const size = lowerExpression(bound, context);
  const used = load(constant(area.start), bookkeeping);
  const add = (target: Load, value: Term): Step => ({
    kind: 'update',
    origin,
    target,
    operator: '+=',
    value,
  });
  const spares = area.hasLengths ? [plus(start, -1), binary('+', start, length)] : [];
  const taking = [
    add(used, plus(length, LOCAL_OVERHEAD)),
    ...spares.map((spare) => add(load(spare, bookkeeping), length)),
  ];

  const evaluation = evaluationGuards(context, { values: [bound] });
  const room = binary('-', constant(area.end - area.start - 1 - LOCAL_OVERHEAD), used);
  const isTooLarge = binary('|', binary('>', size, room), binary('>', size, constant(MAX_LOCAL_WORDS)));
  const entering = [
    ...evaluation,
    guard(binary('<', size, zero), { kind: 'negative-size', span, variable, size: bound }, size),
    guard(isTooLarge, { kind: 'no-room', span, variable }, size),
  ];
  const leaving = (at: Span): Guard[] => [
    ...evaluation,
    guard(
      binary('!=', length, size),
      { kind: 'bound-changed', span: at, bound, array: variable },
      length,
      size,
    ),
    guard(
      unclearedWord(statement, start, length, context),
      { kind: 'array-not-cleared', span: at, variable },
      start,
      length,
    ),
  ];
  const claiming = area.hasOwners
    ? [guard(ask('claim', start, length), { kind: 'no-room', span, variable }, length)]
    : [];
  const inner = [
    ...taking,
    ...guarded(context, origin, claiming, endingWith(context, origin, leaving(span), body, leaving(endSpan))),
    ...invert(taking),
  ];
  const placed: Step = {
    kind: 'bind',
    origin,
    local: startLocal,
    value: plus(used, area.start + 2),
    steady: false,
    body: inner,
  };
  return guarded(context, origin, entering, [
    { kind: 'bind', origin, local: lengthLocal, value: size, steady: false, body: [placed] },
  ]);
}
