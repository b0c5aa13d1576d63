/** Resolves a whole program, as far as its errors allow. */
import type { Definition } from '../../../../grammar/r-syntax.js';
import type { SourceFile } from '../../../text/source.js';
import { resolveData, type ResolvedData } from './data.js';
import type { Files } from './files.js';
import { gather, type Gathered } from './gather.js';
import { tableOfGlobals } from './globals.js';
import { noteFragment } from './loose.js';
import { resolveRoutines, type ResolvedRoutines } from './program-routines.js';
import { newScope, type Ledger } from './scope.js';

export interface Resolution {
  readonly gathered: Gathered;
  /** By case-folded name, the first definition of each global. */
  readonly table: ReadonlyMap<string, Definition>;
  readonly data: ResolvedData;
  readonly routines: ResolvedRoutines;
}

export function resolveProgram(
  root: SourceFile,
  key: string,
  requireMain: boolean,
  files: Files,
  ledger: Ledger,
): Resolution {
  const { report } = ledger;
  const top = { source: root, start: 0, end: 0 };
  const gathered = gather(root, key, files, ledger);
  if (root.text.trim() === '') {
    report.error(top, 'no-main', 'the file is empty', {
      suggestion: 'a whole program is `(defmain hello (println "hello"))`',
    });
  } else if (
    requireMain &&
    !report.hasErrors &&
    !gathered.definitions.some(({ kind }) => kind === 'defmain')
  ) {
    report.error(top, 'no-main', 'there is no `defmain`, so there is nothing to run', {
      suggestion: 'add `(defmain name …)`, or run one subroutine with `pendulum call`',
    });
  }
  const table = tableOfGlobals(gathered.definitions, report);
  const data = resolveData(gathered, table, files, ledger);
  const routines = resolveRoutines(gathered, table, data.globals, files, ledger);
  for (const fragment of gathered.fragments) noteFragment(fragment, newScope(data.globals, ledger));
  return { gathered, table, data, routines };
}
