/**
 * Lays out a form that holds no statements: on one line if it fits, else filled. Throughout, `reserve`
 * is the width of what must follow on the same line, such as closing parentheses.
 */
import { UPDATE_OPERATORS } from '../../../../grammar/r-lexer.js';
import { STATEMENT_SHAPES } from '../parse/shapes.js';
import { isParagraphStart, wordOf, type Form, type Node } from './nodes.js';
import { endsLine, WIDTH, type Page } from './page.js';
import { isInfix, keywordOf } from './sections.js';

/** Nodes that stay on one line with each other, such as an operator and its right operand. */
export type Group = readonly Node[];

/** Past this column a long operand has too little room to be broken where it stands. */
const LAST_HANGING_COLUMN = 55;

/** The width of nodes on one line, or infinity if that is more than `room` or a comment forbids it. */
function flatWidth(nodes: readonly Node[], room: number, isWholeForm = false): number {
  let width = -1;
  for (const [index, node] of nodes.entries()) {
    if (width > room || ((isWholeForm || index > 0) && node.above.length > 0)) return Infinity;
    if (node.kind === 'word') width += node.text.includes('\n') ? Infinity : node.text.length + 1;
    else width += node.below.length > 0 ? Infinity : flatWidth(node.items, room - width - 3, true) + 3;
    for (const comment of isWholeForm || index < nodes.length - 1 ? node.after : []) {
      width += endsLine(comment) || comment.text.includes('\n') ? Infinity : comment.text.length + 1;
    }
  }
  return width > room ? Infinity : Math.max(width, 0);
}

export function fits(nodes: Group, column: number, reserve: number): boolean {
  const room = WIDTH - column - reserve;
  return flatWidth(nodes, room) <= room;
}

export function writeFlat(page: Page, node: Node): void {
  if (node.kind === 'word') page.write(node.text);
  else {
    page.write('(');
    node.items.forEach((item, index) => {
      if (index > 0) page.write(' ');
      writeFlat(page, item);
    });
    page.write(')');
  }
  page.writeAfter(node.after);
}

/** The page is at the group's start. `indent` is for a line that a comment forces. */
export function layGroup(page: Page, group: Group, indent: number, reserve: number): void {
  group.forEach((node, index) => {
    if (index > 0) page.startOnSameLine(node, indent);
    const next = group[index + 1];
    layExpression(page, node, !next ? reserve : next.kind === 'word' ? next.text.length + 1 : 0);
  });
}

/** As many groups to a line as fit. With `hangsLast`, the last may start on the first line and be broken. */
export function fill(
  page: Page,
  groups: readonly Group[],
  indent: number,
  reserve: number,
  hangsLast = false,
) {
  const firstLine = page.lineCount;
  let previousLine = firstLine;
  groups.forEach((group, index) => {
    const isLast = index === groups.length - 1;
    const after = isLast ? reserve : 0;
    if (index > 0) {
      const follows = page.lineCount === previousLine && fits(group, page.column + 1, after);
      const hangs = isLast && hangsLast && page.lineCount === firstLine && page.column < LAST_HANGING_COLUMN;
      if (follows || hangs) page.startOnSameLine(group[0]!, indent);
      else page.startOnNewLine(group[0]!, indent);
    }
    previousLine = page.lineCount;
    layGroup(page, group, indent, after);
  });
}

const isUpdate = ({ items }: Form): boolean => UPDATE_OPERATORS.has(wordOf(items[1]));

const singly = (nodes: readonly Node[]): Group[] => nodes.map((node) => [node]);

export function inPairs(nodes: readonly Node[]): Group[] {
  return Array.from({ length: Math.ceil(nodes.length / 2) }, (_, pair) =>
    nodes.slice(2 * pair, 2 * pair + 2),
  );
}

/** The rows of a table are the author's, and may be a picture or a matrix. */
function rowsOf(values: readonly Node[]): Node[][] {
  const rows: Node[][] = [];
  for (const value of values) {
    if (value.startsLine || rows.length === 0) rows.push([]);
    rows.at(-1)!.push(value);
  }
  return rows;
}

/** Gives the indentation of the items. */
function layItems(page: Page, form: Form, reserve: number): number {
  const { items } = form;
  const inside = page.column;
  const [first, last, keyword] = [items[0]!, items.at(-1)!, keywordOf(form)];
  if (isInfix(form)) {
    const hangs = last.kind === 'form' && items.length === 3 && (first.kind === 'word' || isUpdate(form));
    fill(page, [[first], ...inPairs(items.slice(1))], inside, reserve, hangs);
  } else if (keyword === 'defarray') {
    layGroup(page, items.slice(0, 2), inside + 1, reserve);
    rowsOf(items.slice(2)).forEach((row, index) => {
      page.startOnNewLine(row[0]!, inside + 1, index > 0 && isParagraphStart(row[0]!));
      fill(page, singly(row), inside + 1, row.at(-1) === last ? reserve : 0);
    });
    return inside + 1;
  } else if (keyword === 'deffun') {
    fill(page, [items.slice(0, 3), ...singly(items.slice(3))], inside + 1, reserve);
    return inside + 1;
  } else if (first.kind === 'word' && (first.isOperator || STATEMENT_SHAPES.has(keyword))) {
    const indent = inside + first.text.length + 1;
    const hangs = !fits([last], indent, reserve);
    fill(page, [items.slice(0, 2), ...singly(items.slice(2))], indent, reserve, hangs);
  } else if (items.every((item) => item.kind === 'form' && isInfix(item))) {
    items.forEach((binding, index) => {
      if (index > 0) page.startOnNewLine(binding, inside);
      layExpression(page, binding, binding === last ? reserve : 0);
    });
  } else fill(page, singly(items), inside, reserve);
  return inside;
}

export function layExpression(page: Page, node: Node, reserve: number): void {
  const isTable =
    node.kind === 'form' && keywordOf(node) === 'defarray' && rowsOf(node.items.slice(2)).length > 1;
  if (node.kind === 'word' || (!isTable && fits([node], page.column, reserve))) return writeFlat(page, node);
  page.write('(');
  if (node.items[0]) page.startHere(node.items[0]);
  page.close(node.below, node.items[0] ? layItems(page, node, reserve + 1) : page.column);
  page.writeAfter(node.after);
}
