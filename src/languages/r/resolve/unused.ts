/** Warnings of routines, functions, parameters and locals that nothing uses. A name that starts with `_` is excused. */
import type { Definition } from '../../../../grammar/r-syntax.js';
import type { Routine } from '../../../model/tree.js';
import { forEachStatement } from '../../../model/walk.js';
import { quote } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import type { References } from './references.js';
import type { Warn } from './scope.js';

const isExcused = (name: string): boolean => name.startsWith('_');

const suggestion = 'remove it, or start its name with `_`';

/** A file with no `defmain`, or an included one, offers its routines to others. */
export function warnOfUnusedRoutines(routines: readonly Routine[], root: SourceFile, warn: Warn): void {
  if (!routines.some(({ kind }) => kind === 'main')) return;
  const isEntry = ({ kind, span, name }: Routine) =>
    kind === 'main' || kind === 'test' || span.source !== root || isExcused(name);
  const reached = new Set(routines.filter(isEntry));
  for (const { body } of reached) {
    forEachStatement(body, (statement) => statement.kind === 'call' && reached.add(statement.routine));
  }
  for (const routine of routines) {
    if (!reached.has(routine))
      warn(routine.span, 'unused-routine', `${quote(routine.name)} is never called`, { suggestion });
  }
}

export function warnOfUnusedFunctions(
  definitions: readonly Definition[],
  root: SourceFile,
  references: References,
  warn: Warn,
): void {
  if (!definitions.some(({ kind }) => kind === 'defmain')) return;
  for (const { kind, span, name } of definitions) {
    if (
      kind !== 'deffun' ||
      span.source !== root ||
      isExcused(name.text) ||
      references.usesOf(name.text).length > 0
    )
      continue;
    warn(span, 'unused-routine', `the function ${quote(name)} is never used`, { suggestion });
  }
}

/** It goes by mentions in the text, so it is right even where a statement has an error. */
export function warnOfUnusedVariables(references: References, warn: Warn): void {
  for (const { kind, variable, isNeeded } of references.locals) {
    const { name, span } = variable;
    if (isNeeded || isExcused(name) || references.usesOf(variable).length > 0) continue;
    warn(span, `unused-${kind}`, `the ${kind} ${quote(name)} is never used`, {
      suggestion,
      replacement: `_${name}`,
    });
  }
}
