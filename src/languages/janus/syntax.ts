/** Questions about the syntax tree that need no names resolved. */
import type {
  Block,
  Declaration,
  Expression,
  Initial,
  Place,
  Statement,
} from '../../../grammar/janus-syntax.js';

export function withoutParentheses(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'group') inner = inner.inner;
  return inner;
}

function partsOf(node: Initial): readonly Initial[] {
  switch (node.kind) {
    case 'list':
      return node.items;
    case 'place':
      return node.indices;
    case 'group':
      return [node.inner];
    case 'size':
    case 'top':
    case 'empty':
      return [node.of];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'conditional':
      return [node.condition, node.then, node.else];
    case 'number':
    case 'truth':
    case 'nil':
    case 'invalid':
      return [];
  }
}

/** Every mention of a variable, in reading order. */
export function placesIn(nodes: readonly (Initial | null | undefined)[], found: Place[] = []): Place[] {
  for (const node of nodes) {
    if (node?.kind === 'place') found.push(node);
    if (node) placesIn(partsOf(node), found);
  }
  return found;
}

/** The variables of `main`, and the rest of its body. */
export function splitMain(body: Block): { declarations: Declaration[]; statements: Block } {
  const declarations: Declaration[] = [];
  for (const statement of body) {
    if (statement.kind !== 'declaration') break;
    declarations.push(statement.declaration);
  }
  return { declarations, statements: body.slice(declarations.length) };
}

/** One list of numbers that fills an array of several dimensions row by row. */
export const isFlatList = ({ sizes, initial }: Declaration): boolean =>
  sizes.length > 1 && initial?.kind === 'list' && initial.items.every(({ kind }) => kind !== 'list');

/** The length of the longest list for a dimension, or 0 if the initial value does not show it. */
export function listedSize(declaration: Declaration, dimension: number): number {
  const longest = (node: Initial | undefined, depth: number): number => {
    if (node?.kind !== 'list') return 0;
    return depth === 0
      ? node.items.length
      : node.items.reduce((most, item) => Math.max(most, longest(item, depth - 1)), 0);
  };
  return isFlatList(declaration) ? 0 : longest(declaration.initial, dimension);
}

/** Calls `visit` with each number of an initial list and its position in each enclosing list. */
export function forEachListed(
  node: Initial,
  visit: (value: Expression, path: readonly number[]) => void,
  path: readonly number[] = [],
): void {
  if (node.kind === 'list') node.items.forEach((item, index) => forEachListed(item, visit, [...path, index]));
  else visit(node, path);
}

/** Enough digits for any word, in any base. */
const LONGEST_LITERAL = 40;

/** The low 32 bits of a literal with its sign, and whether that is all of it. */
export function literalValue(text: string, sign: 1 | -1 = 1): { value: number; fits: boolean } {
  const [, base = '', digits = ''] = /^(0[bx])?0*(.*)$/.exec(text)!;
  // Each base is even, so earlier digits do not reach the low bits.
  const whole = BigInt(`${base}0${digits.slice(-LONGEST_LITERAL)}`) * BigInt(sign);
  const low = BigInt.asIntN(32, whole);
  return { value: Number(low), fits: low === whole && digits.length <= LONGEST_LITERAL };
}

/** The value of a literal that fits a word, with or without a minus sign. */
export function smallLiteral(node: Initial): number | undefined {
  const isNegative = node.kind === 'unary' && node.operator === '-';
  const digits = isNegative ? node.operand : node;
  const literal = digits.kind === 'number' ? literalValue(digits.text, isNegative ? -1 : 1) : undefined;
  return literal?.fits ? literal.value : undefined;
}

export function blocksOf(statement: Statement): readonly Block[] {
  switch (statement.kind) {
    case 'if':
      return [statement.then, statement.else];
    case 'from':
      return [statement.do, statement.loop];
    case 'iterate':
    case 'local':
      return [statement.body];
    case 'update':
    case 'swap':
    case 'declaration':
    case 'call':
    case 'uncall':
    case 'push':
    case 'pop':
    case 'show':
    case 'printf':
    case 'print':
    case 'error':
    case 'assert':
    case 'skip':
      return [];
  }
}
