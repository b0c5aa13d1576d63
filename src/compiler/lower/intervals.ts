/** The values that a word may have, as a few intervals. */
import { primitives, words, type Algebra, type Primitive } from '../../model/operators.js';
import { isAnyWord as isAnyRange, MAX_WORD, MIN_WORD, rangeOfResult } from '../ir/ranges.js';
import type { LocalArray } from '../ir/regions.js';

/** Both ends are included. With an `array` they are offsets from its address. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly array?: LocalArray;
}

/** Empty while nothing is known, and in code that is never reached. */
export type Values = readonly Interval[];

const ANY_WORD: Interval = { low: MIN_WORD, high: MAX_WORD };
const MAX_INTERVALS = 24;

export const anyValue: Values = [ANY_WORD];

export const exactly = (value: number): Values => [{ low: value, high: value }];

export const isAnyWord = ({ low, high }: Interval): boolean => low === MIN_WORD && high === MAX_WORD;

const contains = (whole: Interval, part: Interval): boolean =>
  isAnyWord(whole) || (whole.array === part.array && whole.low <= part.low && whole.high >= part.high);

export const hull = (a: Interval, b: Interval): Interval =>
  a.array === b.array
    ? { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), array: a.array }
    : ANY_WORD;

/** Gives `known` itself when `more` adds nothing, so identity tells whether it grew. */
export function join(known: Values, more: Values): Values {
  let all = known;
  for (let added of more) {
    if (all.some((interval) => contains(interval, added))) continue;
    if (isAnyWord(added)) return anyValue;
    const touches = ({ low, high, array }: Interval) =>
      array === added.array && low <= added.high + 1 && high >= added.low - 1;
    const apart = all.filter((interval) => !touches(interval));
    added = all.filter(touches).reduce(hull, added);
    if (apart.length === MAX_INTERVALS) return anyValue;
    all = [...apart, added];
  }
  return all;
}

/** At most one side of a sum or a difference may be an array's address. */
const keepsArray = (operator: Primitive, a: Interval, b: Interval): boolean =>
  operator === '+' ? !(a.array && b.array) : operator === '-' && !b.array;

/** A result that may wrap may be anything. */
function operate(operator: Primitive, a: Interval, b: Interval): Interval {
  const array = a.array ?? b.array;
  if (!array && a.low === a.high && b.low === b.high) return exactly(words.apply(operator, a.low, b.low))[0]!;
  if (primitives[operator].gives !== 'word') return { low: 0, high: 1 };
  if (array && !keepsArray(operator, a, b)) return ANY_WORD;
  const range = rangeOfResult(operator, [a.low, a.high], [b.low, b.high]);
  return !range || isAnyRange(range) ? ANY_WORD : { low: range[0], high: range[1], array };
}

export const intervals: Algebra<Values> = {
  number: exactly,
  apply: (operator, left, right) =>
    join(
      [],
      left.flatMap((a) => right.map((b) => operate(operator, a, b))),
    ),
};
