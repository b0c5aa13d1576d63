/** The operators of formulas that take several operations of WebAssembly. */
import type { Algebra } from './algebra.js';
import { isConstant, type Value } from './values.js';

const [LOWEST, HIGHEST] = [-(2 ** 31), 2 ** 31 - 1];

/** Whether the quotient that is rounded toward 0 is one more than the one that is rounded down. */
function wasRoundedUp(algebra: Algebra, a: Value, b: Value): Value {
  const remainder = algebra.apply('%', a, b);
  const signsDiffer = algebra.apply('<', algebra.apply('^', remainder, b), algebra.zero);
  return algebra.apply('&', algebra.apply('!=', remainder, algebra.zero), signsDiffer);
}

function stepOverflows(algebra: Algebra, a: Value, step: number): Value {
  if (step > 0) return algebra.apply('>', a, algebra.constant(HIGHEST - step));
  return algebra.apply('<', a, algebra.constant(LOWEST - step));
}

/** Whether `a` differs in sign from both of the others. */
function differsFromBoth(algebra: Algebra, a: Value, b: Value, c: Value): Value {
  const signs = algebra.apply('&', algebra.apply('^', a, b), algebra.apply('^', a, c));
  return algebra.apply('<', signs, algebra.zero);
}

export const expansions = {
  'floor/': (algebra, a, b) => algebra.apply('-', algebra.apply('/', a, b), wasRoundedUp(algebra, a, b)),
  'floor%': (algebra, a, b) =>
    algebra.apply(
      '+',
      algebra.apply('%', a, b),
      algebra.select(wasRoundedUp(algebra, a, b), b, algebra.zero),
    ),
  '+overflows': (algebra, a, b) =>
    isConstant(b)
      ? stepOverflows(algebra, a, b.number)
      : differsFromBoth(algebra, algebra.apply('+', a, b), a, b),
  '-overflows': (algebra, a, b) =>
    isConstant(b)
      ? stepOverflows(algebra, a, -b.number)
      : differsFromBoth(algebra, a, b, algebra.apply('-', a, b)),
  '*overflows'(algebra, a, b) {
    const sign = algebra.apply('asr', algebra.apply('*', a, b), algebra.constant(31));
    return algebra.apply('!=', algebra.apply('high*', a, b), sign);
  },
  '<<overflows'(algebra, a, b) {
    const restored = algebra.apply('asr', algebra.apply('<<', a, b), b);
    const isSmall = algebra.apply('unsigned<', b, algebra.constant(32));
    return algebra.apply('!=', a, algebra.select(isSmall, restored, algebra.zero));
  },
} satisfies Record<string, (algebra: Algebra, a: Value, b: Value) => Value>;
