/** Resolves the program's own routines, and decides what each call reaches. */
import { foldCase } from '../../../../grammar/r-lexer.js';
import type { Definition, Name } from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { isLibraryName, standardLibrary } from '../library/index.js';
import { settleEffects } from '../../../model/effects.js';
import type { Draft, Routine } from '../../../model/tree.js';
import { checkEffectRules } from './effect-rules.js';
import { externEffects, externFinder } from './extern.js';
import type { Files } from './files.js';
import type { Gathered } from './gather.js';
import { resolveLibrary, type ResolvedLibrary } from './library.js';
import { declareRoutine, isRoutineDefinition, resolveBody, type RoutineDefinition } from './routines.js';
import { newScope, type Globals, type Ledger } from './scope.js';

export interface ResolvedRoutines {
  /** Of every kind, in reading order. */
  readonly all: readonly Routine[];
  readonly library: ResolvedLibrary;
  findRoutine(name: string): Routine | undefined;
}

export const isCallable = ({ kind }: Routine): boolean => kind === 'sub' || kind === 'extern';

export function resolveRoutines(
  { definitions, isLost }: Gathered,
  table: ReadonlyMap<string, Definition>,
  globals: Globals,
  files: Files,
  ledger: Ledger,
): ResolvedRoutines {
  const { report } = ledger;
  const routines = new Map<RoutineDefinition, Draft<Routine>>(
    definitions.filter(isRoutineDefinition).map((definition) => [definition, declareRoutine(definition)]),
  );
  const all = [...routines.values()];
  const library = resolveLibrary(standardLibrary);

  function find(name: string): Routine | undefined {
    const definition = table.get(name);
    if (!definition) return isLibraryName(name) ? library.routine(name) : undefined;
    return definition.kind === 'defsub' || definition.kind === 'defextern'
      ? routines.get(definition)
      : undefined;
  }

  function reportUnknownRoutine(name: Name): void {
    const kind = table.get(name.text)?.kind;
    if (kind === 'defmain') {
      const suggestion = isLibraryName(name.text)
        ? "rename the `defmain`, which hides the library's routine"
        : 'move its statements into a `defsub`';
      return report.error(
        name,
        'unknown-name',
        `${quote(name)} is the main routine, which cannot be called`,
        { suggestion },
      );
    }
    if (kind) {
      const suggestion =
        kind === 'deffun'
          ? `a function gives a value: ${quote(`(place += (${spanText(name)} …))`)}`
          : undefined;
      return report.error(name, 'unknown-name', `${quote(name)} is a \`${kind}\`, not a routine`, {
        suggestion,
      });
    }
    const candidates = () => [
      ...all.filter(isCallable).map(({ name }) => name),
      ...standardLibrary.names().filter(isLibraryName),
    ];
    report.error(
      name,
      'unknown-name',
      `there is no routine called ${quote(name)}`,
      report.isFull ? {} : correction(spanText(name), candidates()),
    );
  }

  function callee(name: Name): Routine | undefined {
    if (!table.has(name.text) && isLost(name.text)) return undefined;
    const routine = find(name.text);
    if (!routine) reportUnknownRoutine(name);
    return routine;
  }

  const findExtern = externFinder(files, report);
  for (const [definition, routine] of routines) {
    resolveBody(routine, definition, { ...newScope(globals, ledger), callee });
    if (definition.kind !== 'defextern') continue;
    routine.extern = findExtern(definition.name, definition.path);
    routine.effects = externEffects(routine);
  }
  settleEffects(all.filter(({ kind }) => kind !== 'extern'));
  for (const { body } of all) checkEffectRules(body, report);
  return { all, library, findRoutine: (name) => find(foldCase(name)) };
}
