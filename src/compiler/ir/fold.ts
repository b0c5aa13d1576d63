/** Builds terms in a normal form: constants folded, on the right, and outermost in a sum. */
import { operators } from '../../../simulator/formula.js';
import { ask, constant, isConstant, load, one, outside, same, splitOffset, unfolded, zero } from './terms.js';
import type { Term, TermOperator } from './types.js';

type Opposites = Partial<Record<TermOperator, TermOperator>>;

const negations: Opposites = {
  '=': '!=',
  '!=': '=',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
  'unsigned<': 'unsigned>=',
  'unsigned>=': 'unsigned<',
};

/** The operator that gives the same value with its operands exchanged. */
const mirrors: Opposites = {
  '*': '*',
  '&': '&',
  '|': '|',
  '^': '^',
  '=': '=',
  '!=': '!=',
  '<': '>',
  '>': '<',
  '<=': '>=',
  '>=': '<=',
};

export const isComparison = (operator: TermOperator): boolean => operator in negations;

export function isBoolean(term: Term): boolean {
  if (term.kind === 'constant') return term.value === 0 || term.value === 1;
  return (
    term.kind === 'binary' &&
    (isComparison(term.operator) || term.operator === '&&' || term.operator === '||')
  );
}

export const not = (term: Term): Term => binary('=', term, zero);

export const truth = (term: Term): Term => binary('!=', term, zero);

export const plus = (term: Term, offset: number): Term => binary('+', term, constant(offset));

export function binary(operator: TermOperator, left: Term, right: Term): Term {
  if (operator === '&&' || operator === '||') return logical(operator, left, right);
  if (operator === 'guards') {
    if (left.kind === 'constant') return left.value ? right : zero;
    return isConstant(right, 0) ? zero : unfolded(operator, left, right);
  }
  if (operator === '+' || operator === '-') return sum(operator, left, right);
  if (left.kind === 'constant') {
    if (right.kind === 'constant') return constant(operators[operator](left.value, right.value));
    const mirror = mirrors[operator];
    if (mirror) return binary(mirror, right, left);
    if (left.value === 0 && !isComparison(operator)) return zero;
  }
  if (right.kind === 'constant')
    return withConstant(operator, left, right.value) ?? unfolded(operator, left, right);
  if (isComparison(operator) || operator === '^') {
    if (same(left, right)) return constant(operators[operator](0, 0));
    const [a, b] = [splitOffset(left), splitOffset(right)];
    if ((operator === '=' || operator === '!=') && a.base && b.base && same(a.base, b.base)) {
      return binary(operator, a.offset, b.offset);
    }
  }
  return unfolded(operator, left, right);
}

function logical(operator: '&&' | '||', left: Term, right: Term): Term {
  const decisive = operator === '||' ? one : zero;
  const decides = (value: number) => Number(value !== 0) === decisive.value;
  if (left.kind === 'constant') return decides(left.value) ? decisive : truth(right);
  if (right.kind === 'constant') return decides(right.value) ? decisive : truth(left);
  return unfolded(operator, left, right);
}

function sum(operator: '+' | '-', left: Term, right: Term): Term {
  const [a, b] = [splitOffset(left), splitOffset(right)];
  const value = operators[operator](a.offset.value, b.offset.value);
  // The difference of two addresses is a plain number.
  const subtractsAddress = operator === '-' && (b.base !== undefined || b.offset.data !== undefined);
  const data =
    subtractsAddress || (a.offset.data && b.offset.data) ? undefined : (a.offset.data ?? b.offset.data);
  let base = a.base;
  if (b.base && operator === '+') base = a.base ? unfolded('+', a.base, b.base) : b.base;
  else if (b.base) base = difference(a.base ?? zero, b.base);
  const offset = constant(value, data);
  if (!base) return offset;
  return offset.value === 0 ? base : unfolded('+', base, offset);
}

function difference(left: Term, right: Term): Term | undefined {
  if (same(left, right)) return undefined;
  const negatesTwice =
    isConstant(left, 0) && right.kind === 'binary' && right.operator === '-' && isConstant(right.left, 0);
  return negatesTwice ? right.right : unfolded('-', left, right);
}

function withConstant(operator: TermOperator, left: Term, value: number): Term | undefined {
  switch (operator) {
    case '*': {
      if (value === 0) return zero;
      if ((value & (value - 1)) === 0) return binary('<<', left, constant(31 - Math.clz32(value)));
      return value === -1 ? binary('-', zero, left) : undefined;
    }
    case '/':
      return value === 0 ? zero : Math.abs(value) === 1 ? binary('*', left, constant(value)) : undefined;
    case '%':
      return Math.abs(value) <= 1 ? zero : undefined;
    case '*/':
      return value === 0 ? zero : undefined;
    case '&':
      return value === 0 ? zero : value === -1 ? left : undefined;
    case '|':
      return value === 0 ? left : value === -1 ? constant(-1) : undefined;
    case '^':
      return value === 0 ? left : undefined;
    case '<<':
    case '>>':
    case 'asr':
      return shift(operator, left, value & 31);
    case '=':
    case '!=':
      return equality(operator, left, value);
    default:
      return undefined;
  }
}

function shift(operator: '<<' | '>>' | 'asr', left: Term, amount: number): Term {
  if (amount === 0) return left;
  const { base, offset } = splitOffset(left);
  if (operator === '<<' && base && offset.value !== 0) {
    return plus(shift(operator, base, amount), offset.value << amount);
  }
  return unfolded(operator, left, constant(amount));
}

function equality(operator: '=' | '!=', left: Term, value: number): Term | undefined {
  const { base, offset } = splitOffset(left);
  if (base && offset.value !== 0) return binary(operator, base, constant(value - offset.value));
  if (value !== 0 || left.kind !== 'binary' || !isBoolean(left)) return undefined;
  if (operator === '!=') return left;
  const negation = negations[left.operator];
  return negation && unfolded(negation, left.left, left.right);
}

/** The same kind of term with each part replaced. */
export function mapParts(term: Term, replace: (part: Term) => Term): Term {
  if (term.kind === 'constant' || term.kind === 'local') return term;
  if (term.kind === 'load') {
    const address = replace(term.address);
    return address === term.address ? term : load(address, term.regions, term.safe);
  }
  const [left, right] = [replace(term.left), replace(term.right)];
  if (left === term.left && right === term.right) return term;
  if (term.kind === 'ask') return ask(term.query, left, right);
  return term.kind === 'outside' ? outside(term.regions, left, right) : binary(term.operator, left, right);
}
