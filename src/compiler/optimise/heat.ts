/** Guesses at how often code runs, from its loops and calls alone. */
import type { Component } from '../ir/call-graph.js';
import { blocksOf } from '../ir/steps.js';
import type { Procedure, Step, StepOf, Steps } from '../ir/types.js';

const ROUNDS_GUESSED = 16;
const MAX_HEAT = 1e15;

/** The exact number of rounds, if the bounds are constants and the body leaves the counter alone. */
export function fixedRounds({ first, end, stride, ordered }: StepOf<'count'>): number | undefined {
  if (!ordered || first.kind !== 'constant' || end.kind !== 'constant') return undefined;
  return ((end.value - first.value) >>> 0) / Math.abs(stride) || undefined;
}

export function roundsOf(step: Step): number {
  if (step.kind === 'count') return fixedRounds(step) ?? ROUNDS_GUESSED;
  return step.kind === 'loop' ? ROUNDS_GUESSED : 1;
}

export function visitWithHeat(steps: Steps, heat: number, visit: (step: Step, heat: number) => void): void {
  for (const step of steps) {
    visit(step, heat);
    for (const block of blocksOf(step))
      visitWithHeat(block, Math.min(heat * roundsOf(step), MAX_HEAT), visit);
  }
}

/** How often each procedure is called. The root is in the last component. */
export function heatOfProcedures(
  components: readonly Component<Procedure>[],
  rootHeat: number,
): Map<Procedure, number> {
  const heats = new Map(components.at(-1)!.members.map((root) => [root, rootHeat]));
  for (const { members, recursive } of components.toReversed()) {
    const entered = members.reduce((total, member) => total + (heats.get(member) ?? 0), 0);
    const heat = Math.min(entered * (recursive ? ROUNDS_GUESSED ** 2 : 1), MAX_HEAT);
    for (const { body } of members) {
      visitWithHeat(body, heat, (step, times) => {
        if (step.kind === 'call') heats.set(step.procedure, (heats.get(step.procedure) ?? 0) + times);
      });
    }
    for (const member of members) heats.set(member, heat);
  }
  return heats;
}
