/** Bounds on a term's signed value. Each rule holds for all operands in the ranges, and allows for wrapping. */
import { primitives } from '../../model/operators.js';
import type { TermMap } from './term-map.js';
import type { Binary, Range, Term, TermOperator } from './types.js';

export const MIN_WORD = -(2 ** 31);
export const MAX_WORD = 2 ** 31 - 1;

export const anyWord: Range = [MIN_WORD, MAX_WORD];

const FLAG: Range = [0, 1];

/** Deeper parts of a term count as unknown, which keeps the cost of each question bounded. */
const MAX_DEPTH = 6;

export const intersect = (a: Range, b: Range): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

export const fitsWord = (low: number, high: number): boolean => low >= MIN_WORD && high <= MAX_WORD;

export const isAnyWord = (range: Range): boolean => range[0] === MIN_WORD && range[1] === MAX_WORD;

const spanning = (...values: number[]): Range => [Math.min(...values), Math.max(...values)];

const corners = (x: Range, y: Range, apply: (x: number, y: number) => number): Range =>
  spanning(apply(x[0], y[0]), apply(x[0], y[1]), apply(x[1], y[0]), apply(x[1], y[1]));

const allOnesUpTo = (value: number): number => 2 ** (32 - Math.clz32(value)) - 1;

/** Amounts are taken mod 32. */
const amounts = (range: Range): Range =>
  range[0] === range[1] ? spanning(range[0] & 31) : range[0] >= 0 && range[1] < 32 ? range : [0, 31];

/** Gives bounds on the true result, which may not fit a word, or nothing. */
type Rule = (x: Range, y: Range) => Range | undefined;

const shiftRight: Rule = (x, y) => corners(x, amounts(y), (a, b) => a >> b);

const eitherBits: Rule = (x, y) =>
  x[0] < 0 || y[0] < 0 ? undefined : [0, allOnesUpTo(Math.max(x[1], y[1]))];

/** Whatever the divisor, a quotient is no further from 0 than the dividend. */
const quotient =
  (round: (value: number) => number): Rule =>
  (x, y) =>
    y[0] > 0 ? corners(x, y, (a, b) => round(a / b) | 0) : y[0] === 0 ? spanning(...x, 0) : undefined;

const largest = (range: Range): number => Math.max(-range[0], range[1]);

/** An operator with no rule may give any word. */
const rules: Partial<Record<TermOperator, Rule>> = {
  '+': (x, y) => [x[0] + y[0], x[1] + y[1]],
  '-': (x, y) => [x[0] - y[1], x[1] - y[0]],
  '*': (x, y) => corners(x, y, (a, b) => a * b),
  '/': quotient(Math.trunc),
  'floor/': quotient(Math.floor),
  '%': (x, y) => {
    const limit = Math.max(0, largest(y) - 1);
    return intersect(spanning(...x, 0), [0 - limit, limit]);
  },
  'floor%': (_, y) => [Math.min(0, y[0] + 1), Math.max(0, y[1] - 1)],
  '<<': (x, y) => corners(x, amounts(y), (a, b) => a * 2 ** b),
  '>>': (x, y) => (x[0] >= 0 ? shiftRight(x, y) : [0, -1 >>> amounts(y)[0]]),
  asr: shiftRight,
  '&': (x, y) =>
    x[0] < 0 && y[0] < 0 ? undefined : [0, Math.min(x[0] < 0 ? MAX_WORD : x[1], y[0] < 0 ? MAX_WORD : y[1])],
  '|': eitherBits,
  '^': eitherBits,
  guards: (_, y) => spanning(...y, 0),
};

/** Undefined unless the true result of the operation is sure to fit a word. */
export function rangeOfResult(operator: TermOperator, x: Range, y: Range): Range | undefined {
  const range = rules[operator]?.(x, y);
  return range && fitsWord(range[0], range[1]) ? range : undefined;
}

export const givesFlag = (operator: TermOperator): boolean =>
  operator !== 'guards' && primitives[operator].gives !== 'word';

export function rangeOf(term: Term, known?: TermMap<Range>, depth = MAX_DEPTH): Range {
  if (term.kind === 'constant') return [term.value, term.value];
  const recorded = known?.get(term);
  if (recorded) return recorded;
  if (term.kind === 'local') return term.local.range ?? anyWord;
  if (term.kind !== 'binary') return anyWord;
  if (givesFlag(term.operator)) return FLAG;
  if (depth === 0) return anyWord;
  const left = rangeOf(term.left, known, depth - 1);
  return rangeOfResult(term.operator, left, rangeOf(term.right, known, depth - 1)) ?? anyWord;
}

const asUnsigned = ([low, high]: Range): Range =>
  low < 0 === high < 0 ? [low >>> 0, high >>> 0] : [0, 2 ** 32 - 1];

const isBelow = (x: Range, y: Range): boolean | undefined =>
  x[1] < y[0] ? true : x[0] >= y[1] ? false : undefined;

/** The other comparisons are negations of these. */
const comparisons: Partial<Record<TermOperator, (x: Range, y: Range) => boolean | undefined>> = {
  '=': (x, y) => (x[1] < y[0] || y[1] < x[0] ? false : undefined),
  '<': isBelow,
  '>': (x, y) => isBelow(y, x),
  'unsigned<': (x, y) => isBelow(asUnsigned(x), asUnsigned(y)),
  'unsigned>': (x, y) => isBelow(asUnsigned(y), asUnsigned(x)),
};

/** The outcome of a comparison, if the ranges decide it. */
export function compare(operator: Binary['operator'], left: Range, right: Range): boolean | undefined {
  const negation = operator === 'guards' ? undefined : primitives[operator].negation;
  if (operator in comparisons || !negation) return comparisons[operator]?.(left, right);
  const outcome = comparisons[negation]?.(left, right);
  return outcome === undefined ? undefined : !outcome;
}
