/** The signed range of a word, from those of its parts. A range may be too wide, but never too narrow. */
import { EVERY_WORD, type Range } from '../../run/named-arguments.js';
import type { Exactness, Operation, Word, WordForm } from './terms.js';

export const fits = ({ min, max }: Range): boolean => min >= EVERY_WORD.min && max <= EVERY_WORD.max;

/** A result that may have wrapped can be any word. Adding 0 turns -0 into 0. */
const unlessWrapped = (exact: Range): Range =>
  fits(exact) ? { min: exact.min + 0, max: exact.max + 0 } : EVERY_WORD;

export const intersection = (a: Range, b: Range): Range => ({
  min: Math.max(a.min, b.min),
  max: Math.min(a.max, b.max),
});

function atCorners(a: Range, b: Range, apply: (a: number, b: number) => number): Range {
  const corners = [apply(a.min, b.min), apply(a.min, b.max), apply(a.max, b.min), apply(a.max, b.max)];
  return { min: Math.min(...corners), max: Math.max(...corners) };
}

const exactly: Record<Exactness, (a: number, b: number) => number> = {
  '+overflows': (a, b) => a + b,
  '-overflows': (a, b) => a - b,
  '*overflows': (a, b) => a * b,
};

/** The range of the result before it wraps. */
export const exactRange = (operator: Exactness, a: Range, b: Range): Range =>
  atCorners(a, b, exactly[operator]);

const magnitude = ({ min, max }: Range) => Math.max(-min, max);

/** The range of the words that have no more significant bits than these. */
function withBitsOf(...ranges: Range[]): Range {
  const widest = ranges.reduce(
    (bits, { min, max }) => bits | (min < 0 ? ~min : min) | (max < 0 ? ~max : max),
    0,
  );
  const limit = 2 ** (32 - Math.clz32(widest));
  return { min: ranges.some(({ min }) => min < 0) ? -limit : 0, max: limit - 1 };
}

const asShift = (amount: Range): Range => (amount.min >= 0 && amount.max < 32 ? amount : { min: 0, max: 31 });

const shiftedDown = (a: Range, b: Range) => atCorners(a, asShift(b), (word, amount) => word >> amount);

function quotient(round: (exact: number) => number) {
  return (a: Range, b: Range): Range => {
    if (b.min > 0 || b.max < 0) return unlessWrapped(atCorners(a, b, (top, bottom) => round(top / bottom)));
    return unlessWrapped({ min: a.min >= 0 && b.min >= 0 ? 0 : -magnitude(a), max: magnitude(a) });
  };
}

const ofOperation: Record<Operation, (a: Range, b: Range) => Range> = {
  '*': (a, b) => unlessWrapped(exactRange('*overflows', a, b)),
  '/': quotient(Math.trunc),
  'floor/': quotient(Math.floor),
  '%'(a, b) {
    const most = Math.max(0, magnitude(b) - 1);
    return unlessWrapped({
      min: Math.max(-most, Math.min(0, a.min)),
      max: Math.min(most, Math.max(0, a.max)),
    });
  },
  'floor%': (_, b) => ({ min: Math.min(0, b.min + 1), max: Math.max(0, b.max - 1) }),
  '*/'(a, b) {
    const most = Math.ceil((magnitude(a) / 2 ** 31) * magnitude(b));
    return unlessWrapped({ min: a.min >= 0 && b.min >= 0 ? 0 : -most, max: most });
  },
  '&'(a, b) {
    const limits = [a, b].filter(({ min }) => min >= 0).map(({ max }) => max);
    return limits.length > 0 ? { min: 0, max: Math.min(...limits) } : withBitsOf(a, b);
  },
  '|': (a, b) => withBitsOf(a, b),
  '<<': (a, b) => unlessWrapped(atCorners(a, asShift(b), (word, amount) => word * 2 ** amount)),
  '>>'(a, b) {
    if (a.min >= 0) return shiftedDown(a, b);
    return asShift(b).min > 0 ? { min: 0, max: -1 >>> b.min } : EVERY_WORD;
  },
  asr: shiftedDown,
  rotl: () => EVERY_WORD,
};

/** Beyond this, a sum of doubles may no longer be exact. */
const EXACT_LIMIT = 2 ** 52;

export function rangeOfForm(form: WordForm, rangeOf: (part: Word) => Range): Range {
  switch (form.kind) {
    case 'constant':
      return { min: form.value, max: form.value };
    case 'input':
      return EVERY_WORD;
    case 'sum': {
      let [min, max] = [form.constant, form.constant];
      for (const [word, times] of form.summands) {
        const range = rangeOf(word);
        if (magnitude(range) * Math.abs(times) > EXACT_LIMIT) return EVERY_WORD;
        min += times * (times > 0 ? range.min : range.max);
        max += times * (times > 0 ? range.max : range.min);
        if (max - min > 2 ** 32 || Math.abs(min) > EXACT_LIMIT) return EVERY_WORD;
      }
      return unlessWrapped({ min, max });
    }
    case 'xor':
      return withBitsOf(...form.operands.map(rangeOf), { min: form.constant, max: form.constant });
    case 'operation':
      return ofOperation[form.operator](rangeOf(form.left), rangeOf(form.right));
    case 'choice': {
      const [a, b] = [rangeOf(form.then), rangeOf(form.else)];
      return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
    }
  }
}
