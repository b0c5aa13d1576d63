import { overlap } from './regions.js';
import { same } from './terms.js';
import type { Regions, Term } from './types.js';

/** A use of memory. Without an address it may be any word of its regions. */
export interface Access {
  readonly address?: Term;
  readonly regions: Regions;
}

/** A value as the sum of `terms` and `offset`, exact in the bits of `mask`. */
interface LowBits {
  readonly terms: Term[];
  offset: number;
  mask: number;
}

const MAX_TERMS = 6;

function addLowBits(term: Term, sum: LowBits): LowBits {
  if (term.kind === 'constant') sum.offset += term.value;
  else if (term.kind !== 'binary' || sum.terms.length > MAX_TERMS) sum.terms.push(term);
  else if (term.operator === '+') addLowBits(term.right, addLowBits(term.left, sum));
  else if (term.operator === '&' && term.right.kind === 'constant' && isLowMask(term.right.value)) {
    sum.mask &= term.right.value;
    addLowBits(term.left, sum);
  } else sum.terms.push(term);
  return sum;
}

const isLowMask = (value: number): boolean => (value & (value + 1)) === 0;

/** Whether two terms, evaluated in one state, cannot be equal, as `i` and `((i + 1) & 63)` cannot. */
export function alwaysDiffer(left: Term, right: Term): boolean {
  const a = addLowBits(left, { terms: [], offset: 0, mask: -1 });
  const b = addLowBits(right, { terms: [], offset: 0, mask: -1 });
  if (((a.offset - b.offset) & a.mask & b.mask) === 0 || a.terms.length !== b.terms.length) return false;
  return a.terms.every((term) => {
    const at = b.terms.findIndex((other) => same(term, other));
    return at >= 0 && b.terms.splice(at, 1).length > 0;
  });
}

/** The answer holds as long as what either one of the addresses reads stays unchanged. */
export function mayAlias(a: Access, b: Access): boolean {
  return overlap(a.regions, b.regions) && !(a.address && b.address && alwaysDiffer(a.address, b.address));
}
