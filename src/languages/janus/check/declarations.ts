/** The rules of declarations, and of `local … delocal`. */
import type { Declaration, Initial, StatementOf, Token } from '../../../../grammar/janus-syntax.js';
import { quote } from '../../../text/report.js';
import { spanLine, spanText } from '../../../text/source.js';
import { isFlatList, listedSize, placesIn, withoutParentheses } from '../syntax.js';
import { describeType, sameType, STACK, typeOfDeclaration, type Binding } from './bindings.js';
import { checkExpression, checkNumber, expectType } from './expressions.js';
import type { Scope } from './scope.js';

function checkInitial(initial: Initial, rank: number, name: Token, scope: Scope): void {
  if (initial.kind === 'list' && rank > 0) {
    scope.descend(initial.span);
    for (const item of initial.items) checkInitial(item, rank - 1, name, scope);
    scope.ascend();
  } else if (initial.kind === 'list') {
    scope.report.error(initial.span, 'type', `this list stands where ${quote(name)} has one number`);
  } else if (rank === 0) checkNumber(initial, scope);
  else if (checkExpression(initial, scope)) {
    scope.report.error(initial.span, 'type', `${quote(name)} is an array, so it needs a list here`, {
      suggestion: 'write its elements in braces, as in `{1, 2, 3}`',
    });
  }
}

/** The sizes and the value. `otherEnd` is the matching declaration of a `local` or `delocal`. */
export function checkDeclaration(declaration: Declaration, scope: Scope, otherEnd?: Declaration): void {
  const { type, name, sizes, initial, span } = declaration;
  checkSizes(declaration, scope);
  const shows = (end: Declaration | undefined, at: number) =>
    end && (end.sizes[at] || listedSize(end, at) > 0);
  if (type === 'int' && sizes.some((_, at) => !shows(declaration, at) && !shows(otherEnd, at))) {
    if (!otherEnd || otherEnd.span.start > span.start) {
      scope.report.error(span, 'type', `the size of ${quote(name)} is missing`, {
        suggestion: 'write it in the brackets, or list the elements',
      });
    }
  }
  if (!initial) return;
  if (type === 'int') return checkInitial(initial, isFlatList(declaration) ? 1 : sizes.length, name, scope);
  if (initial.kind !== 'list' && withoutParentheses(initial).kind === 'nil') return;
  const found = initial.kind === 'list' ? STACK : checkExpression(initial, scope);
  if (initial.kind !== 'list' && (!found || !sameType(found, STACK)))
    return expectType(initial, found, STACK, scope);
  scope.report.error(
    initial.span,
    'unsupported',
    'a stack that starts or ends as anything but `nil` is not supported',
    {
      suggestion: 'fill it with `push`, or exchange it with `<=>`',
    },
  );
}

export function checkSizes({ type, sizes, span }: Declaration, scope: Scope): void {
  if (type === 'stack' && sizes.length > 0)
    scope.report.error(span, 'unsupported', 'arrays of stacks are not supported');
  scope.descend(span, sizes.length);
  for (const size of sizes) if (size) checkNumber(size, scope);
  scope.ascend(sizes.length);
}

/** Whether each variable of the `delocal` is the one in the same position of the `local`. */
export function endsMatch({ opening, closing }: StatementOf<'local'>, scope: Scope): boolean {
  const [opened, closed] = [opening.declarations, closing.declarations];
  if (opened.length === 0 || closed.length === 0) return false;
  const local = `the \`local\` on line ${spanLine(opening.span)}`;
  if (opened.length !== closed.length) {
    const names = opened.map(({ name }) => name.text).join(', ');
    scope.report.error(
      closing.span,
      'syntax',
      `this \`delocal\` must list ${quote(names)}, as ${local} does`,
    );
    return false;
  }
  const at = opened.findIndex(
    (each, index) =>
      each.name.text !== closed[index]!.name.text ||
      !sameType(typeOfDeclaration(each), typeOfDeclaration(closed[index]!)),
  );
  if (at < 0) return true;
  const [first, last] = [opened[at]!, closed[at]!];
  if (first.name.text === last.name.text) {
    const [was, is] = [first, last].map((each) => describeType(typeOfDeclaration(each)));
    scope.report.error(last.span, 'syntax', `${quote(last.name)} is ${is} here, but ${was} in ${local}`);
  } else {
    scope.report.error(
      last.name,
      'syntax',
      `this \`delocal\` ends ${quote(last.name)}, but ${local} has ${quote(first.name)}`,
      {
        suggestion: 'the latest `local` ends first, and its variables keep their order',
        ...(opened.length === 1 && { replacement: spanText(first.name) }),
      },
    );
  }
  return false;
}

/** Checks the end of a local variable, which is still in scope. */
export function checkEnd(closing: Declaration, opening: Declaration, binding: Binding, scope: Scope): void {
  scope.use(closing.name);
  binding.closing = closing.name;
  checkDeclaration(closing, scope, opening);
  const own = placesIn([...closing.sizes, closing.initial]).find(
    ({ name }) => scope.bindingOf.get(name) === binding,
  );
  if (!own) return;
  scope.report.error(
    own.span,
    'alias',
    `the \`delocal\` of ${quote(own.name)} reads ${quote(own.name)} itself`,
    {
      suggestion: 'say what it is in terms of other variables, so that it can be made again going backward',
    },
  );
}
