import { link } from '../../../pal/link.js';
import { diagnosticAt, type Diagnostic } from '../../../text/diagnostic.js';
import { inReadingOrder } from '../../../text/report.js';
import type { SourceFile, Span } from '../../../text/source.js';
import { MAX_DIAGNOSTICS } from '../../../model/limits.js';
import type { Routine } from '../../../model/tree.js';
import { warnOfSureFailures } from './must-fail.js';
import { warnOfUnusedRoutines, warnOfUnusedVariables } from './unused.js';

export type Warn = (span: Span, code: string, message: string, suggestion: string) => void;

export function findWarnings(routines: readonly Routine[], root: SourceFile): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn: Warn = (span, code, message, suggestion) => {
    if (warnings.length < MAX_DIAGNOSTICS)
      warnings.push(diagnosticAt(span, code, message, { severity: 'warning', suggestion }));
  };
  // The gravest come first, in case there are more than are shown.
  for (const routine of routines) warnOfSureFailures(routine.body, warn);
  for (const routine of routines) warnOfUnusedVariables(routine, warn);
  warnOfUnusedRoutines(routines, root, warn);
  const assemblies = new Set(routines.flatMap(({ extern }) => extern?.assembly ?? []));
  return inReadingOrder([...warnings, ...[...assemblies].flatMap(({ listing }) => link(listing).warnings)]);
}
