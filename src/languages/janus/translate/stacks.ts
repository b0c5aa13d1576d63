/** The words of a stack, given its address. The model's `Shape` says how it lies in memory. */
import type { Expression, Place } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';
import { element, guarded, number } from './nodes.js';

export const depthOf = (stack: Expression): Place => element(stack.span, stack, number(stack.span, 0));

/** A program writes no place for it, so it has the very span of its stack. */
export const isDepth = (place: Place): boolean => place.kind === 'element' && place.span === place.base.span;

export function topOf(stack: Expression, span: Span): Place {
  const depth = depthOf(stack);
  return element(span, stack, guarded(depth, depth, { kind: 'stack-empty', stack }));
}
