/** The front end: from text to a checked program. */
import { foldCase } from '../../../grammar/r-lexer.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { Report } from '../../text/report.js';
import { SourceFile } from '../../text/source.js';
import { runtimeLibrary } from './library/index.js';
import { MAX_DIAGNOSTICS } from '../../model/limits.js';
import { parseExpression } from './parse/parse.js';
import { resolveData } from './resolve/data.js';
import { resolveExpression } from './resolve/expression.js';
import { Files, type Loader } from './resolve/files.js';
import { gather } from './resolve/gather.js';
import { tableOfGlobals } from './resolve/globals.js';
import { libraryResolver } from './resolve/library.js';
import { isCallable, resolveRoutines } from './resolve/program-routines.js';
import type { Meaning } from './resolve/scope.js';
import { findWarnings } from './resolve/warnings.js';
import type { CheckedProgram, Expression, Variable } from '../../model/tree.js';

export type { LoadedFile, Loader } from './resolve/files.js';

export interface AnalyseOptions {
  /** What messages call the text, and what the paths in it are relative to. */
  readonly file?: string;
  /** The loader's key for this file, so that a cycle of includes does not bring it in again. */
  readonly key?: string;
  readonly loader?: Loader;
  /** True unless told otherwise. */
  readonly requireMain?: boolean;
}

/** Throws a CompileError with every error found. */
export function analyse(text: string, options: AnalyseOptions = {}): CheckedProgram {
  const { file = '<source>', key = file, loader, requireMain = true } = options;
  const report = new Report(MAX_DIAGNOSTICS);
  const files = new Files(loader, report);
  const root = files.addRoot(file, text);
  const top = { source: root, start: 0, end: 0 };
  if (!/\S/.test(root.text)) {
    report.fatal(top, 'no-main', 'the file is empty', {
      suggestion: 'a whole program is `(defmain hello (println "hello"))`',
    });
  }

  const gathered = gather(root, key, files, report);
  if (requireMain && !report.hasErrors && !gathered.definitions.some(({ kind }) => kind === 'defmain')) {
    report.error(top, 'no-main', 'there is no `defmain`, so there is nothing to run', {
      suggestion: 'add `(defmain name …)`, or run one subroutine with `pendulum call`',
    });
  }
  const table = tableOfGlobals(gathered.definitions, report);
  const { globals, statics, constants, dataEnd } = resolveData(gathered, table, files, report);
  const { all, findRoutine } = resolveRoutines(gathered, table, globals, files, report);
  report.throwIfErrors();

  const findRuntimeRoutine = libraryResolver(runtimeLibrary);
  let warnings: readonly Diagnostic[] | undefined;
  return {
    sources: files.sources,
    main: all.find(({ kind }) => kind === 'main'),
    routines: all.filter(isCallable),
    tests: all.filter(({ kind }) => kind === 'test'),
    statics,
    constants,
    dataEnd,
    get warnings() {
      return (warnings ??= findWarnings(all, root));
    },
    findRoutine,
    runtimeRoutine(name) {
      const routine = findRuntimeRoutine(name);
      if (!routine) throw new Error(`the runtime library has no routine called ${name}`);
      return routine;
    },
  };
}

/**
 * An expression typed at the debugger, with or without its outermost parentheses. It sees the program's
 * data and constants, and `variables`, of which a later hides an earlier. Throws a CompileError.
 */
export function analyseExpression(
  text: string,
  program: CheckedProgram,
  variables: Iterable<Variable> = [],
): Expression {
  const meanings = new Map<string, Meaning>();
  for (const data of program.statics) meanings.set(foldCase(data.name), { kind: 'data', data });
  for (const [name, value] of program.constants) meanings.set(foldCase(name), { kind: 'constant', value });
  const report = new Report(MAX_DIAGNOSTICS);
  const expression = resolveExpression(parseExpression(new SourceFile('<expression>', text), report), {
    variables: new Map(Array.from(variables, (variable) => [foldCase(variable.name), variable])),
    globals: {
      meaning: (name) => meanings.get(name),
      valueNames: () => [...program.statics.map(({ name }) => name), ...program.constants.keys()],
    },
    report,
  });
  report.throwIfErrors();
  return expression;
}
