/** Questions about a routine's text. */
import {
  type Block,
  type Expression,
  isPlace,
  type Place,
  type Routine,
  type Statement,
  type Variable,
} from '../compiler/tree.js';
import type { Span } from '../text/source.js';

export function blocksOf(statement: Statement): Block[] {
  switch (statement.kind) {
    case 'with':
      return [statement.setup, statement.body];
    case 'if':
      return [statement.then, statement.else];
    case 'from':
      return [statement.do, statement.loop];
    default:
      return 'body' in statement ? [statement.body] : [];
  }
}

/** A statement's own expressions, without those of its bodies. */
function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case 'update':
      return [statement.target, statement.value];
    case 'negate':
    case 'read':
      return [statement.target];
    case 'swap':
      return [statement.left, statement.right];
    case 'let':
      return [statement.value];
    case 'borrow':
      return [statement.place];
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
    case 'undo':
    case 'with':
    case 'scope':
      return [];
  }
}

function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'dereference':
      return [expression.address];
    case 'element':
      return [expression.base, expression.index];
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    default:
      return [];
  }
}

const placesWithin = (expression: Expression): Place[] => [
  ...(isPlace(expression) ? [expression] : []),
  ...partsOf(expression).flatMap(placesWithin),
];

/** The places that a statement names, its target first. */
export const placesIn = (statement: Statement): Place[] => expressionsOf(statement).flatMap(placesWithin);

interface RoutineIndex {
  readonly statements: Map<number, Statement>;
  readonly pointers: Set<Variable>;
}

const indexes = new WeakMap<Routine, RoutineIndex>();

function indexOf(routine: Routine): RoutineIndex {
  const known = indexes.get(routine);
  if (known) return known;
  const index: RoutineIndex = { statements: new Map(), pointers: new Set() };
  const visit = (statement: Statement): void => {
    index.statements.set(statement.span.start, statement);
    for (const place of placesIn(statement)) {
      const [base] = partsOf(place);
      if (base?.kind === 'variable') index.pointers.add(base.variable);
    }
    for (const block of blocksOf(statement)) block.forEach(visit);
  };
  routine.body.forEach(visit);
  indexes.set(routine, index);
  return index;
}

export const statementAt = (routine: Routine, span: Span): Statement | undefined =>
  indexOf(routine).statements.get(span.start);

/** Whether the routine reaches memory through this variable. */
export const isPointer = (routine: Routine, variable: Variable): boolean =>
  indexOf(routine).pointers.has(variable);
