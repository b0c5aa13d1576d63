/** Tells the statements inside a form from its other items. */
import { DECLARATION_SHAPES } from '../parse/shapes.js';
import { wordOf, type Form, type Node } from './nodes.js';

/** An `if` has up to three: `if c then` with a body, `else` with a body, and `fi d` with none. */
export interface Section {
  readonly head: readonly Node[];
  readonly body: readonly Node[];
}

export function isInfix({ items: [, second] }: Form): boolean {
  return second?.kind === 'word' && second.isOperator;
}

/** The word that begins a form that is not infix. */
export const keywordOf = (node: Node): string =>
  node.kind === 'form' && !isInfix(node) ? wordOf(node.items[0]) : '';

export const isDeclaration = (node: Node): boolean => DECLARATION_SHAPES.has(keywordOf(node));

export const isRoutine = (node: Node): boolean => ['defmain', 'defsub', 'deftest'].includes(keywordOf(node));

export const isList = (form: Form): boolean => form.items[0]?.kind !== 'word' && !isInfix(form);

function headLength(form: Form): number | undefined {
  if (isList(form)) return 0;
  switch (keywordOf(form)) {
    case 'undo':
      return 1;
    case 'defmain':
    case 'deftest':
    case 'with':
    case 'scope':
    case 'with-regvars':
    case 'let':
    case 'from':
      return 2;
    case 'defsub':
      return 3;
    case 'if':
      return wordOf(form.items[2]) === 'then' ? 3 : 2;
    case 'for':
      return wordOf(form.items[6]) === 'by' ? 8 : 6;
    default:
      return undefined;
  }
}

/** Undefined for a statement that holds no others. */
export function sectionsOf(node: Node): Section[] | undefined {
  const length = node.kind === 'form' ? headLength(node) : undefined;
  if (node.kind === 'word' || length === undefined) return undefined;
  const { items } = node;
  const sections = [{ head: items.slice(0, length), body: [] as Node[] }];
  for (let at = length; at < items.length; at++) {
    // Every statement is in parentheses, so a bare word among them starts a section.
    const word = wordOf(items[at]);
    if (word === '') sections.at(-1)!.body.push(items[at]!);
    else if (word === 'fi' || word === 'until') sections.push({ head: items.slice(at, ++at + 1), body: [] });
    else sections.push({ head: [items[at]!], body: [] });
  }
  return sections;
}

export function withSections(form: Form, sections: readonly Section[]): Form {
  return { ...form, items: sections.flatMap(({ head, body }) => [...head, ...body]) };
}

/** The first statement of a `with`, which stands in its head. */
export const setupOf = (node: Node): Node | undefined =>
  node.kind === 'form' && keywordOf(node) === 'with' ? node.items[1] : undefined;

export function statementsIn(node: Node): Node[] {
  const setup = setupOf(node);
  return [...(setup ? [setup] : []), ...(sectionsOf(node)?.flatMap(({ body }) => body) ?? [])];
}

/** Changes each statement directly inside a node, in reading order. */
export function mapStatements(node: Node, change: (statement: Node) => Node): Node {
  const statements = new Set(statementsIn(node));
  if (node.kind === 'word' || statements.size === 0) return node;
  return { ...node, items: node.items.map((item) => (statements.has(item) ? change(item) : item)) };
}
