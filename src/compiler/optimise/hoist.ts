/** Takes out of each loop the values that it never changes, and the words that it alone uses. */
import { footprintOfStep, footprintOfTerms, isSteady } from '../ir/footprint.js';
import { blocksOf, mapBlocks, targetsOf, unlessSame } from '../ir/steps.js';
import { isRisky, same, visitTerm } from '../ir/terms.js';
import type { Load, Step, Steps, Term } from '../ir/types.js';
import { isExclusive, promote } from './promote.js';
import { reusableTerms } from './reusable.js';

const MAX_HOISTED = 6;
const MAX_PROMOTED = 6;

/** Larger loops gain little, and nested ones would be searched over and over. */
const MAX_LOOP_STEPS = 600;

/** A load may be safe only because of the branch that it is in. */
function canLeave(term: Term, isConditional: boolean): boolean {
  let hasMovingAddress = false;
  visitTerm(term, (part) => (hasMovingAddress ||= part.kind === 'load' && part.address.kind !== 'constant'));
  return !isRisky(term) && !(isConditional && hasMovingAddress);
}

function contains(whole: Term, wanted: Term): boolean {
  let found = false;
  visitTerm(whole, (part) => (found ||= same(part, wanted)));
  return found;
}

function hoistFrom(loop: Step): Step {
  const footprint = footprintOfStep(loop);
  if (footprint.steps > MAX_LOOP_STEPS) return loop;
  const values: Term[] = [];
  const words: Load[] = [];
  const isFromOutside = (term: Term) =>
    [...footprintOfTerms([term]).uses].every((local) => footprint.uses.has(local));

  function search(step: Step, isConditional: boolean): void {
    for (const term of reusableTerms(step, true)) {
      if (
        values.length === MAX_HOISTED ||
        !isSteady(term, footprint) ||
        values.some((value) => contains(value, term))
      )
        continue;
      if (isFromOutside(term) && canLeave(term, isConditional)) values.push(term);
    }
    for (const word of targetsOf(step)) {
      if (word.kind !== 'load' || words.length === MAX_PROMOTED || words.some((other) => same(other, word)))
        continue;
      if (isFromOutside(word) && canLeave(word, isConditional) && isExclusive(word, footprint))
        words.push(word);
    }
    for (const inner of blocksOf(step).flat()) search(inner, isConditional || step.kind === 'if');
  }

  if (loop.kind === 'loop') search(loop, false);
  else for (const step of blocksOf(loop).flat()) search(step, false);
  const { origin } = loop;
  const promoted = words.reduce((step, word) => promote([step], word, origin) ?? step, loop);
  return values.reduce<Step>(
    (step, value) => ({
      kind: 'bind',
      origin,
      local: { name: 'invariant', isNew: true },
      value,
      steady: true,
      body: [step],
    }),
    promoted,
  );
}

/** The new locals are not used yet: `simplify` puts them in place of their values. */
export function hoistInvariants(steps: Steps): Steps {
  const hoisted = steps.map((step) => {
    const inner = mapBlocks(step, hoistInvariants);
    return inner.kind === 'count' || inner.kind === 'loop' ? hoistFrom(inner) : inner;
  });
  return unlessSame(steps, hoisted);
}
