/** Bounds on a term's signed value. */
import { isBoolean } from './fold.js';
import type { Binary, Term } from './types.js';
import type { TermMap } from './term-map.js';

export type Range = readonly [low: number, high: number];

const MIN = -(2 ** 31);
const MAX = 2 ** 31 - 1;

export const anyWord: Range = [MIN, MAX];

/** Deeper parts of a term count as unknown, which keeps the cost of each question bounded. */
const MAX_DEPTH = 6;

export const intersect = (a: Range, b: Range): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

function spanning(...values: number[]): Range {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return low < MIN || high > MAX ? anyWord : [low, high];
}

const allOnesUpTo = (value: number): number => 2 ** (32 - Math.clz32(value)) - 1;

function combine({ operator }: Binary, [a, b]: Range, [c, d]: Range): Range {
  const shift = c === d ? c & 31 : undefined;
  switch (operator) {
    case '+':
      return spanning(a + c, b + d);
    case '-':
      return spanning(a - d, b - c);
    case '*':
      return spanning(a * c, a * d, b * c, b * d);
    case '<<':
      return shift === undefined ? anyWord : spanning(a * 2 ** shift, b * 2 ** shift);
    case '>>':
    case 'asr':
      if (a >= 0 || operator === 'asr')
        return shift === undefined ? spanning(a, b, 0) : [a >> shift, b >> shift];
      return shift ? [0, -1 >>> shift] : anyWord;
    case '&':
      return a < 0 && c < 0 ? anyWord : [0, Math.min(a < 0 ? MAX : b, c < 0 ? MAX : d)];
    case '|':
    case '^':
      return a < 0 || c < 0 ? anyWord : [0, allOnesUpTo(Math.max(b, d))];
    case '/':
      return c > 0 ? spanning(...[a / c, a / d, b / c, b / d].map(Math.trunc)) : anyWord;
    case '%':
      return c > 0 ? [a < 0 ? 1 - d : 0, d - 1] : anyWord;
    default:
      return anyWord;
  }
}

export function rangeOf(term: Term, known: TermMap<Range>, depth = MAX_DEPTH): Range {
  if (term.kind === 'constant') return [term.value, term.value];
  const recorded = known.get(term);
  if (recorded) return recorded;
  if (isBoolean(term)) return [0, 1];
  if (term.kind !== 'binary' || depth === 0) return anyWord;
  return combine(term, rangeOf(term.left, known, depth - 1), rangeOf(term.right, known, depth - 1));
}

/** The outcome of a comparison, if the ranges decide it. */
export function compare(operator: Binary['operator'], left: Range, right: Range): boolean | undefined {
  const [[a, b], [c, d]] = [left, right];
  const negated = (outcome: boolean | undefined) => (outcome === undefined ? undefined : !outcome);
  switch (operator) {
    case '=':
      return b < c || d < a ? false : undefined;
    case '<':
      return b < c ? true : a >= d ? false : undefined;
    case 'unsigned<':
      return a >= 0 && c >= 0 ? compare('<', left, right) : undefined;
    case '>':
      return compare('<', right, left);
    case '!=':
      return negated(compare('=', left, right));
    case '>=':
      return negated(compare('<', left, right));
    case '<=':
      return negated(compare('<', right, left));
    case 'unsigned>=':
      return negated(compare('unsigned<', left, right));
    default:
      return undefined;
  }
}
