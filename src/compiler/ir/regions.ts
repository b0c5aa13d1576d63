import type { StaticData } from '../../model/tree.js';
import type { Regions } from './types.js';

/** Larger sets count as `anywhere`, which keeps the analyses linear. */
const MAX_REGIONS = 24;

export const nowhere: Regions = new Set();

export const only = (data: StaticData): Regions => new Set([data]);

export const isNowhere = (regions: Regions): boolean => regions !== 'anywhere' && regions.size === 0;

/** Gives `known` itself when `more` adds nothing, so identity tells whether it grew. */
export function union(known: Regions, more: Regions): Regions {
  if (known === 'anywhere' || more === 'anywhere') return 'anywhere';
  if (known === more || more.size === 0) return known;
  if (known.size === 0) return more;
  const all = new Set([...known, ...more]);
  if (all.size === known.size) return known;
  return all.size > MAX_REGIONS ? 'anywhere' : all;
}

export function overlap(a: Regions, b: Regions): boolean {
  if (a === 'anywhere') return !isNowhere(b);
  if (b === 'anywhere') return a.size > 0;
  for (const data of a) if (b.has(data)) return true;
  return false;
}
