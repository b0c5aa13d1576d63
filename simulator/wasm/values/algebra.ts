import { operations, type Operation } from '../../operations.js';
import { TERM_SEARCH_DEPTH } from '../tuning.js';
import { expansions } from './expansions.js';
import { isConstant, isNumber, leftOf, rightOf, ValueTable, type Primitive, type Value } from './values.js';

const COMMUTATIVE = new Set<Primitive>(['+', '*', '&', '|', '^', '=']);

export const isBoolean = ({ op }: Value): boolean => op === '=' || op === '<' || op === 'unsigned<';

export const isNegation = (value: Value): boolean => value.op === '=' && isNumber(rightOf(value), 0);

const isChoiceOfConstants = ({ op, operands }: Value): boolean =>
  op === 'select' && isConstant(operands[1]!) && isConstant(operands[2]!);

const isMasked = (value: Value): boolean => value.op === '&' && isConstant(rightOf(value));

const isNegative = (value: Value): boolean => value.op === '-' && isNumber(leftOf(value), 0);

/** The operation by which `after` is `before` with one more term, if it is. */
function updateBetween(before: Value, after: Value): '+' | '^' | undefined {
  if (isConstant(before)) return undefined;
  if (after.op === '^' && after.operands.includes(before)) return '^';
  const [old, sum] = [before.base!, after.base];
  const added = sum === old || (sum?.op === '+' && sum.operands.includes(old));
  return added || (sum?.op === '-' && leftOf(sum) === old) ? '+' : undefined;
}

/**
 * Makes values in their simplest form. Reversible code takes back each intermediate result by computing
 * it again, so the rules that matter most are those that cancel a term: with them, uncomputing costs nothing.
 */
export class Algebra extends ValueTable {
  readonly zero = this.constant(0);

  apply(operation: Operation, a: Value, b: Value): Value {
    if (isConstant(a) && isConstant(b)) return this.constant(operations[operation](a.number, b.number));
    if (isChoiceOfConstants(a) && isConstant(b) && operation !== '+') {
      const [condition, yes, no] = a.operands as [Value, Value, Value];
      return this.select(condition, this.apply(operation, yes, b), this.apply(operation, no, b));
    }
    switch (operation) {
      case '!=':
        return this.not(this.apply('=', a, b));
      case '>':
        return this.apply('<', b, a);
      case '<=':
        return this.not(this.apply('<', b, a));
      case '>=':
        return this.not(this.apply('<', a, b));
      case 'unsigned>=':
        return this.not(this.apply('unsigned<', a, b));
      case 'unsigned>':
        return this.apply('unsigned<', b, a);
      case 'unsigned<=':
        return this.not(this.apply('unsigned<', b, a));
      case 'nor':
        return this.apply('^', this.apply('|', a, b), this.constant(-1));
      case 'rotr':
        return this.apply('rotl', a, this.apply('-', this.zero, b));
      case 'floor/':
      case 'floor%':
      case '+overflows':
      case '-overflows':
      case '*overflows':
      case '<<overflows':
        return expansions[operation](this, a, b);
      case '+':
      case '-':
        return this.#sum(a, b, operation === '+' ? 1 : -1);
      case '*':
      case '/':
      case '%':
      case '*/':
      case '**':
      case '**overflows':
      case 'high*':
      case '&':
      case '|':
      case '^':
      case '<<':
      case '>>':
      case 'asr':
      case 'rotl':
      case '=':
      case '<':
      case 'unsigned<': {
        const swap = COMMUTATIVE.has(operation) && (isConstant(a) || (!isConstant(b) && a.id < b.id));
        const left = swap ? b : a;
        const right = swap ? a : b;
        return this.#simplified(operation, left, right) ?? this.intern(operation, [left, right]);
      }
    }
  }

  not(value: Value): Value {
    return this.apply('=', value, this.zero);
  }

  plus(value: Value, number: number): Value {
    if (number === 0) return value;
    const base = value.base;
    const total = this.constant(value.offset + number);
    if (!base) return total;
    return total === this.zero ? base : this.intern('+', [base, total]);
  }

  select(condition: Value, yes: Value, no: Value): Value {
    if (yes === no) return yes;
    if (isConstant(condition)) return condition.number ? yes : no;
    if (isNegation(condition)) return this.select(leftOf(condition), no, yes);
    if (isNumber(yes, 0) && isNumber(no, 1)) return this.not(condition);
    if (isNumber(yes, 1) && isNumber(no, 0)) return this.not(this.not(condition));

    // Choosing the change and not the result keeps a chain of conditional updates short, and lets them cancel.
    const base = updateBetween(no, yes) ? no : yes;
    const update = updateBetween(base, base === no ? yes : no);
    if (!update) return this.intern('select', [condition, yes, no]);
    const change = (value: Value): Value => this.apply(update === '+' ? '-' : '^', value, base);
    return this.apply(update, base, this.#chooseChange(condition, change(yes), change(no)));
  }

  /** One of the two changes is 0. */
  #chooseChange(condition: Value, yes: Value, no: Value): Value {
    if (!isNegative(yes) && !isNegative(no)) return this.intern('select', [condition, yes, no]);
    const negated = [yes, no].map((change) => this.#sum(this.zero, change, -1));
    return this.#sum(this.zero, this.intern('select', [condition, ...negated]), -1);
  }

  /** A constant operand of a commutative operation is `b`. */
  #simplified(op: Primitive, a: Value, b: Value): Value | undefined {
    switch (op) {
      case '^':
        return this.#xor(a, b);
      case '&':
        if (a === b || isNumber(b, -1) || (isNumber(b, 1) && isBoolean(a))) return a;
        return b === this.zero ? b : undefined;
      case '|':
        return a === b || b === this.zero ? a : undefined;
      case '=':
        return this.#equal(a, b);
      case '<':
        if (b === this.zero && a.op === 'rotl' && isConstant(rightOf(a))) {
          const bit = this.constant(operations.rotr(1 << 31, rightOf(a).number));
          return this.not(this.not(this.apply('&', leftOf(a), bit)));
        }
        return a === b ? this.zero : undefined;
      case 'unsigned<':
        return a === b ? this.zero : undefined;
      case 'rotl':
      case '<<':
      case '>>':
      case 'asr': {
        if (a === this.zero || (isConstant(b) && b.number % 32 === 0)) return a;
        const turn = op === 'rotl' && a.op === 'rotl' && this.apply('+', rightOf(a), b);
        return turn && isConstant(turn) ? this.apply('rotl', leftOf(a), turn) : undefined;
      }
      case '+':
      case '-':
      case '*':
      case '/':
      case '%':
      case '*/':
      case '**':
      case '**overflows':
      case 'high*':
        return undefined;
    }
  }

  #equal(a: Value, b: Value): Value | undefined {
    if (a.base === b.base) return this.constant(Number(a.offset === b.offset));
    if (isNumber(b, 1) && isBoolean(a)) return a;
    if (b !== this.zero) return undefined;
    if (a.op === '^' || a.op === '-') return this.apply('=', leftOf(a), rightOf(a));
    return isNegation(a) && isBoolean(leftOf(a)) ? leftOf(a) : undefined;
  }

  #xor(a: Value, b: Value): Value | undefined {
    if (b === this.zero) return a;
    if (isNumber(b, 1) && isBoolean(a)) return this.not(a);
    if (isConstant(b) && a.op === '^' && isConstant(rightOf(a))) {
      return this.apply('^', leftOf(a), this.constant(rightOf(a).number ^ b.number));
    }
    if (isMasked(a) && isMasked(b) && leftOf(a) === leftOf(b)) {
      return this.apply('&', leftOf(a), this.constant(rightOf(a).number ^ rightOf(b).number));
    }
    return this.#withoutXor(a, b, TERM_SEARCH_DEPTH) ?? this.#withoutXor(b, a, TERM_SEARCH_DEPTH);
  }

  /** `whole ^ term`, if `term` is one of the things that are xored together in `whole`. */
  #withoutXor(whole: Value, term: Value, depth: number): Value | undefined {
    if (whole === term) return this.zero;
    if (whole.op !== '^' || depth === 0) return undefined;
    const left = this.#withoutXor(leftOf(whole), term, depth - 1);
    if (left) return this.apply('^', left, rightOf(whole));
    const right = this.#withoutXor(rightOf(whole), term, depth - 1);
    return right && this.apply('^', leftOf(whole), right);
  }

  /** `a + sign·b`, with any constant outermost, where it can merge with the next or become an offset. */
  #sum(a: Value, b: Value, sign: number): Value {
    const right = b.base;
    if (!right) return this.plus(a, sign * b.number);
    return this.plus(this.#sumOfTerms(a.base ?? this.zero, right, sign), a.offset + sign * b.offset);
  }

  #sumOfTerms(a: Value, b: Value, sign: number): Value {
    if (b.op === '-' && leftOf(b) === this.zero) return this.#sum(a, rightOf(b), -sign);
    if (a === this.zero && sign > 0) return b;
    const withoutB = this.#withoutTerm(a, b, -sign, TERM_SEARCH_DEPTH);
    if (withoutB) return withoutB;
    const withoutA = this.#withoutTerm(b, a, -sign, TERM_SEARCH_DEPTH);
    if (withoutA) return this.#sum(this.zero, withoutA, sign);
    return sign < 0 ? this.intern('-', [a, b]) : this.intern('+', a.id < b.id ? [b, a] : [a, b]);
  }

  /** `whole − sign·term`, if `whole` is a sum that has `term` in it with that sign. */
  #withoutTerm(whole: Value, term: Value, sign: number, depth: number): Value | undefined {
    if (isConstant(term)) return undefined;
    if (whole === term) return sign > 0 ? this.zero : undefined;
    if ((whole.op !== '+' && whole.op !== '-') || depth === 0) return undefined;
    const rightSign = whole.op === '+' ? 1 : -1;
    const left = this.#withoutTerm(leftOf(whole), term, sign, depth - 1);
    if (left) return this.#sum(left, rightOf(whole), rightSign);
    const right = this.#withoutTerm(rightOf(whole), term, sign * rightSign, depth - 1);
    return right && this.#sum(leftOf(whole), right, rightSign);
  }
}
