/**
 * Cancels an uncompute against the next recompute. A value that neighbouring steps need is held from the
 * first to the last of them, and a word that they change is taken out of memory once. Both ends use it
 * for certain, so the checks on it stay outside, whichever way the steps run.
 */
import { footprintOfStep, isSteady, type Footprint } from '../ir/footprint.js';
import { sizeOfTerm } from '../ir/size.js';
import { mapBlocks, targetsOf, unlessSame } from '../ir/steps.js';
import { same } from '../ir/terms.js';
import type { Step, Steps, Term } from '../ir/types.js';
import { isExclusive, promote } from './promote.js';
import { reusableTerms } from './reusable.js';

const MAX_STEPS_AHEAD = 24;
const MAX_TERMS_TRIED = 24;

/** How many values are held at once. */
const MAX_HELD = 8;

/** A branch or loop with two conditions evaluates each at only one of its ends. */
function certainTerms(step: Step): Term[] {
  if (step.kind === 'loop' || (step.kind === 'if' && !same(step.entry, step.exit))) return [];
  return reusableTerms(step).slice(0, MAX_TERMS_TRIED);
}

function shareWithin(steps: Steps, held: readonly Term[]): Steps {
  const terms = steps.map(certainTerms);
  const footprints: Footprint[] = [];
  const footprintAt = (at: number) => (footprints[at] ??= footprintOfStep(steps[at]!));
  const result: Step[] = [];

  /** The last step from `start` on that uses something, of those that all allow it, if it is used twice. */
  function lastUse(
    start: number,
    allows: (at: number) => boolean,
    uses: (at: number) => number,
  ): number | undefined {
    let [last, total] = [start, 0];
    for (let at = start; at < Math.min(steps.length, start + MAX_STEPS_AHEAD) && allows(at); at++) {
      const count = uses(at);
      if (count > 0) [last, total] = [at, total + count];
    }
    return total > 1 ? last : undefined;
  }

  function combine(start: number): { step: Step; last: number } | undefined {
    const { origin } = steps[start]!;
    const count = (list: readonly Term[], term: Term) => list.filter((other) => same(other, term)).length;
    for (const word of steps[start]!.kind === 'swap' ? [] : targetsOf(steps[start]!)) {
      if (word.kind !== 'load') continue;
      const uses = (at: number) => count([...targetsOf(steps[at]!), ...terms[at]!], word);
      const last = lastUse(start, (at) => isExclusive(word, footprintAt(at)), uses);
      if (last === undefined) continue;
      const step = promote(steps.slice(start, last + 1), word, origin, (inner) =>
        shareWithin(inner, [...held, word]),
      );
      if (step) return { step, last };
    }
    for (const value of terms[start]!) {
      if (count(held, value) > 0) continue;
      const last = lastUse(
        start,
        (at) => isSteady(value, footprintAt(at)),
        // The generator shares what one computation repeats, and cancels a sum or a shift that is just repeated.
        (at) => {
          const uses = count(terms[at]!, value);
          const weight = sizeOfTerm(value) > 2 || (value.kind === 'load' && uses > 1) ? 1 : 0.5;
          return Math.min(uses, steps[at]!.kind === 'update' ? 2 : 1) * weight;
        },
      );
      if (last === undefined) continue;
      const body = shareWithin(steps.slice(start, last + 1), [...held, value]);
      return {
        step: {
          kind: 'bind',
          origin,
          local: { name: 'common', isNew: true, spansStatements: true },
          value,
          steady: true,
          body,
        },
        last,
      };
    }
    return undefined;
  }

  for (let at = 0; at < steps.length; at++) {
    const combined = held.length < MAX_HELD ? combine(at) : undefined;
    result.push(combined?.step ?? steps[at]!);
    at = combined?.last ?? at;
  }
  return result;
}

/** The new locals are not used yet: `simplify` puts them in place of their values. */
export function shareWork(steps: Steps): Steps {
  const inner = steps.map((step) => mapBlocks(step, shareWork));
  return unlessSame(steps, shareWithin(inner, []));
}
