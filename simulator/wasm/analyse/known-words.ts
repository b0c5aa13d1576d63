/** What the loads and stores on the way here tell of the words, or the tags, in memory. */
import { HISTORY_SEARCH_LENGTH } from '../tuning.js';
import { commonHistory, followedBy, itemsSince, type History } from '../values/history.js';
import { type Value } from '../values/values.js';
import type { Zone } from './locate.js';

export interface WordAccess {
  /** A `hint` is one that another path did not make, and is good only for a guess. */
  readonly kind: 'load' | 'store' | 'hint';
  readonly address: Value;
  readonly zone: Zone;
  readonly value: Value;
}

export type Access =
  | WordAccess
  /** Any word may have changed. */
  | { readonly kind: 'change' }
  /** The code may have started here, so all that is older is only a hint. */
  | { readonly kind: 'start' };

export interface KnownWord {
  /** What it held when it was last reached. */
  readonly value: Value;
  /** Whether it still does. */
  readonly isCurrent: boolean;
  /** Whether it is known to be no instruction. */
  readonly isData: boolean;
}

export function knownWord(history: History<Access>, address: Value): KnownWord | undefined {
  const base = address.base;
  let changed: Zone = 0;
  let isData = true;
  for (let node = history, left = HISTORY_SEARCH_LENGTH; node && left > 0; node = node.older, left--) {
    const { item } = node;
    if (!('address' in item)) {
      changed = -1;
      isData &&= item.kind !== 'start';
    } else if (item.address === address) {
      isData &&= item.kind !== 'hint';
      return { value: item.value, isCurrent: isData && (changed & item.zone) === 0, isData };
    } else if (item.kind === 'store' && item.address.base !== base) {
      changed |= item.zone;
    }
  }
  return undefined;
}

/** What is known where two paths meet. */
export function commonAccesses(a: History<Access>, b: History<Access>): History<Access> {
  if (a === b) return a;
  const common = commonHistory(a, b);
  const [first, second] = [itemsSince(a, common), itemsSince(b, common)];
  const both = [...first, ...second];
  if (both.every(({ kind }) => kind === 'load')) return common;
  let history = followedBy(common, { kind: both.some(({ kind }) => kind === 'start') ? 'start' : 'change' });
  // Where only one path has changed a word, it is likely to have put it back as it was.
  const reachedBySecond = new Set(second.map((item) => 'address' in item && item.address));
  for (const item of first) {
    if ('address' in item && reachedBySecond.has(item.address))
      history = followedBy(history, { ...item, kind: 'hint' });
  }
  return history;
}
