/** Warnings of routines, parameters and locals that nothing uses. A name that starts with `_` is excused. */
import { quote } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import type { Routine, Variable } from '../../../model/tree.js';
import { expressionsOf, forEachStatement, placesIn } from '../../../model/walk.js';
import type { Warn } from './warnings.js';

const isExcused = ({ name }: Routine | Variable): boolean => name.startsWith('_');

const EXCUSE = 'remove it, or start its name with `_`';

/** A file with no `defmain`, or an included one, offers its routines to others. */
export function warnOfUnusedRoutines(routines: readonly Routine[], root: SourceFile, warn: Warn): void {
  if (!routines.some(({ kind }) => kind === 'main')) return;
  const isEntry = (routine: Routine) =>
    routine.kind === 'main' || routine.kind === 'test' || routine.span.source !== root || isExcused(routine);
  const reached = new Set(routines.filter(isEntry));
  for (const { body } of reached) {
    forEachStatement(body, (statement) => statement.kind === 'call' && reached.add(statement.routine));
  }
  for (const routine of routines) {
    if (!reached.has(routine))
      warn(routine.span, 'unused-routine', `${quote(routine.name)} is never called`, EXCUSE);
  }
}

/** The variable of a `for` is needed even if unused, and so is that of a `let` that empties a place. */
export function warnOfUnusedVariables({ kind, parameters, body }: Routine, warn: Warn): void {
  if (kind === 'extern') return;
  const unused = new Set(parameters);
  forEachStatement(body, (statement) => {
    if (statement.kind === 'let') unused.add(statement.variable);
    if (statement.kind === 'scope') for (const variable of statement.variables) unused.add(variable);
    for (const expression of expressionsOf(statement)) {
      for (const place of placesIn(expression)) if (place.kind === 'variable') unused.delete(place.variable);
    }
  });
  for (const variable of unused) {
    const what = parameters.includes(variable) ? 'parameter' : 'local';
    if (!isExcused(variable))
      warn(variable.span, `unused-${what}`, `the ${what} ${quote(variable.name)} is never used`, EXCUSE);
  }
}
