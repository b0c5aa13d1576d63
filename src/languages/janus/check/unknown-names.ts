/**
 * The interpreters look a name up only when they reach it, and public programs lean on that in two ways. Those
 * generated from object-oriented languages call abstract methods in branches that they never take, and others
 * keep a procedure that is out of date and never called. Such a name is only a warning, unless it looks like a
 * misspelling or the program has other errors.
 */
import { MAX_DIAGNOSTICS } from '../../../model/limits.js';
import type { Report } from '../../../text/report.js';
import type { CheckedProcedure, UnknownName } from './bindings.js';

/** Keeps a name that may be excused, and reports any other. */
export function noteUnknown(name: UnknownName, kept: UnknownName[], report: Report): void {
  if (name.error.replacement === undefined && kept.length < MAX_DIAGNOSTICS) kept.push(name);
  else report.add(name.error);
}

/** Reports all of them, unless each is excused. `mayRun` holds for the procedures that must be compiled. */
export function judgeUnknown(
  kept: readonly UnknownName[],
  mayRun: (procedure: CheckedProcedure) => boolean,
  report: Report,
): void {
  if (report.hasErrors || kept.some(({ within, isCalledInBranch }) => !isCalledInBranch && mayRun(within)))
    for (const { error } of kept) report.add(error);
}
