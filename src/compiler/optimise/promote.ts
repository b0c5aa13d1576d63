import type { Origin } from '../../model/debug-info.js';
import { mayAlias } from '../ir/aliasing.js';
import { replacing } from '../ir/fold.js';
import { isSteady, type Footprint } from '../ir/footprint.js';
import { bookkeeping, type Region } from '../ir/regions.js';
import { mapAllTerms, targetsOf, termsOf, visitSteps } from '../ir/steps.js';
import { localTerm, same, visitTerm } from '../ir/terms.js';
import type { Load, Step, Steps } from '../ir/types.js';

/** Whether some steps reach the word by this very address and in no other way. */
export function isExclusive(word: Load, footprint: Footprint): boolean {
  return (
    isSteady(word.address, footprint) &&
    footprint.accesses.every(
      (access) => (access.address && same(access.address, word.address)) || !mayAlias(access, word),
    )
  );
}

function mentions(step: Step, word: Load): number {
  let count = 0;
  for (const term of termsOf(step)) visitTerm(term, (part) => (count += Number(same(part, word))));
  return count;
}

/** Messages and the profile of space read from memory how many words the local arrays and the stacks hold. */
function countsSpace({ regions }: Load): boolean {
  const isStack = (region: Region) =>
    (region.kind === 'local' ? region.variable.shape : region)?.kind === 'stack';
  return regions === bookkeeping || (regions !== 'anywhere' && [...regions].some(isStack));
}

/** Such a step is a violation if it is ever reached, and would make an instruction read its own destination. */
function readsItsTarget(steps: Steps, word: Load): boolean {
  let found = false;
  visitSteps(
    steps,
    (step) => (found ||= targetsOf(step).some((target) => same(target, word)) && mentions(step, word) > 1),
  );
  return found;
}

/** Keeps a word of memory in a local while the steps run. They must have it exclusively. `finish` gets them afterwards. */
export function promote(
  steps: Steps,
  word: Load,
  origin: Origin,
  finish: (steps: Steps) => Steps,
): Step | undefined {
  if (countsSpace(word) || readsItsTarget(steps, word)) return undefined;
  const held = localTerm({ name: 'word', spansStatements: true });
  const replace = replacing(word, held);
  const swap: Step = { kind: 'swap', origin, left: held, right: word, lends: 'right' };
  return {
    kind: 'scope',
    origin,
    locals: [held.local],
    body: [swap, ...finish(mapAllTerms(steps, replace)), swap],
  };
}
