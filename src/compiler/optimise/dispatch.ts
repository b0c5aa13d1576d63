/**
 * Turns many `if`s that compare one value with different constants, as an interpreter has, into a search by
 * halves. They may follow each other, or each be the `else` of the one before. No branch changes the value, so
 * at most one runs and their order does not matter.
 */
import { binary, plus, withConstantRight } from '../ir/fold.js';
import { footprintOf, isSteady } from '../ir/footprint.js';
import { mapBlocks, unlessSame } from '../ir/steps.js';
import { isRisky, same, zero } from '../ir/terms.js';
import type { Step, StepOf, Steps, Term } from '../ir/types.js';

interface Case {
  readonly step: StepOf<'if'>;
  readonly subject: Term;
  readonly value: number;
}

/** A test of the halves costs as much as two cases, so fewer than this gain nothing. */
const MIN_CASES = 8;
const MAX_TRIED_IN_TURN = 4;

/** What runs when no case does is copied to each end of the search. */
const MAX_COPIED_STEPS = 400;

/** The difference of two such values cannot wrap, so its sign compares them. */
const MAX_VALUE = 2 ** 29;

function asCase(step: Step | undefined): Case | undefined {
  if (step?.kind !== 'if' || !same(step.entry, step.exit)) return undefined;
  const [subject, value = 0] = withConstantRight(step.entry, '=') ?? [];
  if (!subject || Math.abs(value) > MAX_VALUE || isRisky(subject)) return undefined;
  const keepsSubject = [step.then, step.else].every((arm) => isSteady(subject, footprintOf(arm)));
  return keepsSubject ? { step, subject, value } : undefined;
}

/** The cases that `next` gives in turn, for as long as they have one subject and new values. */
function gather(next: (last: Case | undefined, count: number) => Step | undefined): Case[] {
  const cases: Case[] = [];
  const values = new Set<number>();
  for (let found = asCase(next(undefined, 0)); found; found = asCase(next(found, cases.length))) {
    if (values.has(found.value) || !same(found.subject, (cases[0] ?? found).subject)) break;
    values.add(found.value);
    cases.push(found);
  }
  return cases;
}

/** The cases are in order. A value that none of them has may go either way. */
function search(cases: readonly Case[], otherwise: Steps): Steps {
  if (cases.length <= MAX_TRIED_IN_TURN) {
    const steps = cases.map(({ step }) => ({ ...step, then: searchCases(step.then), else: [] }));
    return otherwise.length === 0
      ? steps
      : steps.reduceRight((rest, step) => [{ ...step, else: rest }], otherwise);
  }
  const half = cases.length >> 1;
  const { step, subject, value } = cases[half]!;
  const isLow = binary('<', plus(subject, -value), zero);
  const [low, high] = [search(cases.slice(0, half), otherwise), search(cases.slice(half), otherwise)];
  return [{ kind: 'if', origin: step.origin, entry: isLow, then: low, else: high, exit: isLow }];
}

const inOrder = (cases: readonly Case[]): Case[] => cases.toSorted((a, b) => a.value - b.value);

function searchChain(first: Step): Steps {
  const cases = gather((last) =>
    !last ? first : last.step.else.length === 1 ? last.step.else[0] : undefined,
  );
  const otherwise = cases.at(-1)?.step.else ?? [];
  const isWorthIt =
    cases.length >= MIN_CASES && (cases.length / 2) * footprintOf(otherwise).steps <= MAX_COPIED_STEPS;
  return isWorthIt ? search(inOrder(cases), otherwise) : [mapBlocks(first, searchCases)];
}

/** Copies of a block share its locals, so the result needs simplifying. */
export function searchCases(steps: Steps): Steps {
  const result: Step[] = [];
  const withoutElse = (step: Step | undefined) =>
    step?.kind === 'if' && step.else.length === 0 ? step : undefined;
  for (let at = 0; at < steps.length;) {
    const run = steps[at]!.kind === 'if' ? gather((_, count) => withoutElse(steps[at + count])) : [];
    const isLong = run.length >= MIN_CASES;
    result.push(...(isLong ? search(inOrder(run), []) : searchChain(steps[at]!)));
    at += isLong ? run.length : 1;
  }
  return unlessSame(steps, result);
}
