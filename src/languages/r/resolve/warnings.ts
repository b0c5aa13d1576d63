/** The warnings that are looked for only when they are wanted. */
import { MAX_DIAGNOSTICS } from '../../../model/limits.js';
import { link } from '../../../pal/link.js';
import { diagnosticAt, type Diagnostic } from '../../../text/diagnostic.js';
import { inReadingOrder } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { warnOfSureFailures } from './must-fail.js';
import type { Resolution } from './program.js';
import type { Ledger, Warn } from './scope.js';
import { warnOfUnusedFunctions, warnOfUnusedRoutines, warnOfUnusedVariables } from './unused.js';

export const warningsInto =
  (warnings: Diagnostic[]): Warn =>
  (span, code, message, details) => {
    if (warnings.length < MAX_DIAGNOSTICS)
      warnings.push(diagnosticAt(span, code, message, { severity: 'warning', ...details }));
  };

/** `met` are those that resolving came upon. */
export function findWarnings(
  { gathered, routines }: Resolution,
  root: SourceFile,
  ledger: Ledger,
  met: readonly Diagnostic[],
): Diagnostic[] {
  const { report, references } = ledger;
  const warnings = [...met];
  const warn = warningsInto(warnings);
  // A statement with an error is missing from its routine, so it might have undone a change or made a call.
  const complete = report.hasErrors ? [] : routines.all;
  // The gravest come first, in case there are more than are shown.
  for (const { body } of complete) warnOfSureFailures(body, warn);
  if (gathered.isWhole) {
    warnOfUnusedVariables(references, warn);
    warnOfUnusedFunctions(gathered.definitions, root, references, warn);
  }
  warnOfUnusedRoutines(complete, root, warn);
  const assemblies = new Set(routines.all.flatMap(({ extern }) => extern?.assembly ?? []));
  return inReadingOrder([...warnings, ...[...assemblies].flatMap(({ listing }) => link(listing).warnings)]);
}
