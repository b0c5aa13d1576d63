/** The front end: from text to a checked program, or to as much of one as the errors allow. */
import type { AnalyseOptions, Analysis } from '../../model/analysis.js';
import type { Language } from '../../model/language.js';
import type { CheckedProgram } from '../../model/tree.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { ErrorLog } from './error-log.js';
import { listDefinitions } from './resolve/definitions.js';
import { Files } from './resolve/files.js';
import { isCallable } from './resolve/program-routines.js';
import { resolveProgram, type Resolution } from './resolve/program.js';
import { newLedger, type Globals } from './resolve/scope.js';
import { findWarnings, warningsInto } from './resolve/warnings.js';

/** The model knows nothing of functions, but an expression typed at the debugger may use them. */
export interface RProgram extends CheckedProgram {
  readonly globals: Globals;
}

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}

export function analyseProgram(language: Language, text: string, options: AnalyseOptions = {}): Analysis {
  const { file = '<source>', key = file, loader, requireMain = true } = options;
  const met: Diagnostic[] = [];
  const ledger = newLedger(new ErrorLog(), warningsInto(met));
  const { report, references } = ledger;
  const files = new Files(loader, report);
  const { sources } = files;

  let resolution: Resolution;
  try {
    resolution = resolveProgram(files.addRoot(file, text), key, requireMain, files, ledger);
  } catch (error) {
    // The text is past a limit, or is not R at all.
    if (!(error instanceof CompileError)) throw error;
    return { sources, errors: report.errors, warnings: () => [], definitions: () => [] };
  }

  const warnings = once(() => findWarnings(resolution, sources[0]!, ledger, met));
  const definitions = once(() => listDefinitions(resolution, references));
  if (report.hasErrors) return { sources, errors: report.errors, warnings, definitions };

  const { all, findRoutine } = resolution.routines;
  const program: RProgram = {
    language,
    sources,
    main: all.find(({ kind }) => kind === 'main'),
    routines: all.filter(isCallable),
    tests: all.filter(({ kind }) => kind === 'test'),
    ...resolution.data,
    get warnings() {
      return warnings();
    },
    findRoutine,
  };
  return { sources, errors: [], program, warnings, definitions };
}
