/** Resolves the names in statements, checks their rules, and notes what each changes. */
import {
  between,
  type Block,
  type Declaration,
  type Expression,
  type Place,
  type Statement,
  type StatementOf,
} from '../../../../grammar/janus-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { placesIn } from '../syntax.js';
import { describeType, INT, sameType, STACK, type Binding } from './bindings.js';
import { checkCall } from './calls.js';
import { checkDeclaration, checkEnd, endsMatch } from './declarations.js';
import { checkNumber, checkPlace, expectType } from './expressions.js';
import { checkPrintf, checkString } from './output.js';
import { bindingFor, type Context } from './scope.js';

const from = (start: Span, { end }: Span): Span => ({ source: start.source, start: start.end, end });

/** Notes that a statement changes places, which the expressions in `reads` must then leave alone. */
function change(places: readonly Place[], reads: readonly Expression[], { scope }: Context): void {
  const mentions = placesIn([...places.flatMap(({ indices }) => indices), ...reads]);
  for (const { name } of places) {
    const binding = scope.bindingOf.get(name);
    if (!binding) continue;
    binding.changes.push(name.start);
    if (binding.isConstant)
      scope.report.error(name, 'not-a-place', `${quote(name)} is a \`constant\`, so it cannot be changed`);
    // Which element of an array is read is known only at run time.
    const read =
      binding.type.rank === 0 && mentions.find((each) => scope.bindingOf.get(each.name) === binding);
    if (!read) continue;
    scope.report.error(read.span, 'alias', `this changes ${quote(name)} and also reads it`, {
      suggestion: 'a variable cannot be restored from itself: copy it into a `local` first',
    });
  }
}

function checkSwap({ left, right, span }: StatementOf<'swap'>, context: Context): void {
  const { scope } = context;
  const [first, second] = [checkPlace(left, scope), checkPlace(right, scope)];
  if (first && second && !sameType(first, second)) {
    const [one, other] = [describeType(first), describeType(second)];
    scope.report.error(
      span,
      'type',
      `${quote(left.span)} is ${one} and ${quote(right.span)} is ${other}, so they cannot be swapped`,
    );
  } else if (first && left.name.text === right.name.text && left.indices.length === 0)
    scope.report.error(span, 'alias', `this swaps ${quote(left.span)} with itself`);
  change([left, right], [], context);
}

function checkTransfer({ kind, place, stack }: StatementOf<'push' | 'pop'>, context: Context): void {
  const { scope } = context;
  const [first, second] = [checkPlace(place, scope), checkPlace(stack, scope)];
  if (first && second && sameType(first, STACK) && sameType(second, INT)) {
    const replacement = `${spanText(stack.span)}, ${spanText(place.span)}`;
    scope.report.error(
      between(place.span, stack.span),
      'type',
      `\`${kind}\` takes the number first, then the stack`,
      {
        suggestion: `write ${quote(`${kind}(${replacement})`)}`,
        replacement,
      },
    );
  } else {
    expectType(place, first, INT, scope, `the first argument of \`${kind}\` must be`);
    expectType(stack, second, STACK, scope, `the second argument of \`${kind}\` must be`);
  }
  change([place, stack], [], context);
}

function checkLocal(statement: StatementOf<'local'>, context: Context): void {
  const { scope } = context;
  const { opening, closing, body, span } = statement;
  const matches = endsMatch(statement, scope);
  const opened = opening.declarations.map((declaration, index) => {
    scope.descend(declaration.span, levelsOf(declaration));
    checkDeclaration(declaration, scope, matches ? closing.declarations[index] : undefined);
    const [mark, binding] = [scope.mark, bindingFor(declaration, 'local', from(declaration.span, span))];
    scope.declare(binding);
    return { declaration, binding, mark, end: closing.declarations[index] };
  });
  checkBlock(body, context, span);
  for (const { declaration, binding, mark, end } of opened.reverse()) {
    if (matches) checkEnd(end!, declaration, binding, scope);
    scope.closeTo(mark);
    scope.ascend(levelsOf(declaration));
  }
}

/** The body of a local array lies within a variable for each of its sizes too. */
const levelsOf = ({ sizes }: Declaration): number => 1 + sizes.length;

function checkIterate(
  { name, first, step, last, body, span }: StatementOf<'iterate'>,
  context: Context,
): void {
  const { scope } = context;
  for (const bound of [first, step, last]) if (bound) checkNumber(bound, scope);
  const counter: Binding = {
    name,
    role: 'counter',
    type: INT,
    isConstant: false,
    uses: [],
    changes: [],
    extent: between(span, last.span),
    visibleIn: from(last.span, span),
  };
  const { mark } = scope;
  scope.declare(counter);
  checkNested([body], context, span);
  scope.closeTo(mark);
}

function checkNested(blocks: readonly Block[], context: Context, span: Span): void {
  context.scope.descend(span);
  for (const block of blocks) checkBlock(block, context, block.at(-1)?.span ?? span);
  context.scope.ascend();
}

function checkStatement(statement: Exclude<Statement, { kind: 'declaration' }>, context: Context): void {
  const { scope } = context;
  context.procedure.prints ||= ['show', 'print', 'printf'].includes(statement.kind);
  switch (statement.kind) {
    case 'update':
      checkNumber(statement.target, scope);
      checkNumber(statement.value, scope);
      return change([statement.target], [statement.value], context);
    case 'swap':
      return checkSwap(statement, context);
    case 'if':
    case 'from': {
      checkNumber(statement.entry, scope);
      const blocks =
        statement.kind === 'if' ? [statement.then, statement.else] : [statement.do, statement.loop];
      checkNested(
        blocks,
        statement.kind === 'if' ? { ...context, isInBranch: true } : context,
        statement.span,
      );
      return checkNumber(statement.exit, scope);
    }
    case 'iterate':
      return checkIterate(statement, context);
    case 'local':
      return checkLocal(statement, context);
    case 'call':
    case 'uncall':
      return checkCall(statement, context);
    case 'push':
    case 'pop':
      return checkTransfer(statement, context);
    case 'show':
      return statement.places.forEach((place) => checkPlace(place, scope));
    case 'printf':
      return checkPrintf(statement, scope);
    case 'print':
    case 'error':
      return void checkString(statement.text, scope);
    case 'assert':
      return checkNumber(statement.condition, scope);
    case 'skip':
      return undefined;
  }
  return statement satisfies never;
}

/** `within` ends where the block does. */
export function checkBlock(block: Block, context: Context, within: Span): void {
  const { scope } = context;
  const { mark } = scope;
  let levels = 0;
  for (const statement of block) {
    if (statement.kind !== 'declaration') {
      checkStatement(statement, context);
      continue;
    }
    const { declaration, span } = statement;
    if (!declaration.qualifier) {
      const written = spanText(span);
      scope.report.error(span, 'syntax', 'a plain declaration can stand only at the start of `main`', {
        suggestion: `write ${quote(`local ${written}`)}, and end it with \`delocal\``,
      });
    }
    scope.descend(span, levelsOf(declaration));
    levels += levelsOf(declaration);
    checkDeclaration(declaration, scope);
    scope.declare(bindingFor(declaration, 'local', from(span, within)));
  }
  scope.ascend(levels);
  scope.closeTo(mark);
}
