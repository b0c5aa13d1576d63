/** Resolves a library's routines when they are first asked for. They see each other and nothing of the program. */
import type { Name } from '../../../../grammar/r-syntax.js';
import { quote, Report } from '../../../text/report.js';
import type { LibraryEntry } from '../library/index.js';
import { MAX_DIAGNOSTICS } from '../../../model/limits.js';
import { parseDeclarationAt } from '../parse/parse.js';
import type { Routine } from '../../../model/tree.js';
import { checkEffectRules } from './effect-rules.js';
import { settleEffects } from './effects.js';
import type { Draft } from './layout.js';
import { declareRoutine, resolveBody, type RoutineDefinition } from './routines.js';
import { NO_GLOBALS } from './scope.js';

export function libraryResolver(
  entries: ReadonlyMap<string, LibraryEntry>,
): (name: string) => Routine | undefined {
  const routines = new Map<string, Routine>();
  const unresolved = new Map<Draft<Routine>, RoutineDefinition>();
  const report = new Report(MAX_DIAGNOSTICS);

  function declare(name: string): Routine | undefined {
    const entry = entries.get(name);
    if (entry && !routines.has(name)) {
      const definition = parseDeclarationAt(entry.source, entry.offset, report) as RoutineDefinition;
      const routine = declareRoutine(definition);
      routines.set(name, routine);
      unresolved.set(routine, definition);
    }
    return routines.get(name);
  }

  const callee = (name: Name): Routine =>
    declare(name.text) ??
    report.fatal(name, 'unknown-name', `the library has no routine called ${quote(name)}`);

  return (name) => {
    const wanted = declare(name);
    if (unresolved.size === 0) return wanted;
    for (const [routine, definition] of unresolved) {
      resolveBody(routine, definition, { variables: new Map(), globals: NO_GLOBALS, report, callee });
    }
    settleEffects([...unresolved.keys()]);
    for (const routine of unresolved.keys()) checkEffectRules(routine.body, report);
    unresolved.clear();
    report.throwIfErrors();
    return wanted;
  };
}
