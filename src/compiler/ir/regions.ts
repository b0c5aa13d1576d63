/** Sets of the parts of memory that a word may lie in. Two words whose sets do not overlap are different. */
import { isPointable, type MemoryMap } from '../../model/memory-map.js';
import type { StaticData, Variable } from '../../model/tree.js';

/** Whatever a checked pointer may reach: any array, a word whose address is taken, or free memory. */
export interface Pointed {
  readonly kind: 'pointed';
  readonly map: MemoryMap;
}

/** A local array, in every activation of its routine. */
export interface LocalArray {
  readonly kind: 'local';
  readonly variable: Variable;
}

export type Region = StaticData | LocalArray | Pointed | { readonly kind: 'bookkeeping' };

export type Regions = ReadonlySet<Region> | 'anywhere';

/** Larger sets count as `anywhere`, which keeps the analyses linear. */
export const MAX_REGIONS = 24;

export const nowhere: Regions = new Set();

export const only = (region: Region): Regions => new Set([region]);

/** The words that say which local arrays are live. */
export const bookkeeping = only({ kind: 'bookkeeping' });

export const isNowhere = (regions: Regions): boolean => regions !== 'anywhere' && regions.size === 0;

export function sameRegions(a: Regions, b: Regions): boolean {
  if (a === b) return true;
  if (a === 'anywhere' || b === 'anywhere' || a.size !== b.size) return false;
  for (const region of a) if (!b.has(region)) return false;
  return true;
}

/** Gives `known` itself when `more` adds nothing, so identity tells whether it grew. */
export function union(known: Regions, more: Regions): Regions {
  if (known === 'anywhere' || more === 'anywhere') return 'anywhere';
  if (known === more || more.size === 0) return known;
  if (known.size === 0) return more;
  const all = new Set([...known, ...more]);
  if (all.size === known.size) return known;
  return all.size > MAX_REGIONS ? 'anywhere' : all;
}

export const isStatic = (region: Region): region is StaticData => 'address' in region;

function hasPointable(regions: ReadonlySet<Region>): boolean {
  for (const region of regions) {
    if (isStatic(region) ? isPointable(region) : region.kind !== 'bookkeeping') return true;
  }
  return false;
}

export function overlap(a: Regions, b: Regions): boolean {
  if (a === 'anywhere') return !isNowhere(b);
  if (b === 'anywhere') return a.size > 0;
  for (const region of a) if (region.kind === 'pointed' ? hasPointable(b) : b.has(region)) return true;
  for (const region of b) if (region.kind === 'pointed') return hasPointable(a);
  return false;
}
