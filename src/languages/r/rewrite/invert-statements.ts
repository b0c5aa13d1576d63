/** The inverse of a statement, as source. Inverting it again gives the statement as it was written. */
import { invertLoop, needsUndo } from './invert-loops.js';
import {
  hasCommentsAround,
  inPlaceOf,
  isParagraphStart,
  newForm,
  newWord,
  respelt,
  startingParagraph,
  withoutSurroundings,
  wordOf,
  type Form,
  type Node,
} from './nodes.js';
import { isDeclaration, isInfix, keywordOf, mapStatements, sectionsOf, withSections } from './sections.js';

const OPPOSITES = new Map(
  ['+= -=', '++ --', '<=< >=>', '<- ->', '*= /=', 'call rcall'].flatMap((pair) => {
    const [one, other] = pair.split(' ') as [string, string];
    return [
      [one, other],
      [other, one],
    ];
  }),
);

function withOpposite(form: Form, index: number): Form {
  const word = form.items[index]!;
  const opposite = OPPOSITES.get(wordOf(word));
  return opposite ? { ...form, items: form.items.with(index, respelt(word, opposite)) } : form;
}

const isCall = (node: Node): boolean => ['call', 'rcall'].includes(keywordOf(node));

/** Swaps `call` and `rcall` of these routines, at any depth, but not in the definitions inside. */
export function turnCalls(node: Node, names: ReadonlySet<string>): Node {
  if (node.kind === 'form' && isCall(node))
    return names.has(wordOf(node.items[1])) ? withOpposite(node, 0) : node;
  return mapStatements(node, (inner) => (isDeclaration(inner) ? inner : turnCalls(inner, names)));
}

/** A comment goes with its statement, and a blank line stays between the same two. */
function invertBlock(block: readonly Node[]): Node[] {
  return block
    .map((statement, index) => {
      const next = block[index + 1];
      return startingParagraph(invertStatement(statement), next !== undefined && isParagraphStart(next));
    })
    .reverse();
}

export function invertBodies(form: Form): Form {
  const sections = sectionsOf(form) ?? [];
  return withSections(
    form,
    sections.map(({ head, body }) => ({ head, body: invertBlock(body) })),
  );
}

/** The test at the start of an `if` or a `from` changes places with the one at its end. */
function swapTests(form: Form): Form {
  const { items } = form;
  const last = sectionsOf(form)?.slice(1).at(-1);
  const [entry, exit] = [items[1], last?.head[1]];
  if (!entry || !exit) return form;
  return { ...form, items: items.with(1, inPlaceOf(entry, exit)).with(-1, inPlaceOf(exit, entry)) };
}

/** The one statement of an `undo` that has no comments of its own. */
function undone(node: Node): Node | undefined {
  if (node.kind === 'word' || keywordOf(node) !== 'undo' || node.items.length !== 2) return undefined;
  return node.below.length > 0 || node.items.some(hasCommentsAround) ? undefined : node.items[1];
}

/** Such a loop gains an `undo`, and loses it the next time. */
function toggleUndo(form: Form): Node | undefined {
  let [innermost, isUndone]: [Node, boolean] = [form, false];
  for (let inner = undone(form); inner; inner = undone(inner)) [innermost, isUndone] = [inner, !isUndone];
  if (!needsUndo(innermost)) return undefined;
  return inPlaceOf(form, isUndone ? undone(form)! : newForm(newWord('undo'), withoutSurroundings(form)));
}

/** Output, assertions, hints and definitions stay as they are. */
export function invertStatement(node: Node): Node {
  if (node.kind === 'word' || isDeclaration(node)) return node;
  if (isInfix(node)) return withOpposite(node, 1);
  if (isCall(node)) return withOpposite(node, 0);
  if (!sectionsOf(node)) return node;
  return toggleUndo(node) ?? invertLoop(node, invertBodies) ?? swapTests(invertBodies(node));
}
