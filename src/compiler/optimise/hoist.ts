/** Takes out of each loop the values that it never changes, and the words that it alone uses. */
import { footprintOfStep, type Footprint } from '../ir/footprint.js';
import { cyclesOfTerm } from '../ir/size.js';
import { blocksOf, mapAllTerms, mapBlocks, targetsOf, unlessSame } from '../ir/steps.js';
import { TermMap } from '../ir/term-map.js';
import { same, visitTerm } from '../ir/terms.js';
import type { Load, Step, Steps, Term } from '../ir/types.js';
import { canLeave, isInvariant, reduceStrength, regroup } from './induction.js';
import { isExclusive, promote } from './promote.js';
import { reusableTerms } from './reusable.js';
import { roundsOf, visitWeighted } from './weights.js';

const MAX_HOISTED = 6;
const MAX_PROMOTED = 8;

/** Larger loops gain little, and nested ones would be searched over and over. */
const MAX_LOOP_STEPS = 1200;

/** A value must be used this often in one run of the loop to be worth a register. */
const MIN_USES = 2;

function contains(whole: Term, wanted: Term): boolean {
  let found = false;
  visitTerm(whole, (part) => (found ||= same(part, wanted)));
  return found;
}

/** The terms that `find` gives for the steps of a loop, with those that would save the most first. */
function mostUsed<Found extends Term>(loop: Step, find: (step: Step) => readonly Found[]): Found[] {
  const found: { term: Found; uses: number }[] = [];
  const known = new TermMap<(typeof found)[number]>();
  function note(step: Step, weight: number): void {
    for (const term of find(step)) {
      if (!known.get(term)) known.set(term, found[found.push({ term, uses: 0 }) - 1]!);
      known.get(term)!.uses += weight * roundsOf(loop);
    }
  }
  if (loop.kind === 'loop') note(loop, 1);
  visitWeighted(blocksOf(loop).flat(), note);
  return found
    .filter(({ uses }) => uses >= MIN_USES)
    .sort((a, b) => b.uses * cyclesOfTerm(b.term) - a.uses * cyclesOfTerm(a.term))
    .map(({ term }) => term);
}

function promoteWords(loop: Step, footprint: Footprint, finish: (loop: Step) => Step): Step {
  const words = mostUsed(loop, (step) =>
    targetsOf(step).filter(
      (word): word is Load => word.kind === 'load' && isInvariant(word.address, footprint) && canLeave(word),
    ),
  ).filter((word) => isExclusive(word, footprint));
  const from = (index: number, current: Step): Step => {
    const word = words[index];
    if (!word || index === MAX_PROMOTED) return finish(current);
    const promoted = promote([current], word, loop.origin, (steps) => [from(index + 1, steps[0]!)]);
    return promoted ?? from(index + 1, current);
  };
  return from(0, loop);
}

function hoistValues(written: Step): Step {
  const footprint = footprintOfStep(written);
  const isFixed = (term: Term) => isInvariant(term, footprint);
  const [loop = written] = mapAllTerms([written], (term) => regroup(term, isFixed));
  const values: Term[] = [];
  const candidates = mostUsed(loop, (step) =>
    reusableTerms(step, true).filter((term) => isFixed(term) && canLeave(term)),
  );
  for (const term of candidates) {
    const isPart = candidates.some((other) => other.size > term.size && contains(other, term));
    if (!isPart && values.length < MAX_HOISTED) values.push(term);
  }
  const { origin } = loop;
  return values.reduce<Step>(
    (step, value) => ({
      kind: 'bind',
      origin,
      local: { name: 'invariant', isNew: true },
      value,
      steady: true,
      body: [step],
    }),
    values.length > 0 ? loop : written,
  );
}

function hoistFrom(loop: Step): Step {
  const footprint = footprintOfStep(loop);
  if (footprint.steps > MAX_LOOP_STEPS) return loop;
  return promoteWords(loop, footprint, (inner) =>
    inner.kind === 'count' || inner.kind === 'loop' ? reduceStrength(inner, hoistValues) : inner,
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
