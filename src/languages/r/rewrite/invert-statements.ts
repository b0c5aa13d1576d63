/** The inverse of a statement, as source. Inverting it again gives the statement as it was written. */
import type { Statement } from '../../../../grammar/r-syntax.js';
import type { StatementKeyword } from '../parse/shapes.js';
import { invertLoop, needsUndo } from './invert-loops.js';
import {
  hasCommentsAround,
  inPlaceOf,
  isParagraphStart,
  newForm,
  newWord,
  respelt,
  startingParagraph,
  unwrapped,
  withoutSurroundings,
  wordOf,
  type Form,
  type Node,
} from './nodes.js';
import {
  isDeclaration,
  isInfix,
  isList,
  keywordOf,
  mapStatements,
  sectionsOf,
  withSections,
} from './sections.js';

type UpdateOperator = Extract<Statement, { kind: 'update' }>['operator'] | '++' | '--' | '<->';

const OPPOSITES: Readonly<Record<UpdateOperator | 'call' | 'rcall', string>> = {
  '+=': '-=',
  '-=': '+=',
  '++': '--',
  '--': '++',
  '<=<': '>=>',
  '>=>': '<=<',
  '<-': '->',
  '->': '<-',
  '*=': '/=',
  '/=': '*=',
  '^=': '^=',
  '<->': '<->',
  call: 'rcall',
  rcall: 'call',
};

function withOpposite(form: Form, index: number): Form {
  const word = form.items[index]!;
  const opposite = OPPOSITES[wordOf(word) as keyof typeof OPPOSITES];
  return { ...form, items: form.items.with(index, respelt(word, opposite)) };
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

/** The one statement of an `undo`, in its place, unless a comment would be lost. */
function undone(node: Node): Node | undefined {
  if (node.kind === 'word' || keywordOf(node) !== 'undo' || node.items.length !== 2) return undefined;
  return hasCommentsAround(node.items[0]!) ? undefined : unwrapped(node, node.items[1]!);
}

/** Such a loop gains an `undo`, and loses it the next time. */
function toggleUndo(form: Form): Node | undefined {
  let [innermost, isUndone]: [Node, boolean] = [form, false];
  for (let inner = undone(form); inner; inner = undone(inner)) [innermost, isUndone] = [inner, !isUndone];
  if (!needsUndo(innermost)) return undefined;
  return isUndone ? undone(form) : inPlaceOf(form, newForm(newWord('undo'), withoutSurroundings(form)));
}

const itself = (form: Form): Form => form;

const invertCall = (form: Form): Form => withOpposite(form, 0);

const invertCompound = (form: Form): Node =>
  toggleUndo(form) ?? invertLoop(form, invertBodies) ?? swapTests(invertBodies(form));

const INVERSES: Readonly<Record<StatementKeyword | '-', (form: Form) => Node>> = {
  undo: invertCompound,
  with: invertCompound,
  scope: invertCompound,
  'with-regvars': invertCompound,
  let: invertCompound,
  if: invertCompound,
  for: invertCompound,
  from: invertCompound,
  call: invertCall,
  rcall: invertCall,
  '-': itself,
  register: itself,
  assert: itself,
  printword: itself,
  rawprint: itself,
  print: itself,
  println: itself,
  printf: itself,
  // It has no inverse, and the callers refuse whatever holds one.
  read: itself,
};

/** The grammar must have accepted `node`. A definition stays as it is. */
export function invertStatement(node: Node): Node {
  if (node.kind === 'word' || isDeclaration(node)) return node;
  if (isInfix(node)) return withOpposite(node, 1);
  return isList(node) ? invertBodies(node) : INVERSES[keywordOf(node) as keyof typeof INVERSES](node);
}
