/** Questions about a routine's text. */
import type { Place, Routine, Statement, Variable } from '../model/tree.js';
import { expressionsOf, forEachStatement, operandsOf, placesIn } from '../model/walk.js';
import type { Span } from '../text/source.js';

/** The places that a statement itself names, its target first. */
export const placesOf = (statement: Statement): Place[] =>
  expressionsOf(statement).flatMap((each) => placesIn(each));

interface RoutineIndex {
  readonly statements: Map<number, Statement>;
  readonly pointers: Set<Variable>;
}

const indexes = new WeakMap<Routine, RoutineIndex>();

function indexOf(routine: Routine): RoutineIndex {
  const known = indexes.get(routine);
  if (known) return known;
  const index: RoutineIndex = { statements: new Map(), pointers: new Set() };
  forEachStatement(routine.body, (statement) => {
    index.statements.set(statement.span.start, statement);
    for (const place of placesOf(statement)) {
      const [base] = operandsOf(place);
      if (base?.kind === 'variable') index.pointers.add(base.variable);
    }
  });
  indexes.set(routine, index);
  return index;
}

export const statementAt = (routine: Routine, span: Span): Statement | undefined =>
  span.source === routine.span.source ? indexOf(routine).statements.get(span.start) : undefined;

/** Whether the routine reaches memory through this variable. */
export const isPointer = (routine: Routine, variable: Variable): boolean =>
  indexOf(routine).pointers.has(variable);
