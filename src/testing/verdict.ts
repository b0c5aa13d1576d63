/** What is asked of `verify`, and what it answers. */
import type { Machine, MachineOptions } from '../../simulator/machine.js';
import type { Argument } from '../run/arguments.js';
import type { Call } from '../run/call.js';
import type { Statics } from '../run/statics.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { ArgumentChoices } from './plan.js';
import type { Check, Setback } from './trial.js';

export interface VerifyOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input'> {
  /** The subroutine to check. Without it, the whole program is run. */
  readonly sub?: string;
  readonly args?: ArgumentChoices;
  /** Set before each run. */
  readonly statics?: Statics;
  readonly seed?: number;
  /** How many random draws to check, besides the edge values. */
  readonly runs?: number;
  /** The budget of each run. */
  readonly maxCycles?: number;
}

export interface Tally {
  passed: number;
  /** Draws that missed the precondition. */
  skipped: number;
  overBudget: number;
}

export interface Failure {
  /** `inconclusive` if too little ran to its end to tell. */
  readonly check: Check | 'inconclusive';
  readonly diagnostic: Diagnostic;
  /** The arguments that it fails for, by name. */
  readonly args?: Readonly<Record<string, Argument>>;
}

export interface Verdict extends Readonly<Tally> {
  readonly sub?: string;
  /** The checks that apply. */
  readonly checks: readonly Check[];
  /** Absent if nothing was drawn. */
  readonly seed?: number;
  readonly failure?: Failure;
}

/** Sees the finished machine of a run that was given in full, with nothing drawn. */
export type Observer = (machine: Machine, call?: Call) => void;

export function checksThatApply({ checks = true }: VerifyOptions, hasInverse: boolean): Check[] {
  const ofInverse: Check[] = hasInverse ? ['rcall-after-call', 'call-after-rcall'] : [];
  return [...(checks ? (['violation'] as const) : []), 'garbage', ...ofInverse, 'run-back'];
}

export function failureOf(setback: Setback): Failure {
  if (setback.kind === 'failed') return { check: setback.check, diagnostic: setback.diagnostic };
  return { check: 'inconclusive', diagnostic: setback.diagnostic() };
}

export const tallyOfOne = (setback: Setback | undefined): Tally => ({
  passed: Number(!setback),
  skipped: 0,
  overBudget: Number(setback?.kind === 'over-budget'),
});
