import type { Origin } from '../../model/debug-info.js';
import type { Block, Statement, StatementOf } from '../../model/tree.js';
import { invert } from '../ir/invert.js';
import { ownSize } from '../ir/size.js';
import { blocksOf } from '../ir/steps.js';
import type { Guard, Step, Steps } from '../ir/types.js';
import { lowerCall } from './calls.js';
import { checks, guarded } from './check-steps.js';
import { originOf, type Context } from './context.js';
import { lowerFrom, lowerIf } from './control.js';
import { lowerPlace } from './expressions.js';
import { lowerFor } from './for.js';
import { conditionGuards, evaluationGuards, ruleGuard } from './guards.js';
import { lowerArray, lowerBorrow, lowerLet, lowerScope } from './locals.js';
import { lowerPrint } from './output.js';
import { lowerScale, lowerSwap, lowerUpdate } from './updates.js';

export function lowerBlock(block: Block, context: Context, enclosing?: Origin): Steps {
  const steps: Step[] = [];
  for (const statement of block) {
    const origin = originOf(statement, context);
    const lowered = lowerStatement(statement, origin, context);
    // The parts of one statement of the source are counted once, by the outermost.
    if (origin !== enclosing) charge(lowered, statement, context, origin);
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
  switch (statement.kind) {
    case 'update':
      return lowerUpdate(statement, origin, context);
    case 'scale':
      return lowerScale(statement, origin, context);
    case 'negate':
    case 'read': {
      const { kind, target, span } = statement;
      const step: Step = { kind, origin, target: lowerPlace(target, context) };
      return guarded(context, origin, evaluationGuards(context, { changed: [target], span }), [step]);
    }
    case 'swap':
      return lowerSwap(statement, origin, context);
    case 'undo':
      return invert(lowerBlock(statement.body, context, origin));
    case 'with': {
      const setup = lowerBlock(statement.setup, context, origin);
      // Each `with` in a setup doubles it, so the copy counts against the limit.
      charge(setup, statement, context);
      return [...setup, ...lowerBlock(statement.body, context, origin), ...invert(setup)];
    }
    case 'scope':
      return lowerScope(statement, lowerBlock(statement.body, context, origin), origin, context);
    case 'let':
      return lowerLet(statement, lowerBlock(statement.body, context, origin), origin, context);
    case 'array':
      return lowerArray(statement, lowerBlock(statement.body, context, origin), origin, context);
    case 'borrow':
      return lowerBorrow(statement, lowerBlock(statement.body, context, origin), origin, context);
    case 'if':
      return lowerIf(
        statement,
        lowerBlock(statement.then, context, origin),
        lowerBlock(statement.else, context, origin),
        origin,
        context,
      );
    case 'for':
      return lowerFor(statement, lowerBlock(statement.body, context, origin), origin, context);
    case 'from':
      return lowerFrom(
        statement,
        lowerBlock(statement.do, context, origin),
        lowerBlock(statement.loop, context, origin),
        origin,
        context,
      );
    case 'call':
      return lowerCall(statement, origin, context);
    case 'print':
      return [lowerPrint(statement, (block) => lowerBlock(block, context, origin), origin, context)];
    case 'assert':
      return lowerAssert(statement, origin, context);
  }
}

function lowerAssert(
  { condition, text, rule, only, span }: StatementOf<'assert'>,
  origin: Origin,
  context: Context,
): Steps {
  const guards = rule
    ? [...evaluationGuards(context, { values: [condition] }), ruleGuard(rule, condition, span, context)]
    : conditionGuards(
        condition,
        true,
        (places) => ({ kind: 'assertion', span, condition, places, text }),
        context,
      );
  return checks(context, origin, only === 'backward' ? [] : guards, only === 'forward' ? [] : guards);
}
