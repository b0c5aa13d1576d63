/** The check that a word reached through an address is one that the program may reach. */
import { isWrittenZero, type Variable } from '../../model/tree.js';
import { leavesArray } from '../checks/access.js';
import { binary, plus } from '../ir/fold.js';
import { bookkeeping } from '../ir/regions.js';
import { constant, load, localTerm, outside, zero } from '../ir/terms.js';
import type { Guard, Term } from '../ir/types.js';
import type { Context } from './context.js';
import { localOf, lowerExpression } from './expressions.js';
import { baseOf, type Indirect } from './pointers.js';

export function accessGuard(place: Indirect, context: Context): Guard | undefined {
  const bounds = context.pointers.boundsOf(place);
  if (bounds.kind === 'checked' || (context.optimise && context.pointers.isLegal(place))) return undefined;
  const { span } = place;
  const pointer = baseOf(place);
  const base = lowerExpression(pointer, context);
  const index = place.kind === 'element' ? lowerExpression(place.index, context) : zero;
  const address = binary('+', base, index);
  // `(* p)` has no bounds, but the word that it would reach beside an array is a spare one.
  const fails = (test: Term, start: Term, length: Term, array?: Variable): Guard =>
    place.kind === 'element'
      ? { test, failure: { kind: 'out-of-bounds', span, place, array }, values: [start, address, length] }
      : { test, failure: { kind: 'bad-pointer', span, place }, values: [address] };

  switch (bounds.kind) {
    case 'static':
      return fails(
        leavesArray(address, bounds.data),
        constant(bounds.data.address),
        constant(bounds.data.length),
      );
    case 'named-local': {
      const start = localTerm(localOf(bounds.array, context));
      const length = localTerm(localOf(bounds.length, context));
      return fails(binary('unsigned>=', plus(index, bounds.offset), length), start, length, bounds.array);
    }
    case 'local': {
      const length =
        bounds.length === undefined ? load(plus(base, -1), bookkeeping) : constant(bounds.length);
      return fails(binary('unsigned>=', index, length), base, length, bounds.array);
    }
    case 'unknown': {
      const isAbsolute = isWrittenZero(pointer);
      return {
        test: isAbsolute ? outside(bounds.likely, index, zero) : outside(bounds.likely, base, index),
        failure: { kind: 'bad-pointer', span, place, pointer: isAbsolute ? undefined : pointer },
        values: [address, base],
      };
    }
  }
}
