import type { Origin } from '../../model/debug-info.js';
import { binary } from '../ir/fold.js';
import { invert } from '../ir/invert.js';
import { ownSize } from '../ir/size.js';
import { blocksOf } from '../ir/steps.js';
import { localTerm, zero } from '../ir/terms.js';
import type { Guard, Step, Steps } from '../ir/types.js';
import type { Block, Statement, StatementOf } from '../../model/tree.js';
import { lowerCall } from './calls.js';
import { originOf, type Context } from './context.js';
import { lowerFor, lowerFrom, lowerIf } from './control.js';
import { localOf, lowerExpression, lowerPlace } from './expressions.js';
import { checks, conditionGuards, evaluationGuards, guard, guarded } from './guards.js';
import { lowerPrint } from './output.js';

export function lowerBlock(block: Block, context: Context): Steps {
  const steps: Step[] = [];
  for (const statement of block) {
    const origin = originOf(statement, context);
    const lowered = lowerStatement(statement, origin, context);
    charge(lowered, statement, context, origin);
    for (const step of lowered) steps.push(step);
  }
  return steps;
}

const SHORT_CHECK = 50;
const TERMS_PER_INSTRUCTION = 4;

/** A check takes no instruction, but it does take memory to compile, and a long one much. */
const sizeOfCheck = ({ test }: Guard): number =>
  Math.max(0.5, (test.size - SHORT_CHECK) / TERMS_PER_INSTRUCTION);

/** Counts the steps against the limit on size: all of them, or those of one origin. */
function charge(steps: Steps, statement: Statement, context: Context, origin?: Origin): void {
  for (const step of steps) {
    if (origin && step.origin !== origin) continue;
    context.charge(step.kind === 'check' ? sizeOfCheck(step) : ownSize(step), statement.span);
    for (const block of blocksOf(step)) charge(block, statement, context, origin);
  }
}

function lowerStatement(statement: Statement, origin: Origin, context: Context): Steps {
  const { span } = statement;
  switch (statement.kind) {
    case 'update':
      return lowerUpdate(statement, origin, context);
    case 'negate':
    case 'read': {
      const step: Step = { kind: statement.kind, origin, target: lowerPlace(statement.target, context) };
      return guarded(context, origin, evaluationGuards(context, { changed: [statement.target], span }), [
        step,
      ]);
    }
    case 'swap': {
      const [left, right] = [lowerPlace(statement.left, context), lowerPlace(statement.right, context)];
      const before = evaluationGuards(context, { changed: [statement.left, statement.right], span });
      return guarded(context, origin, before, [{ kind: 'swap', origin, left, right }]);
    }
    case 'scale':
    case 'array':
      throw new Error(`cannot lower ${statement.kind}`);
    case 'undo':
      return invert(lowerBlock(statement.body, context));
    case 'with': {
      const setup = lowerBlock(statement.setup, context);
      // Each `with` in a setup doubles it, so the copy counts against the limit.
      charge(setup, statement, context);
      return [...setup, ...lowerBlock(statement.body, context), ...invert(setup)];
    }
    case 'scope':
      return lowerScope(statement, origin, context);
    case 'let':
      return lowerLet(statement, origin, context);
    case 'borrow':
      return lowerBorrow(statement, origin, context);
    case 'if':
      return lowerIf(
        statement,
        lowerBlock(statement.then, context),
        lowerBlock(statement.else, context),
        origin,
        context,
      );
    case 'for':
      return lowerFor(statement, lowerBlock(statement.body, context), origin, context);
    case 'from':
      return lowerFrom(
        statement,
        lowerBlock(statement.do, context),
        lowerBlock(statement.loop, context),
        origin,
        context,
      );
    case 'call':
      return lowerCall(statement, origin, context);
    case 'print':
      return [lowerPrint(statement, origin, context)];
    case 'assert': {
      const { condition } = statement;
      const guards = conditionGuards(
        condition,
        true,
        (places) => ({ kind: 'assertion', span, condition, places, text: statement.text }),
        context,
      );
      return checks(context, origin, guards, guards);
    }
  }
}

function lowerUpdate(statement: StatementOf<'update'>, origin: Origin, context: Context): Steps {
  const { operator, span } = statement;
  const target = lowerPlace(statement.target, context);
  const value = lowerExpression(statement.value, context);
  const before = evaluationGuards(context, { changed: [statement.target], values: [statement.value], span });
  const step: Step = { kind: 'update', origin, target, operator, value };
  if (operator !== '<-' && operator !== '->') return guarded(context, origin, before, [step]);

  const place = statement.target;
  const empty = [...before, guard(target, { kind: 'not-empty', span, place, when: 'bound' }, target)];
  const full = [
    ...before,
    guard(binary('!=', target, value), { kind: 'not-cleared', span, place }, target, value),
  ];
  const [first, last] = operator === '<-' ? [empty, full] : [full, empty];
  return [...checks(context, origin, first, []), step, ...checks(context, origin, [], last)];
}

function lowerScope(
  { variables, body, span }: StatementOf<'scope'>,
  origin: Origin,
  context: Context,
): Steps {
  const locals = variables.map((variable) => localOf(variable, context));
  const cleared = locals.map((local) =>
    guard(
      localTerm(local),
      { kind: 'not-restored', span, form: 'scope', variable: local.source! },
      localTerm(local),
    ),
  );
  const inner = guarded(context, origin, [], lowerBlock(body, context), cleared);
  return locals.length === 0 ? inner : [{ kind: 'scope', origin, locals, body: inner }];
}

function lowerLet(statement: StatementOf<'let'>, origin: Origin, context: Context): Steps {
  const local = localOf(statement.variable, context);
  const written = lowerExpression(statement.value, context);
  const value = statement.operator === '-=' ? binary('-', zero, written) : written;
  const evaluation = evaluationGuards(context, { values: [statement.value] });
  const failure = {
    kind: 'not-restored',
    span: statement.span,
    form: 'let',
    variable: statement.variable,
    value: statement.value,
  } as const;
  const restored = guard(binary('!=', localTerm(local), value), failure, localTerm(local), value);
  const body = guarded(context, origin, [], lowerBlock(statement.body, context), [...evaluation, restored]);
  return guarded(context, origin, evaluation, [{ kind: 'bind', origin, local, value, steady: false, body }]);
}

function lowerBorrow(
  { variable, place, body, span }: StatementOf<'borrow'>,
  origin: Origin,
  context: Context,
): Steps {
  const local = localOf(variable, context);
  const word = lowerPlace(place, context);
  const evaluation = evaluationGuards(context, { changed: [place], span });
  const swap: Step = { kind: 'swap', origin, left: localTerm(local), right: word };
  const empty = guard(word, { kind: 'not-empty', span, place, when: 'given-back' }, word);
  const inner = guarded(context, origin, [], lowerBlock(body, context), [...evaluation, empty]);
  return guarded(context, origin, evaluation, [
    { kind: 'scope', origin, locals: [local], body: [swap, ...inner, swap] },
  ]);
}
