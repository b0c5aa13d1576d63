/** The parts of a checked statement or expression. Every switch names every kind, so a new kind shows up here. */
import {
  isPlace,
  type Block,
  type Expression,
  type Place,
  type PrintItem,
  type Statement,
  type StaticData,
  type Variable,
} from './tree.js';

/** What has a name and can be changed: a parameter, a local or a static word. */
export type NamedWord = Variable | StaticData;

export function namedWord(expression: Expression): NamedWord | undefined {
  if (expression.kind === 'variable') return expression.variable;
  return expression.kind === 'static' ? expression.data : undefined;
}

/** In the order that they are evaluated. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'conditional':
      return [expression.condition, expression.then, expression.else];
    case 'guarded':
      return [expression.value];
    case 'dereference':
      return [expression.address];
    case 'element':
      return [expression.base, expression.index];
    case 'number':
    case 'variable':
    case 'static':
      return [];
  }
}

/** The places that an expression reads, itself included if it is one. */
export function placesIn(expression: Expression, found: Place[] = []): Place[] {
  if (isPlace(expression)) found.push(expression);
  for (const operand of operandsOf(expression)) placesIn(operand, found);
  return found;
}

interface Parts {
  /** The places that it writes, not counting calls and inner statements. */
  readonly targets?: readonly Place[];
  /** Its other expressions. */
  readonly values?: readonly Expression[];
  readonly blocks?: readonly Block[];
  /** The locals that it makes for its body. */
  readonly variables?: readonly Variable[];
}

const present = (...expressions: (Expression | undefined)[]): Expression[] =>
  expressions.filter((expression) => expression !== undefined);

function valuesOfItem(item: PrintItem): readonly Expression[] {
  switch (item.kind) {
    case 'number':
    case 'formatted':
      return [item.value];
    case 'block':
    case 'text':
    case 'line-break':
    case 'string':
      return [];
  }
}

function partsOf(statement: Statement): Parts {
  switch (statement.kind) {
    case 'update':
    case 'scale':
      return { targets: [statement.target], values: [statement.value] };
    case 'negate':
    case 'read':
      return { targets: [statement.target] };
    case 'swap':
      return { targets: [statement.left, statement.right] };
    case 'undo':
      return { blocks: [statement.body] };
    case 'with':
      return { blocks: [statement.setup, statement.body] };
    case 'scope':
      return { variables: statement.variables, blocks: [statement.body] };
    case 'let': {
      const { variable, value, exit, body } = statement;
      return { variables: [variable], values: present(value, exit), blocks: [body] };
    }
    case 'array': {
      const { variable, length, size, body } = statement;
      return { variables: [variable, length], values: [size], blocks: [body] };
    }
    case 'borrow':
      return { variables: [statement.variable], targets: [statement.place], blocks: [statement.body] };
    case 'if':
      return {
        values: present(statement.condition, statement.exit),
        blocks: [statement.then, statement.else],
      };
    case 'for': {
      const { variable, first, limit, step, body } = statement;
      return { variables: [variable], values: present(first, limit, step), blocks: [body] };
    }
    case 'from':
      return { values: [statement.entry, statement.exit], blocks: [statement.do, statement.loop] };
    case 'call':
      return { values: statement.args };
    case 'print': {
      const { items } = statement;
      return {
        values: items.flatMap(valuesOfItem),
        blocks: items.flatMap((item) => (item.kind === 'block' ? [item.body] : [])),
      };
    }
    case 'assert':
      return { values: [statement.condition] };
  }
}

export const blocksOf = (statement: Statement): readonly Block[] => partsOf(statement).blocks ?? [];

/** The places that the statement itself writes, not counting calls and inner statements. */
export const targetsOf = (statement: Statement): readonly Place[] => partsOf(statement).targets ?? [];

/** The locals that the statement makes for its body. */
export const variablesOf = (statement: Statement): readonly Variable[] => partsOf(statement).variables ?? [];

/** The statement's own expressions, its targets first. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  const { targets, values = [] } = partsOf(statement);
  return targets ? [...targets, ...values] : values;
}

export function forEachStatement(block: Block, visit: (statement: Statement) => void): void {
  for (const statement of block) {
    visit(statement);
    for (const inner of blocksOf(statement)) forEachStatement(inner, visit);
  }
}
