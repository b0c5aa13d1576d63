import { blocksOf, localsOf, termsOf } from '../ir/steps.js';
import { visitTerm } from '../ir/terms.js';
import type { Local, Steps } from '../ir/types.js';
import { weightsOfBlocks } from './weights.js';

export interface Evaluations {
  /** The places in the code that read the local. */
  places: number;
  /** A guess at how many of them run for one setting of it. */
  runs: number;
}

/** Checks run no code, so they do not count. A local that the code never reads is left out. */
export function countEvaluations(body: Steps): Map<Local, Evaluations> {
  const counts = new Map<Local, Evaluations>();
  const weights = new Map<Local, number>();

  function count(steps: Steps, weight: number): void {
    for (const step of steps) {
      if (step.kind === 'check') continue;
      const blocks = blocksOf(step);
      const inner = blocks.length > 0 ? weightsOfBlocks(step) : [];
      const times = step.kind === 'loop' ? inner[0]! : step.kind === 'bind' && !step.steady ? 2 : 1;
      for (const term of termsOf(step)) {
        visitTerm(term, (part) => {
          if (part.kind !== 'local') return;
          const evaluations = counts.get(part.local) ?? { places: 0, runs: 0 };
          evaluations.places++;
          evaluations.runs += (times * weight) / (weights.get(part.local) ?? 1);
          counts.set(part.local, evaluations);
        });
      }
      for (const local of localsOf(step)) weights.set(local, weight);
      blocks.forEach((block, at) => count(block, weight * inner[at]!));
    }
  }

  count(body, 1);
  return counts;
}
