/** Resolves a library's routines when they are first asked for. They see each other and nothing of the program. */
import type { Name } from '../../../../grammar/r-syntax.js';
import { settleEffects } from '../../../model/effects.js';
import type { Draft, Routine } from '../../../model/tree.js';
import { quote } from '../../../text/report.js';
import { ErrorLog } from '../error-log.js';
import type { Library, LibraryEntry } from '../library/index.js';
import { parseDeclarationAt } from '../parse/parse.js';
import { checkEffectRules } from './effect-rules.js';
import type { References } from './references.js';
import { declareRoutine, resolveBody, type RoutineDefinition } from './routines.js';
import { newLedger, newScope, NO_GLOBALS } from './scope.js';

export interface ResolvedLibrary {
  routine(name: string): Routine | undefined;
  /** Of the routines that have been asked for so far. */
  readonly references: References;
}

/** The text never changes, so every program shares one parse of it. */
const parsed = new WeakMap<LibraryEntry, RoutineDefinition>();

export function definitionOf(entry: LibraryEntry): RoutineDefinition {
  if (!parsed.has(entry))
    parsed.set(entry, parseDeclarationAt(entry.source, entry.offset, new ErrorLog()) as RoutineDefinition);
  return parsed.get(entry)!;
}

export function resolveLibrary(library: Library): ResolvedLibrary {
  const routines = new Map<string, Routine>();
  const unresolved = new Map<Draft<Routine>, RoutineDefinition>();
  const ledger = newLedger(new ErrorLog());
  const { report, references } = ledger;

  function declare(name: string): Routine | undefined {
    const entry = routines.has(name) ? undefined : library.find(name);
    if (entry) {
      const routine = declareRoutine(definitionOf(entry));
      routines.set(name, routine);
      unresolved.set(routine, definitionOf(entry));
    }
    return routines.get(name);
  }

  const callee = (name: Name): Routine =>
    declare(name.text) ??
    report.fatal(name, 'unknown-name', `the library has no routine called ${quote(name)}`);

  function routine(name: string): Routine | undefined {
    const wanted = declare(name);
    if (unresolved.size === 0) return wanted;
    for (const [each, definition] of unresolved)
      resolveBody(each, definition, { ...newScope(NO_GLOBALS, ledger), callee });
    settleEffects([...unresolved.keys()]);
    for (const { body } of unresolved.keys()) checkEffectRules(body, report);
    unresolved.clear();
    report.throwIfErrors();
    return wanted;
  }

  return { routine, references };
}
