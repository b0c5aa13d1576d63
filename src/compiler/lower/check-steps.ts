/** Puts guards among steps, as checks for each of the two directions. */
import type { Origin } from '../../model/debug-info.js';
import { isConstant } from '../ir/terms.js';
import type { Guard, Step, Steps } from '../ir/types.js';
import type { Context } from './context.js';

/** The checks at one spot: `forward` in order for steps that run as written, `backward` for their inverse. */
export function checks(
  context: Context,
  origin: Origin,
  forward: readonly Guard[],
  backward: readonly Guard[],
): Steps {
  if (!context.checked || forward.length + backward.length === 0) return [];
  const steps = (guards: readonly Guard[], isForward: boolean) =>
    guards
      .filter(({ test }) => !isConstant(test, 0))
      .map(({ test, values, failure }): Step => ({
        kind: 'check',
        origin,
        forward: isForward,
        test,
        values,
        failure,
      }));
  return [...steps(forward, true), ...steps(backward, false).reverse()];
}

/** Surrounds steps with checks that are the same whichever way the steps run. */
export function guarded(
  context: Context,
  origin: Origin,
  before: readonly Guard[],
  body: Steps,
  after: readonly Guard[] = [],
): Steps {
  return [...checks(context, origin, before, after), ...body, ...checks(context, origin, after, before)];
}

/** Surrounds steps with the checks of their start, which is `last` when they run backward. */
export function startingWith(
  context: Context,
  origin: Origin,
  first: readonly Guard[],
  body: Steps,
  last: readonly Guard[],
): Steps {
  return [...checks(context, origin, first, []), ...body, ...checks(context, origin, [], last)];
}

/** Surrounds steps with the checks of their end, which is `first` when they run backward. */
export function endingWith(
  context: Context,
  origin: Origin,
  first: readonly Guard[],
  body: Steps,
  last: readonly Guard[],
): Steps {
  return [...checks(context, origin, [], first), ...body, ...checks(context, origin, last, [])];
}
