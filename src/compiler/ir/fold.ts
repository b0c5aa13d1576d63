/**
 * Builds terms in a normal form: constants folded, on the right, and outermost in a sum. Every rule is an
 * identity of 32-bit words that holds for all operands, unless it tests a condition that its comment gives.
 * An operator with no rule is left as it is.
 */
import { primitives, words, type PrimitiveRow } from '../../model/operators.js';
import { givesFlag } from './ranges.js';
import { ask, constant, isConstant, load, one, outside, same, splitOffset, unfolded, zero } from './terms.js';
import type { Term, TermOperator } from './types.js';

const GUARDS: PrimitiveRow = { gives: 'word', keepsZero: true };

export const rowOf = (operator: TermOperator): PrimitiveRow =>
  operator === 'guards' ? GUARDS : primitives[operator];

export const isComparison = (operator: TermOperator): boolean => rowOf(operator).gives === 'comparison';

export function isBoolean(term: Term): boolean {
  if (term.kind === 'constant') return term.value === 0 || term.value === 1;
  return term.kind === 'binary' && givesFlag(term.operator);
}

export const not = (term: Term): Term => binary('=', term, zero);

export const truth = (term: Term): Term => binary('!=', term, zero);

export const plus = (term: Term, offset: number): Term => binary('+', term, constant(offset));

/** The exponent, if the word has exactly one bit set. */
export const exponentOf = (value: number): number | undefined =>
  value !== 0 && (value & (value - 1)) === 0 ? 31 - Math.clz32(value) : undefined;

/** The parts of `x operator c`, for a constant `c`. */
export function withConstantRight(term: Term, operator: TermOperator): [Term, number] | undefined {
  const matches = term.kind === 'binary' && term.operator === operator && term.right.kind === 'constant';
  return matches ? [term.left, term.right.value] : undefined;
}

export function binary(operator: TermOperator, left: Term, right: Term): Term {
  if (operator === '&&' || operator === '||') return logical(operator, left, right);
  if (operator === 'guards') {
    if (left.kind === 'constant') return left.value ? right : zero;
    return isConstant(right, 0) ? zero : unfolded(operator, left, right);
  }
  if (operator === '+' || operator === '-') return sum(operator, left, right);
  const { mirror, keepsZero, gives } = primitives[operator];
  if (left.kind === 'constant') {
    if (right.kind === 'constant') return constant(words.apply(operator, left.value, right.value));
    if (mirror) return binary(mirror, right, left);
    if (left.value === 0 && keepsZero) return zero;
  }
  if (right.kind === 'constant')
    return constantRules[operator]?.(left, right.value) ?? unfolded(operator, left, right);
  if (gives === 'comparison' || operator === '^') {
    if (same(left, right)) return constant(words.apply(operator, 0, 0));
    const [a, b] = [splitOffset(left), splitOffset(right)];
    // Only equality survives the wrapping of a sum.
    if ((operator === '=' || operator === '!=') && a.base && b.base && same(a.base, b.base)) {
      return binary(operator, a.offset, b.offset);
    }
  }
  if (operator === '|' && (areDisjoint(left, right) || areDisjoint(right, left)))
    return binary('^', left, right);
  const turned =
    operator === '|' || operator === '^'
      ? (rotation(operator, left, right) ?? rotation(operator, right, left))
      : undefined;
  return turned ?? unfolded(operator, left, right);
}

function logical(operator: '&&' | '||', left: Term, right: Term): Term {
  const decisive = operator === '||' ? one : zero;
  const decides = (value: number) => Number(value !== 0) === decisive.value;
  if (left.kind === 'constant') return decides(left.value) ? decisive : truth(right);
  if (right.kind === 'constant') return decides(right.value) ? decisive : truth(left);
  return unfolded(operator, left, right);
}

function sum(operator: '+' | '-', left: Term, right: Term): Term {
  const a = splitOffset(left);
  const b = splitOffset(right);
  const value = words.apply(operator, a.offset.value, b.offset.value);
  // The difference of two addresses is a plain number.
  const subtractsAddress = operator === '-' && (b.base !== undefined || b.offset.data !== undefined);
  const data =
    subtractsAddress || (a.offset.data && b.offset.data) ? undefined : (a.offset.data ?? b.offset.data);
  let base = a.base;
  if (b.base && operator === '+') base = a.base ? total(a.base, b.base) : b.base;
  else if (b.base) base = difference(a.base ?? zero, b.base);
  const offset = constant(value, data);
  if (!base) return offset;
  return offset.value === 0 ? base : unfolded('+', base, offset);
}

/** As in `difference`, a part that is 0 is left out. */
function total(left: Term, right: Term): Term | undefined {
  if (same(left, right)) return binary('<<', left, one);
  const restores = (part: Term, other: Term) =>
    part.kind === 'binary' && part.operator === '-' && same(part.right, other) ? part.left : undefined;
  const restored = restores(right, left) ?? restores(left, right);
  return restored && isConstant(restored, 0) ? undefined : (restored ?? unfolded('+', left, right));
}

function difference(left: Term, right: Term): Term | undefined {
  if (same(left, right)) return undefined;
  if (left.kind === 'binary' && left.operator === '+') {
    if (same(left.left, right)) return left.right;
    if (same(left.right, right)) return left.left;
  }
  const negatesTwice =
    isConstant(left, 0) && right.kind === 'binary' && right.operator === '-' && isConstant(right.left, 0);
  return negatesTwice ? right.right : unfolded('-', left, right);
}

/** `(m & x)` and `((~ m) & y)` have no bit in common, and their xor needs no cells of its own. */
function areDisjoint(a: Term, b: Term): boolean {
  if (a.kind !== 'binary' || a.operator !== '&' || b.kind !== 'binary' || b.operator !== '&') return false;
  return [b.left, b.right].some((side) => {
    const [mask, bits] = withConstantRight(side, '^') ?? [];
    return mask !== undefined && bits === -1 && (same(mask, a.left) || same(mask, a.right));
  });
}

/** `(x << n) | (x >> (32 - n))`. With `^` it holds only if `n` is not 0 mod 32, as a folded constant is not. */
function rotation(operator: '|' | '^', high: Term, low: Term): Term | undefined {
  if (high.kind !== 'binary' || high.operator !== '<<' || low.kind !== 'binary' || low.operator !== '>>')
    return undefined;
  if (!same(high.left, low.left) || (operator === '^' && high.right.kind !== 'constant')) return undefined;
  const [a, b] = [splitOffset(high.right), splitOffset(low.right)];
  const negates = (x = zero as Term, y = zero as Term) => same(x, binary('-', zero, y));
  if (((a.offset.value + b.offset.value) & 31) !== 0) return undefined;
  if (negates(b.base, a.base) && a.base?.kind !== 'binary') return binary('rotl', high.left, high.right);
  return negates(a.base, b.base) ? binary('rotr', low.left, low.right) : undefined;
}

type ConstantRule = (left: Term, value: number) => Term | undefined;

const multiply: ConstantRule = (left, value) => {
  if (value === 0) return zero;
  const exponent = exponentOf(value);
  if (exponent !== undefined) return binary('<<', left, constant(exponent));
  if (value === -1) return binary('-', zero, left);
  const { base, offset } = splitOffset(left);
  if (base && offset.value !== 0)
    return plus(binary('*', base, constant(value)), Math.imul(offset.value, value));
  const inner = withConstantRight(left, '*');
  return inner && binary('*', inner[0], constant(Math.imul(inner[1], value)));
};

/** Dividing by 0 gives 0, which only a check can see: the program has stopped before it. */
const divide: ConstantRule = (left, value) =>
  Math.abs(value) <= 1 ? binary('*', left, constant(value)) : undefined;

const remainder: ConstantRule = (_, value) => (Math.abs(value) <= 1 ? zero : undefined);

const isPositivePower = (value: number): boolean => value > 0 && exponentOf(value) !== undefined;

const mask: ConstantRule = (left, value) => {
  if (value === 0 || value === -1) return value ? left : zero;
  // The mask keeps none of the bits that are shifted in, and the arithmetic shift is portable as it stands.
  const [word, amount = 0] = withConstantRight(left, '>>') ?? [];
  if (word && Math.clz32(value) >= amount)
    return binary('&', binary('asr', word, constant(amount)), constant(value));
  const inner = withConstantRight(left, '&');
  return inner && binary('&', inner[0], constant(inner[1] & value));
};

const shift =
  (operator: '<<' | '>>' | 'asr' | 'rotl'): ConstantRule =>
  (left, value) => {
    const amount = value & 31;
    if (amount === 0) return left;
    const { base, offset } = splitOffset(left);
    if (operator === '<<' && base && offset.value !== 0)
      return plus(binary(operator, base, constant(amount)), offset.value << amount);
    const inner = withConstantRight(left, operator);
    // Two shifts add up only while the total is not taken mod 32.
    if (inner && inner[1] + amount < 32) return binary(operator, inner[0], constant(inner[1] + amount));
    return unfolded(operator, left, constant(amount));
  };

const equality =
  (operator: '=' | '!='): ConstantRule =>
  (left, value) => {
    const { base, offset } = splitOffset(left);
    if (base && offset.value !== 0) return binary(operator, base, constant(value - offset.value));
    if (left.kind !== 'binary') return undefined;
    // One bit is either clear or equal to its mask.
    const isSetBit = value !== 0 && (withConstantRight(left, '&')?.[1] ?? Number(isBoolean(left))) === value;
    if (isSetBit && exponentOf(value) !== undefined) return operator === '=' ? truth(left) : not(left);
    if (value !== 0) return undefined;
    // Whatever its sign, a multiple of a power of two has its low bits clear.
    const [dividend, divisor = 0] = withConstantRight(left, '%') ?? [];
    if (dividend && isPositivePower(divisor))
      return binary(operator, binary('&', dividend, constant(divisor - 1)), zero);
    if (!isBoolean(left)) return undefined;
    const { negation } = rowOf(left.operator);
    return operator === '!=' ? left : negation && unfolded(negation, left.left, left.right);
  };

/** Higher powers would repeat the base too often. */
const MAX_MULTIPLIED_OUT = 3;

const power: ConstantRule = (left, value) => {
  if (value <= 0) return value === 0 ? one : zero;
  if (value === 1) return left;
  const isSmall = value <= MAX_MULTIPLIED_OUT && left.size <= MAX_MULTIPLIED_OUT;
  return isSmall ? binary('*', binary('**', left, constant(value - 1)), left) : undefined;
};

/** For a constant on the right. */
const constantRules: Partial<Record<TermOperator, ConstantRule>> = {
  '*': multiply,
  '/': divide,
  '%': remainder,
  'floor/': (left, value) =>
    isPositivePower(value) ? binary('asr', left, constant(exponentOf(value)!)) : divide(left, value),
  'floor%': (left, value) =>
    isPositivePower(value) ? binary('&', left, constant(value - 1)) : remainder(left, value),
  '**': power,
  '*/': (_, value) => (value === 0 ? zero : undefined),
  '&': mask,
  '|': (left, value) => (value === 0 ? left : value === -1 ? constant(-1) : undefined),
  '^': (left, value) => (value === 0 ? left : undefined),
  '<<': shift('<<'),
  '>>': shift('>>'),
  asr: shift('asr'),
  rotl: shift('rotl'),
  rotr: (left, value) => binary('rotl', left, constant(-value)),
  '=': equality('='),
  '!=': equality('!='),
};

/** The same kind of term with each part replaced. */
export function mapParts(term: Term, replace: (part: Term) => Term): Term {
  if (term.kind === 'constant' || term.kind === 'local') return term;
  if (term.kind === 'load') {
    const address = replace(term.address);
    return address === term.address ? term : load(address, term.regions, term.safe);
  }
  const left = replace(term.left);
  const right = replace(term.right);
  if (left === term.left && right === term.right) return term;
  if (term.kind === 'ask') return ask(term.query, left, right);
  return term.kind === 'outside' ? outside(term.regions, left, right) : binary(term.operator, left, right);
}

/** Gives a function that replaces every occurrence of a part in a term. */
export function replacing(part: Term, replacement: Term): (term: Term) => Term {
  const replace = (term: Term): Term =>
    term.size < part.size ? term : same(term, part) ? replacement : mapParts(term, replace);
  return replace;
}
