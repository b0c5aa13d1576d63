/** The parts of a checked statement or expression. */
import type { Block, Expression, Place, Statement, StaticData, Variable } from './tree.js';

/** What has a name and can be changed: a parameter, a local or a static word. */
export type NamedWord = Variable | StaticData;

export function namedWord(expression: Expression): NamedWord | undefined {
  if (expression.kind === 'variable') return expression.variable;
  return expression.kind === 'static' ? expression.data : undefined;
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'dereference':
      return [expression.address];
    case 'element':
      return [expression.base, expression.index];
    default:
      return [];
  }
}

/** The places that an expression reads, itself included if it is one. */
export function placesIn(expression: Expression, found: Place[] = []): Place[] {
  if (expression.kind !== 'number' && expression.kind !== 'unary' && expression.kind !== 'binary')
    found.push(expression);
  for (const operand of operandsOf(expression)) placesIn(operand, found);
  return found;
}

export function blocksOf(statement: Statement): Block[] {
  if (statement.kind === 'if') return [statement.then, statement.else];
  if (statement.kind === 'from') return [statement.do, statement.loop];
  if (statement.kind === 'with') return [statement.setup, statement.body];
  return 'body' in statement ? [statement.body] : [];
}

export function forEachStatement(block: Block, visit: (statement: Statement) => void): void {
  for (const statement of block) {
    visit(statement);
    for (const inner of blocksOf(statement)) forEachStatement(inner, visit);
  }
}

/** The places that the statement itself writes, not counting calls and inner statements. */
export function targetsOf(statement: Statement): Place[] {
  if (statement.kind === 'swap') return [statement.left, statement.right];
  if (statement.kind === 'borrow') return [statement.place];
  return 'target' in statement ? [statement.target] : [];
}

/** The statement's own expressions, its targets among them. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case 'update':
      return [statement.target, statement.value];
    case 'let':
      return [statement.value];
    case 'if':
      return statement.exit ? [statement.condition, statement.exit] : [statement.condition];
    case 'for':
      return [statement.first, statement.limit];
    case 'from':
      return [statement.entry, statement.exit];
    case 'call':
      return statement.args;
    case 'print':
      return statement.items.flatMap((item) => ('value' in item ? [item.value] : []));
    case 'assert':
      return [statement.condition];
    default:
      return targetsOf(statement);
  }
}
