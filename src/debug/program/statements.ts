/** Questions about a routine's text. */
import type { Point } from '../../model/debug-info.js';
import type { Block, Place, Routine, Statement, StatementOf, Variable } from '../../model/tree.js';
import { blocksOf, expressionsOf, operandsOf, placesIn, variablesOf } from '../../model/walk.js';
import type { Span } from '../../text/source.js';

/** The places that a statement itself names, its target first. */
export const placesOf = (statement: Statement): Place[] =>
  expressionsOf(statement).flatMap((each) => placesIn(each));

/** The locals in scope, innermost first. */
interface Scope {
  readonly variables: readonly Variable[];
  readonly outer?: Scope;
}

/** One statement of the source, which a front end may have made into several. */
interface WrittenStatement {
  readonly parts: Statement[];
  readonly scope: Scope;
}

interface RoutineIndex {
  readonly entries: Map<string, WrittenStatement>;
  readonly pointers: Set<Variable>;
  readonly locals: Set<Variable>;
  readonly loops: Map<Variable, StatementOf<'for'>>;
  /** The local arrays that a closing clause of their own clears. */
  readonly clearedArrays: Map<Variable, { readonly span: Span; readonly endSpan: Span }>;
}

const indexes = new WeakMap<Routine, RoutineIndex>();

const keyOf = ({ start, end }: Span): string => `${start}-${end}`;

function indexOf(routine: Routine): RoutineIndex {
  const known = indexes.get(routine);
  if (known) return known;
  const index: RoutineIndex = {
    entries: new Map(),
    pointers: new Set(),
    locals: new Set(),
    loops: new Map(),
    clearedArrays: new Map(),
  };
  function visit(block: Block, scope: Scope): void {
    for (const statement of block) {
      const key = keyOf(statement.span);
      if (!index.entries.get(key)?.parts.push(statement))
        index.entries.set(key, { parts: [statement], scope });
      for (const place of placesOf(statement)) {
        const [base] = operandsOf(place);
        if (base?.kind === 'variable') index.pointers.add(base.variable);
      }
      if (statement.kind === 'for') index.loops.set(statement.variable, statement);
      if (statement.kind === 'array') {
        const { variable, span, endSpan = span, body } = statement;
        if (endSpan !== span && body.at(-1)?.span === endSpan)
          index.clearedArrays.set(variable, { span, endSpan });
      }
      const variables = variablesOf(statement);
      for (const variable of variables) index.locals.add(variable);
      for (const inner of blocksOf(statement))
        visit(inner, variables.length > 0 ? { variables, outer: scope } : scope);
    }
  }
  visit(routine.body, { variables: routine.parameters });
  indexes.set(routine, index);
  return index;
}

const entryAt = (routine: Routine, span: Span): WrittenStatement | undefined =>
  span.source === routine.span.source ? indexOf(routine).entries.get(keyOf(span)) : undefined;

/** The parts of the statement at a span. The routine's own span has none. */
export const statementsAt = (routine: Routine, span: Span): readonly Statement[] =>
  entryAt(routine, span)?.parts ?? [];

/**
 * What is in scope at a statement, outermost first. Its own variables are, once it has begun, and so are any of
 * the routine's that the code has `located` there.
 */
export function variablesAt(
  routine: Routine,
  span: Span,
  hasBegun: boolean,
  located: Iterable<Variable> = [],
): Variable[] {
  if (routine.extern) return [];
  const { locals } = indexOf(routine);
  return [
    ...new Set([...writtenAt(routine, span, hasBegun), ...[...located].filter((each) => locals.has(each))]),
  ];
}

function writtenAt(routine: Routine, span: Span, hasBegun: boolean): Variable[] {
  const entry = entryAt(routine, span);
  if (!entry) return [...routine.parameters];
  const groups = hasBegun ? [entry.parts.flatMap(variablesOf)] : [];
  for (let scope: Scope | undefined = entry.scope; scope; scope = scope.outer)
    groups.push([...scope.variables]);
  return groups.reverse().flat();
}

/** Past its closing clause, a local array has words still, but the program has no such array. */
export function isPastItsEnd({ kind, origin }: Point, reversed: boolean, variable: Variable): boolean {
  const array = indexOf(origin.routine).clearedArrays.get(variable);
  return (
    kind === (reversed ? 'start' : 'resume') && origin.span === (reversed ? array?.endSpan : array?.span)
  );
}

/** Whether the routine reaches memory through this variable. */
export const isPointer = (routine: Routine, variable: Variable): boolean =>
  indexOf(routine).pointers.has(variable);

export const loopCountedBy = (routine: Routine, variable: Variable): StatementOf<'for'> | undefined =>
  indexOf(routine).loops.get(variable);
