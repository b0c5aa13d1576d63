/**
 * The one layout of R: a statement to a line, bodies two columns in, and `else`, `fi`, `do`, `loop` and
 * `until` one column in. Of the author's white space only blank lines and the rows of an array count.
 */
import { fill, fits, inPairs, layExpression, layGroup, writeFlat } from './lay-expressions.js';
import { isParagraphStart, type Form, type Node } from './nodes.js';
import { Page } from './page.js';
import {
  isDeclaration,
  isList,
  isRoutine,
  keywordOf,
  sectionsOf,
  setupOf,
  statementsIn,
  type Section,
} from './sections.js';

const isSimple = (statement: Node): boolean => !sectionsOf(statement) && !isDeclaration(statement);

function mayStayOnOneLine(form: Form): boolean {
  const statements = statementsIn(form);
  if (isList(form)) return statements.every(isSimple);
  return ['from', 'undo'].includes(keywordOf(form)) && statements.length === 1 && isSimple(statements[0]!);
}

function layHead(page: Page, form: Form, head: Section['head'], reserve: number): void {
  const indent = page.column + 3;
  const setup = setupOf(form);
  if (setup && setup === head[1]) {
    writeFlat(page, head[0]!);
    page.startOnSameLine(setup, indent);
    layStatement(page, setup, reserve);
  } else if (keywordOf(form) === 'for') {
    fill(page, [head.slice(0, 4), ...inPairs(head.slice(4))], indent + 1, reserve);
  } else layGroup(page, head, indent, reserve);
}

function layStatement(page: Page, node: Node, reserve: number): void {
  const sections = sectionsOf(node);
  if (node.kind === 'word' || !sections) return layExpression(page, node, reserve);
  if (mayStayOnOneLine(node) && fits([node], page.column, reserve)) return writeFlat(page, node);
  page.write('(');
  const inside = page.column;
  const indent = isList(node) ? inside : inside + 1;
  const [first, last] = [node.items[0], node.items.at(-1)];
  const reserveAfter = (item: Node | undefined) => (item === last ? reserve + 1 : 0);
  if (first) page.startHere(first);
  for (const { head, body } of sections) {
    if (head[0] && head[0] !== first) page.startOnNewLine(head[0], inside);
    layHead(page, node, head, reserveAfter(head.at(-1)));
    body.forEach((statement, index) => {
      if (statement !== first)
        page.startOnNewLine(statement, indent, index > 0 && isParagraphStart(statement));
      layStatement(page, statement, reserveAfter(statement));
    });
  }
  page.close(node.below, indent);
  page.writeAfter(node.after);
}

/** The items of `file`, each starting at the left margin. A routine has a blank line on either side. */
export function layOut({ items, below }: Form): string {
  const page = new Page();
  items.forEach((item, index) => {
    const previous = items[index - 1];
    page.startOnNewLine(
      item,
      0,
      isParagraphStart(item) || isRoutine(item) || (previous && isRoutine(previous)),
    );
    layStatement(page, item, 0);
  });
  page.writeBelow(below, 0);
  return page.toString();
}
