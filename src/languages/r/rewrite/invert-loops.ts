/**
 * The headers of `for` loops, turned round. `(for v = a until b …)` may run no times and `downto` cannot,
 * so its inverse is `(if (a < b) then (for v = (b - 1) downto a …))`, which in turn is recognised and
 * inverts to the `until`.
 */
import {
  hasComments,
  hasCommentsAround,
  haveSameTokens,
  inPlaceOf,
  newForm,
  newOperator,
  newWord,
  respelt,
  unwrapped,
  withoutComments,
  withoutSurroundings,
  wordOf,
  type Form,
  type Node,
} from './nodes.js';
import { keywordOf } from './sections.js';

const [FIRST, DIRECTION, LIMIT] = [3, 4, 5];

const directionOf = (node: Node | undefined): string =>
  node?.kind === 'form' && keywordOf(node) === 'for' ? wordOf(node.items[DIRECTION]) : '';

const hasStep = (loop: Form): boolean => wordOf(loop.items[LIMIT + 1]) === 'by';

function withRange(loop: Form, first: Node, direction: string, limit: Node): Form {
  const { items } = loop;
  const range = [
    inPlaceOf(items[FIRST]!, first),
    respelt(items[DIRECTION]!, direction),
    inPlaceOf(items[LIMIT]!, limit),
  ];
  return { ...loop, items: items.toSpliced(FIRST, range.length, ...range) };
}

const lessOne = (limit: Node): Form => newForm(withoutSurroundings(limit), newOperator('-'), newWord('1'));

const isPlainlyBelow = (first: Node, limit: Node): boolean =>
  [first, limit].every((bound) => /^-?\d{1,9}$/.test(wordOf(bound))) &&
  Number(wordOf(first)) < Number(wordOf(limit));

function guarded(loop: Form, first: Node, limit: Node): Form {
  if (isPlainlyBelow(first, limit)) return loop;
  const test = newForm(withoutComments(first), newOperator('<'), withoutComments(limit));
  return inPlaceOf(loop, newForm(newWord('if'), test, newWord('then'), withoutSurroundings(loop)));
}

/** The loop and its range, if `form` is exactly what `guarded` makes of a loop in this direction. */
function spelledOutUntil(form: Form, direction: 'to' | 'downto') {
  const loop = keywordOf(form) === 'if' && form.items.length === 4 ? form.items[3]! : form;
  if (loop.kind === 'word' || directionOf(loop) !== direction || hasStep(loop)) return undefined;
  const [first, last] = (direction === 'to' ? [FIRST, LIMIT] : [LIMIT, FIRST]).map((at) => loop.items[at]);
  const limit = last?.kind === 'form' ? last.items[0] : undefined;
  if (!first || last?.kind !== 'form' || !limit || !haveSameTokens(last, lessOne(limit))) return undefined;
  // These are what the `until` has no place for, so a comment on one would be lost.
  const dropped = [last.items.slice(1), loop === form ? [] : form.items.slice(0, 3)].flat();
  const losesComment = dropped.some(hasComments) || hasCommentsAround(limit) || last.below.length > 0;
  const bare = loop === form ? loop : unwrapped(form, loop);
  const isExact = bare && !losesComment && haveSameTokens(form, guarded(loop, first, limit));
  return isExact ? { loop: bare, first, limit } : undefined;
}

/**
 * Whether this is a loop whose inverse is written with `undo`. The last value of an `until` with a step is
 * not plain to see, and the other kind would come back as an `until`.
 */
export function needsUndo(node: Node): boolean {
  if (node.kind === 'word') return false;
  return (directionOf(node) === 'until' && hasStep(node)) || spelledOutUntil(node, 'to') !== undefined;
}

/** Undefined if `form` is not a `for` loop. `invertBody` gives a loop with its body inverted. */
export function invertLoop(form: Form, invertBody: (loop: Form) => Form): Form | undefined {
  const until = spelledOutUntil(form, 'downto');
  if (until) return withRange(invertBody(until.loop), until.first, 'until', until.limit);
  const [first, direction, limit] = [form.items[FIRST], directionOf(form), form.items[LIMIT]];
  if (!direction || !first || !limit) return undefined;
  const loop = invertBody(form);
  if (direction === 'until') return guarded(withRange(loop, lessOne(limit), 'downto', first), first, limit);
  return withRange(loop, limit, direction === 'to' ? 'downto' : 'to', first);
}
