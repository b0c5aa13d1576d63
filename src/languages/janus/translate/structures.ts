/** Swaps, and the statements on stacks. The model's `Shape` says how arrays and stacks lie in memory. */
import type * as Syntax from '../../../../grammar/janus-syntax.js';
import { STACK_WORDS } from '../../../model/limits.js';
import type { Block, Expression, Statement } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';
import { handleOf, holderOf, translatePlace, translateValue, type Names } from './expressions.js';
import {
  binary,
  counting,
  element,
  evaluating,
  hiddenVariable,
  named,
  number,
  product,
  required,
  sameSize,
} from './nodes.js';
import { depthOf } from './stacks.js';

const swapWords = (span: Span, left: Expression, right: Expression, last: Expression): Statement =>
  counting(span, number(span, 0), last, (index) => [
    { kind: 'swap', span, left: element(left.span, left, index), right: element(right.span, right, index) },
  ]);

/** The depths are swapped with the items, which leaves the greater one as it was. */
function swapStacks(span: Span, left: Expression, right: Expression): Statement {
  const [first, second] = [depthOf(left), depthOf(right)];
  const value: Expression = {
    kind: 'conditional',
    span,
    condition: binary(span, '>', first, second),
    then: first,
    else: second,
  };
  const variable = hiddenVariable('depth', span);
  return {
    kind: 'let',
    span,
    variable,
    operator: '<-',
    value,
    body: [swapWords(span, left, right, named(span, variable))],
  };
}

export function translateSwap(statement: Syntax.StatementOf<'swap'>, outer: Names): Block {
  const { span } = statement;
  const names = { ...outer, changing: [statement.left, statement.right] };
  const [first, second] = [translateValue(statement.left, names), translateValue(statement.right, names)];
  const [left, right] = [handleOf(first), handleOf(second)];
  const distinct = { kind: 'distinct', left, right } as const;
  if (statement.left.indices.length + statement.right.indices.length === 0) {
    if (holderOf(statement.left, names) === holderOf(statement.right, names))
      return required(span, number(span, 0), distinct);
  }
  if (first.kind === 'word' && second.kind === 'word')
    return [{ kind: 'swap', span, left: first.word, right: second.word, distinct: true }];

  const checks = [...required(span, { kind: 'binary', span, operator: '!=', left, right }, distinct)];
  if (first.kind !== 'array' || second.kind !== 'array')
    return [...checks, swapStacks(span, left, right), ...checks];
  first.dimensions.forEach((size, at) =>
    checks.push(...sameSize(span, [left.span, right.span], [size, second.dimensions[at]!])),
  );
  const last = binary(span, '-', product(span, first.dimensions), number(span, 1));
  // The checks stand on both sides, so that they come first in either direction.
  return [...checks, swapWords(span, left, right, last), ...checks.toReversed()];
}

export function translateTransfer(statement: Syntax.StatementOf<'push' | 'pop'>, outer: Names): Block {
  const { span } = statement;
  const names = { ...outer, changing: [statement.stack] };
  const place = translatePlace(statement.place, names);
  const stack = handleOf(translateValue(statement.stack, names));
  const depth = depthOf(stack);
  const variable = hiddenVariable('depth', span);
  const held = named(span, variable);
  const hasRoom = binary(span, '!=', depth, number(span, STACK_WORDS - 1));
  const push: Block = [
    // A bad index is found while the stack is still whole.
    ...(place.kind === 'element' ? [evaluating(span, place)] : []),
    ...required(span, hasRoom, { kind: 'stack-full', stack }, 'forward'),
    {
      kind: 'borrow',
      span,
      variable,
      place: depth,
      body: [
        { kind: 'update', span, target: held, operator: '+=', value: number(span, 1) },
        { kind: 'swap', span, left: place, right: element(stack.span, stack, held) },
      ],
    },
    ...required(span, binary(span, '=', place, number(span, 0)), { kind: 'pop-target', place }, 'backward'),
    ...required(span, depth, { kind: 'stack-empty', stack }, 'backward'),
  ];
  return statement.kind === 'push' ? push : [{ kind: 'undo', span, body: push }];
}
