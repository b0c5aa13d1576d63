/** Resolves the program's own routines, and decides what each call reaches. */
import { foldCase } from '../../../../grammar/r-lexer.js';
import type { Definition, Name } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { didYouMean } from '../../../text/suggest.js';
import { isLibraryName, standardLibrary } from '../library/index.js';
import type { Routine } from '../../../model/tree.js';
import { checkEffectRules } from './effect-rules.js';
import { settleEffects } from './effects.js';
import { externEffects, externFinder } from './extern.js';
import type { Files } from './files.js';
import type { Gathered } from './gather.js';
import type { Draft } from './layout.js';
import { libraryResolver } from './library.js';
import { declareRoutine, isRoutineDefinition, resolveBody, type RoutineDefinition } from './routines.js';
import type { Globals } from './scope.js';

export interface ResolvedRoutines {
  /** Of every kind, in reading order. */
  readonly all: readonly Routine[];
  findRoutine(name: string): Routine | undefined;
}

export const isCallable = ({ kind }: Routine): boolean => kind === 'sub' || kind === 'extern';

export function resolveRoutines(
  { definitions, isLost }: Gathered,
  table: ReadonlyMap<string, Definition>,
  globals: Globals,
  files: Files,
  report: Report,
): ResolvedRoutines {
  const routines = new Map<RoutineDefinition, Draft<Routine>>(
    definitions.filter(isRoutineDefinition).map((definition) => [definition, declareRoutine(definition)]),
  );
  const all = [...routines.values()];
  const libraryRoutine = libraryResolver(standardLibrary);

  function find(name: string): Routine | undefined {
    const definition = table.get(name);
    if (!definition) return isLibraryName(name) ? libraryRoutine(name) : undefined;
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
    if (kind) return report.error(name, 'unknown-name', `${quote(name)} is a \`${kind}\`, not a routine`);
    const candidates = [
      ...all.filter(isCallable).map(({ name }) => name),
      ...[...standardLibrary.keys()].filter(isLibraryName),
    ];
    report.error(name, 'unknown-name', `there is no routine called ${quote(name)}`, {
      suggestion: didYouMean(spanText(name), candidates),
    });
  }

  function callee(name: Name): Routine | undefined {
    if (!table.has(name.text) && isLost(name.text)) return undefined;
    const routine = find(name.text);
    if (!routine) reportUnknownRoutine(name);
    return routine;
  }

  const findExtern = externFinder(files, report);
  for (const [definition, routine] of routines) {
    resolveBody(routine, definition, { variables: new Map(), globals, report, callee });
    if (definition.kind !== 'defextern') continue;
    routine.extern = findExtern(definition.name, definition.path);
    routine.effects = externEffects(routine);
  }
  settleEffects(all.filter(({ kind }) => kind !== 'extern'));
  for (const { body } of all) checkEffectRules(body, report);
  return { all, findRoutine: (name) => find(foldCase(name)) };
}
