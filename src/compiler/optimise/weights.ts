/** Guesses at how often each step of a body runs, for one run of the body. */
import { blocksOf } from '../ir/steps.js';
import type { Step, StepOf, Steps } from '../ir/types.js';

const ROUNDS_GUESSED = 16;

/** A value is taken to equal a given one this often. */
const CHANCE_OF_EQUALITY = 0.25;

/** The exact number of rounds, if the bounds are constants and the body leaves the counter alone. */
export function fixedRounds({ first, end, stride, ordered }: StepOf<'count'>): number | undefined {
  if (!ordered || first.kind !== 'constant' || end.kind !== 'constant') return undefined;
  const rounds = ((end.value - first.value) >>> 0) / Math.abs(stride);
  return Number.isInteger(rounds) && rounds > 0 ? rounds : undefined;
}

export function roundsOf(step: Step): number {
  if (step.kind === 'count') return fixedRounds(step) ?? ROUNDS_GUESSED;
  return step.kind === 'loop' ? ROUNDS_GUESSED : 1;
}

function chanceOfThen({ entry, then, else: otherwise }: StepOf<'if'>): number {
  // This is the test that skips a loop of no rounds.
  if (then.length === 1 && otherwise.length === 0 && then[0]!.kind === 'count') return 1;
  const operator = entry.kind === 'binary' ? entry.operator : undefined;
  return operator === '=' ? CHANCE_OF_EQUALITY : operator === '!=' ? 1 - CHANCE_OF_EQUALITY : 0.5;
}

/** For each block of the step. */
export function weightsOfBlocks(step: Step): number[] {
  return step.kind === 'if' ? [chanceOfThen(step), 1 - chanceOfThen(step)] : [roundsOf(step), roundsOf(step)];
}

export function visitWeighted(steps: Steps, visit: (step: Step, weight: number) => void, weight = 1): void {
  for (const step of steps) {
    visit(step, weight);
    const blocks = blocksOf(step);
    if (blocks.length === 0) continue;
    const weights = weightsOfBlocks(step);
    blocks.forEach((block, at) => visitWeighted(block, visit, weight * weights[at]!));
  }
}
