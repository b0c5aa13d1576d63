/** A flat view of a routine's statements, for the analyses that do not care about their order. */
import { isPlace, type Place, type Routine, type Statement } from '../../model/tree.js';
import { forEachStatement, targetsOf } from '../../model/walk.js';

export type Call = Extract<Statement, { kind: 'call' }>;

export interface RoutineUses {
  readonly statements: readonly Statement[];
  readonly calls: readonly Call[];
  readonly callers: Set<Routine>;
}

export type Uses = ReadonlyMap<Routine, RoutineUses>;

/** The places that a statement itself may change, through a call too. */
export function placesChanged(statement: Statement): readonly Place[] {
  if (statement.kind !== 'call') return targetsOf(statement);
  const { changesParameter } = statement.routine.effects;
  return statement.args.filter((_, index) => changesParameter[index]).filter(isPlace);
}

/** Covers every routine that `root` may reach. */
export function collectUses(root: Routine): Uses {
  const uses = new Map<Routine, RoutineUses>();
  const add = (routine: Routine) => {
    const statements: Statement[] = [];
    forEachStatement(routine.body, (statement) => statements.push(statement));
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
