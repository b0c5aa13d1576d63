/** A flat view of a routine's statements, for the analyses that do not care about their order. */
import type { Block, Expression, Place, Routine, Statement } from '../tree.js';

export type Call = Extract<Statement, { kind: 'call' }>;

export interface RoutineUses {
  readonly statements: readonly Statement[];
  readonly calls: readonly Call[];
  readonly callers: Set<Routine>;
}

export type Uses = ReadonlyMap<Routine, RoutineUses>;

function blocksOf(statement: Statement): readonly Block[] {
  if (statement.kind === 'with') return [statement.setup, statement.body];
  if (statement.kind === 'if') return [statement.then, statement.else];
  if (statement.kind === 'from') return [statement.do, statement.loop];
  return 'body' in statement ? [statement.body] : [];
}

function flatten(block: Block, into: Statement[]): Statement[] {
  for (const statement of block) {
    into.push(statement);
    for (const inner of blocksOf(statement)) flatten(inner, into);
  }
  return into;
}

/** The places that a statement itself may change. */
export function placesChanged(statement: Statement): readonly Place[] {
  if (statement.kind === 'swap') return [statement.left, statement.right];
  if (statement.kind === 'borrow') return [statement.place];
  if (statement.kind === 'call') {
    const { changesParameter } = statement.routine.effects;
    return statement.args.filter(
      (argument, index): argument is Place =>
        changesParameter[index]! && !['number', 'unary', 'binary'].includes(argument.kind),
    );
  }
  return 'target' in statement ? [statement.target] : [];
}

/** The expressions that a statement itself evaluates, its places included. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case 'update':
      return [statement.target, statement.value];
    case 'let':
      return [statement.value];
    case 'if':
      return [statement.condition, statement.exit ?? statement.condition];
    case 'assert':
      return [statement.condition];
    case 'for':
      return [statement.first, statement.limit];
    case 'from':
      return [statement.entry, statement.exit];
    case 'call':
      return statement.args;
    case 'print':
      return statement.items.flatMap((item) => ('value' in item ? [item.value] : []));
    default:
      return placesChanged(statement);
  }
}

export function partsOf(expression: Expression): readonly Expression[] {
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

/** Covers every routine that `root` may reach. */
export function collectUses(root: Routine): Uses {
  const uses = new Map<Routine, RoutineUses>();
  const add = (routine: Routine) => {
    const statements = flatten(routine.body, []);
    const calls = statements.filter((statement) => statement.kind === 'call');
    uses.set(routine, { statements, calls, callers: new Set() });
  };
  add(root);
  for (const [caller, { calls }] of uses) {
    for (const { routine } of calls) {
      if (!uses.has(routine)) add(routine);
      uses.get(routine)!.callers.add(caller);
    }
  }
  return uses;
}

/** Visits every routine, and again each one that a visit asks for, until none does. */
export function settle(
  uses: Uses,
  visit: (routine: Routine, again: (routine: Routine) => void) => void,
): void {
  const waiting = new Set(uses.keys());
  for (const routine of waiting) {
    waiting.delete(routine);
    visit(routine, (other) => waiting.add(other));
  }
}
