/** Each operator of the machine's formulas, as terms. */
import { operators, type Operator } from '../../../simulator/formula.js';
import type { Builder } from './builder.js';
import type { Exactness, Operation, Truth, Word } from './terms.js';

type Meaning = (terms: Builder, left: Word, right: Word) => Word;

const plain =
  (operator: Operation): Meaning =>
  (terms, left, right) =>
    terms.operation(operator, left, right);

const test =
  (holds: (terms: Builder, left: Word, right: Word) => Truth): Meaning =>
  (terms, left, right) =>
    terms.flag(holds(terms, left, right));

const inexact = (operator: Exactness) => test((terms, left, right) => terms.overflows(operator, left, right));

const below = (isSigned: boolean) => test((terms, left, right) => terms.less(left, right, isSigned));
const above = (isSigned: boolean) => test((terms, left, right) => terms.less(right, left, isSigned));
const notBelow = (isSigned: boolean) =>
  test((terms, left, right) => terms.not(terms.less(left, right, isSigned)));
const notAbove = (isSigned: boolean) =>
  test((terms, left, right) => terms.not(terms.less(right, left, isSigned)));

/** By squaring, over the bits that the exponent can have. A negative exponent gives 0. */
function power(terms: Builder, base: Word, exponent: Word): Word {
  let [result, square] = [terms.constant(1), base];
  for (let bit = 1; bit <= exponent.max; bit *= 2) {
    const isSet = terms.isTrue(terms.operation('&', exponent, terms.constant(bit)));
    result = terms.choice(isSet, terms.operation('*', result, square), result);
    square = terms.operation('*', square, square);
  }
  return terms.choice(terms.less(exponent, terms.zero, true), terms.zero, result);
}

/** The base furthest from 0 on one side whose power still fits. */
function furthestBase(exponent: number, sign: number): number {
  let base = sign * (Math.floor(2 ** (31 / exponent)) + 1);
  while (operators['**overflows'](base, exponent)) base -= sign;
  return base;
}

/** From 32 on, every exponent overflows for the same bases. */
function powerOverflows(terms: Builder, base: Word, exponent: Word): Truth {
  let overflows = terms.false;
  for (let each = 2; each <= Math.min(32, exponent.max); each++) {
    const applies =
      each < 32
        ? terms.equal(exponent, terms.constant(each))
        : terms.less(terms.constant(31), exponent, true);
    const [least, most] = [furthestBase(each, -1), furthestBase(each, 1)];
    overflows = terms.or(
      overflows,
      terms.and(applies, terms.not(terms.within(base, least, most - least + 1))),
    );
  }
  return overflows;
}

function shiftOverflows(terms: Builder, word: Word, amount: Word): Truth {
  const back = terms.operation('asr', terms.operation('<<', word, amount), amount);
  return terms.not(terms.equal(terms.choice(terms.within(amount, 0, 32), back, terms.zero), word));
}

const meanings: Record<Operator, Meaning> = {
  '+': (terms, left, right) => terms.add(left, right),
  '-': (terms, left, right) => terms.add(left, right, -1),
  '^': (terms, left, right) => terms.xor(left, right),
  '*': plain('*'),
  '/': plain('/'),
  '%': plain('%'),
  'floor/': plain('floor/'),
  'floor%': plain('floor%'),
  '*/': plain('*/'),
  '&': plain('&'),
  '|': plain('|'),
  '<<': plain('<<'),
  '>>': plain('>>'),
  asr: plain('asr'),
  rotl: plain('rotl'),
  rotr: (terms, left, right) => terms.operation('rotl', left, terms.add(terms.zero, right, -1)),
  '**': power,
  '+overflows': inexact('+overflows'),
  '-overflows': inexact('-overflows'),
  '*overflows': inexact('*overflows'),
  '<<overflows': test(shiftOverflows),
  '**overflows': test(powerOverflows),
  '=': test((terms, left, right) => terms.equal(left, right)),
  '!=': test((terms, left, right) => terms.not(terms.equal(left, right))),
  '<': below(true),
  '<=': notAbove(true),
  '>': above(true),
  '>=': notBelow(true),
  'unsigned<': below(false),
  'unsigned<=': notAbove(false),
  'unsigned>': above(false),
  'unsigned>=': notBelow(false),
};

export function applyOperator(terms: Builder, operator: Operator, left: Word, right: Word): Word {
  if (left.kind === 'constant' && right.kind === 'constant')
    return terms.constant(operators[operator](left.value, right.value));
  return meanings[operator](terms, left, right);
}
