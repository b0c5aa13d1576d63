/** What is asked of `verify`, and what it answers. */
import type { Machine, MachineOptions } from '../../simulator/machine.js';
import type { Shape } from '../model/tree.js';
import type { Call } from '../run/call.js';
import type { Diagnostic } from '../text/diagnostic.js';
import type { Case, Undrawn } from './inputs.js';
import type { ArgumentChoices, StaticChoices } from './plan.js';
import type { Check, Setback } from './trial.js';

export interface VerifyOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input'> {
  /** The subroutine to check. Without it, the whole program is run. */
  readonly sub?: string;
  readonly args?: ArgumentChoices;
  /** Set before each run, or drawn from a range. */
  readonly statics?: StaticChoices;
  readonly seed?: number;
  /** How many random draws to check, besides those that every seed makes. */
  readonly runs?: number;
  /** The budget of each run. */
  readonly maxCycles?: number;
}

/** Sees the finished machine of the run on the data as given, if no argument is drawn. */
export type Observer = (machine: Machine, call?: Call) => void;

/** Who is asking. The command always draws static data, and each is advised in its own terms. */
export interface Caller {
  readonly face: 'command' | 'library';
  readonly observe?: Observer;
}

export interface Tally {
  passed: number;
  /** Draws that missed the precondition. */
  skipped: number;
  overBudget: number;
}

/** It has the inputs if there is one case to blame. */
export interface Failure extends Partial<Case> {
  /** `inconclusive` if too little ran to its end to tell. */
  readonly check: Check | 'inconclusive';
  readonly diagnostic: Diagnostic;
  readonly advice?: readonly string[];
}

export type Coverage = 'one' | 'sample' | 'every';

export type Proof = 'proved' | 'refuted' | 'unknown';

/** How the routine's language writes what a verdict mentions. */
export interface Notation {
  /** By name, for the inputs that have one. */
  readonly shapes: ReadonlyMap<string, Shape['kind']>;
  readonly inverseCall: string;
}

export interface Verdict extends Readonly<Tally> {
  readonly sub?: string;
  /** The checks that apply. */
  readonly checks: readonly Check[];
  /** Which of the cases within the bounds were run. */
  readonly coverage: Coverage;
  /** What each input was taken to be, by name, as `--arg` would say it. */
  readonly bounds?: readonly string[];
  readonly undrawn?: readonly Undrawn[];
  readonly notation?: Notation;
  /** Absent if nothing was drawn. */
  readonly seed?: number;
  /** The smallest draw that was left unfinished, if that is why there is no result. */
  readonly unfinished?: Case;
  readonly failure?: Failure;
  /** Set if a proof was asked for. */
  readonly proof?: Proof;
  /** What a proof takes for granted, such as the length of an array that the user left open. */
  readonly assumed?: readonly string[];
  /** Why the proof is `unknown`. */
  readonly reason?: string;
}

export const hasPassed = ({ failure, proof = 'proved' }: Verdict): boolean => !failure && proof === 'proved';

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
