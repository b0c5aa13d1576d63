/** Guesses at how often code runs, from its loops and calls alone. */
import type { Component } from '../ir/call-graph.js';
import { blocksOf } from '../ir/steps.js';
import type { Procedure, Step, Steps } from '../ir/types.js';
import { roundsOf } from './weights.js';

const CALLS_IN_RECURSION = 256;
const MAX_HEAT = 1e15;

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
    const heat = Math.min(entered * (recursive ? CALLS_IN_RECURSION : 1), MAX_HEAT);
    for (const { body } of members) {
      visitWithHeat(body, heat, (step, times) => {
        if (step.kind === 'call') heats.set(step.procedure, (heats.get(step.procedure) ?? 0) + times);
      });
    }
    for (const member of members) heats.set(member, heat);
  }
  return heats;
}
