import { blocksOf, localsOf, termsOf } from '../ir/steps.js';
import { visitTerm } from '../ir/terms.js';
import type { Local, Steps } from '../ir/types.js';

/** How many times the code reads each local for one setting of it. Checks run no code, so they do not count. */
export function countEvaluations(body: Steps): Map<Local, number> {
  const counts = new Map<Local, number>();
  const depths = new Map<Local, number>();

  function count(steps: Steps, depth: number): void {
    for (const step of steps) {
      if (step.kind === 'check') continue;
      const times = step.kind === 'bind' && !step.steady ? 2 : 1;
      const termDepth = depth + Number(step.kind === 'loop');
      for (const term of termsOf(step)) {
        visitTerm(term, (part) => {
          if (part.kind !== 'local') return;
          const isRepeated = termDepth > (depths.get(part.local) ?? 0);
          counts.set(part.local, (counts.get(part.local) ?? 0) + (isRepeated ? Infinity : times));
        });
      }
      for (const local of localsOf(step)) depths.set(local, depth);
      for (const block of blocksOf(step)) count(block, termDepth + Number(step.kind === 'count'));
    }
  }

  count(body, 0);
  return counts;
}
