/** The values that a word may have, as a few intervals. Every rule here must hold for all operands in them. */
import { primitives, words, type Algebra, type Primitive } from '../../model/operators.js';
import type { LocalArray } from '../ir/regions.js';

/** Both ends are included. With an `array` they are offsets from its address. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly array?: LocalArray;
}

/** Empty while nothing is known, and in code that is never reached. */
export type Values = readonly Interval[];

const [MIN_WORD, MAX_WORD] = [-(2 ** 31), 2 ** 31 - 1];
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

/** A result that may wrap may be anything. */
function spanning(ends: readonly number[], array?: LocalArray): Interval {
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  return low < MIN_WORD || high > MAX_WORD ? ANY_WORD : { low, high, array };
}

const corners = (a: Interval, b: Interval, apply: (a: number, b: number) => number): Interval =>
  spanning([apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)]);

const isShift = ({ low, high }: Interval): boolean => low >= 0 && high < 32;

type Rule = (a: Interval, b: Interval) => Interval | false;

const remainder: Rule = (a, b) => a.low >= 0 && b.low > 0 && spanning([0, Math.min(a.high, b.high - 1)]);
const quotient =
  (round: (value: number) => number): Rule =>
  (a, b) =>
    b.low > 0 && corners(a, b, (x, y) => round(x / y));
const shiftRight: Rule = (a, b) => isShift(b) && corners(a, b, (x, y) => x >> y);
const eitherBits: Rule = (a, b) =>
  a.low >= 0 && b.low >= 0 && spanning([0, 2 ** (32 - Math.clz32(a.high | b.high)) - 1]);

/** For plain numbers. An operator with no rule may give anything. */
const rules: Partial<Record<Primitive, Rule>> = {
  '*': (a, b) => corners(a, b, (x, y) => x * y),
  '/': quotient(Math.trunc),
  'floor/': quotient(Math.floor),
  '%': remainder,
  'floor%': (a, b) => remainder(a, b) || (b.low > 0 && spanning([0, b.high - 1])),
  '<<': (a, b) => isShift(b) && corners(a, b, (x, y) => x * 2 ** y),
  '>>': (a, b) => (a.low >= 0 ? shiftRight(a, b) : isShift(b) && b.low > 0 && spanning([0, -1 >>> b.low])),
  asr: shiftRight,
  '&': (a, b) => {
    const limits = [a, b].filter(({ low }) => low >= 0).map(({ high }) => high);
    return limits.length > 0 && spanning([0, Math.min(...limits)]);
  },
  '|': eitherBits,
  '^': eitherBits,
};

function operate(operator: Primitive, a: Interval, b: Interval): Interval {
  if (!a.array && !b.array && a.low === a.high && b.low === b.high)
    return spanning([words.apply(operator, a.low, b.low)]);
  if (primitives[operator].gives !== 'word') return { low: 0, high: 1 };
  if (isAnyWord(a) && operator !== '&' && operator !== '>>' && operator !== 'floor%') return ANY_WORD;
  if (operator === '+' && !(a.array && b.array) && !isAnyWord(b))
    return spanning([a.low + b.low, a.high + b.high], a.array ?? b.array);
  if (operator === '-' && !b.array && !isAnyWord(b))
    return spanning([a.low - b.high, a.high - b.low], a.array);
  return (!a.array && !b.array && rules[operator]?.(a, b)) || ANY_WORD;
}

export const intervals: Algebra<Values> = {
  number: exactly,
  apply: (operator, left, right) =>
    join(
      [],
      left.flatMap((a) => right.map((b) => operate(operator, a, b))),
    ),
};
