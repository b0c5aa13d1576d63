/**
 * Makes terms in normal forms in which an update and its inverse cancel. That settles most checks of a
 * reversible routine before the solver is asked. Every rule here holds for all inputs and on every path.
 */
import { operators } from '../../../simulator/formula.js';
import type { Range } from '../../run/named-arguments.js';
import { exactRange, fits, rangeOfForm } from './ranges.js';
import { detailOf, partsOf, type Exactness, type Operation, type Summand, type Term } from './terms.js';
import type { Truth, TruthForm, Word, WordForm } from './terms.js';

type Comparison = Extract<TruthForm, { kind: 'equal' | 'less' | 'overflows' }>;

/** What the ranges of its operands say of a comparison. */
export function decideByRanges(form: Comparison, a: Range, b: Range): boolean | undefined {
  switch (form.kind) {
    case 'equal':
      if (a.max < b.min || b.max < a.min) return false;
      return a.min === a.max && b.min === b.max ? true : undefined;
    case 'less': {
      const [signA, signB] = [a, b].map(({ min, max }) => (min >= 0 ? 1 : max < 0 ? -1 : 0));
      if (!form.isSigned && b.min === 0 && b.max === 0) return false;
      if (!form.isSigned && (signA === 0 || signB === 0)) return undefined;
      if (!form.isSigned && signA !== signB) return signA === 1;
      return a.max < b.min ? true : a.min >= b.max ? false : undefined;
    }
    case 'overflows': {
      const exact = exactRange(form.operator, a, b);
      return fits(exact) ? false : a.min === a.max && b.min === b.max ? true : undefined;
    }
  }
}

const byAge = (a: Term, b: Term) => a.id - b.id;

const isConstant = (word: Word, value: number) => word.kind === 'constant' && word.value === value;

/** A word as summands and a constant. */
export function linear(word: Word): { summands: readonly Summand[]; constant: number } {
  if (word.kind === 'constant') return { summands: [], constant: word.value };
  return word.kind === 'sum' ? word : { summands: [[word, 1]], constant: 0 };
}

export class Builder {
  /** Counts the parts of all terms, as a measure of the memory that they take. */
  size = 0;
  readonly #terms = new Map<string, Term>();
  readonly #constants = new Map<number, Word>();
  #count = 0;
  readonly true = this.#truth({ kind: 'true' });
  readonly false = this.not(this.true);
  readonly zero = this.constant(0);

  #intern(form: WordForm | TruthForm, make: (id: number) => Term): Term {
    const parts = partsOf(form);
    const key = `${form.kind} ${detailOf(form)} ${parts.map(({ id }) => id).join()}`;
    let term = this.#terms.get(key);
    if (!term) {
      this.#terms.set(key, (term = make(this.#count++)));
      this.size += 1 + parts.length;
    }
    return term;
  }

  #truth(form: TruthForm): Truth {
    return this.#intern(form, (id) => ({ ...form, id })) as Truth;
  }

  #word(form: WordForm, { min, max } = rangeOfForm(form, (part) => part)): Word {
    return min === max
      ? this.constant(min)
      : (this.#intern(form, (id) => ({ ...form, id, min, max })) as Word);
  }

  constant(value: number): Word {
    value |= 0;
    let word = this.#constants.get(value);
    if (!word) {
      this.#constants.set(
        value,
        (word = { kind: 'constant', value, id: this.#count++, min: value, max: value }),
      );
      this.size++;
    }
    return word;
  }

  /** One key must always come with one range. */
  input(key: string, range: Range): Word {
    return this.#word({ kind: 'input', key }, range);
  }

  sum(summands: readonly Summand[], constant: number): Word {
    if (summands.length === 0) return this.constant(constant);
    if (summands.length === 1 && summands[0]![1] === 1 && constant === 0) return summands[0]![0];
    return this.#word({ kind: 'sum', summands, constant: constant | 0 });
  }

  /** `left + times * right` */
  add(left: Word, right: Word, times = 1): Word {
    if (left.kind === 'constant' && right.kind === 'constant')
      return this.constant(left.value + Math.imul(right.value, times));
    const [a, b] = [linear(left), linear(right)];
    const coefficients = new Map(a.summands);
    for (const [word, each] of b.summands)
      coefficients.set(word, ((coefficients.get(word) ?? 0) + Math.imul(each, times)) | 0);
    const summands = [...coefficients].filter(([, each]) => each !== 0).sort(([x], [y]) => byAge(x, y));
    return this.sum(summands, (a.constant + Math.imul(b.constant, times)) | 0);
  }

  plus(word: Word, amount: number): Word {
    return this.add(word, this.constant(amount));
  }

  xor(left: Word, right: Word): Word {
    const operands = new Set<Word>();
    let constant = 0;
    for (const side of [left, right]) {
      if (side.kind === 'constant') constant ^= side.value;
      if (side.kind === 'xor') constant ^= side.constant;
      for (const word of side.kind === 'constant' ? [] : side.kind === 'xor' ? side.operands : [side]) {
        if (!operands.delete(word)) operands.add(word);
      }
    }
    const sorted = [...operands].sort(byAge);
    if (sorted.length === 0) return this.constant(constant);
    return sorted.length === 1 && constant === 0
      ? sorted[0]!
      : this.#word({ kind: 'xor', operands: sorted, constant });
  }

  operation(operator: Operation, left: Word, right: Word): Word {
    if (left.kind === 'constant' && right.kind === 'constant')
      return this.constant(operators[operator](left.value, right.value));
    const commutes = operator === '*' || operator === '&' || operator === '|';
    if (commutes && (left.kind === 'constant' || (right.kind !== 'constant' && left.id > right.id)))
      [left, right] = [right, left];
    if (isConstant(left, 0)) return left;
    return (
      this.#simplified(operator, left, right) ?? this.#word({ kind: 'operation', operator, left, right })
    );
  }

  #simplified(operator: Operation, left: Word, right: Word): Word | undefined {
    if (operator === 'rotl' && left.kind === 'operation' && left.operator === 'rotl')
      return this.operation(operator, left.left, this.add(left.right, right));
    if (operator === '&' || operator === '|') {
      if (left === right) return left;
      if (
        left.min >= 0 &&
        left.max <= 1 &&
        right.min >= 0 &&
        right.max <= 1 &&
        left.kind === 'choice' &&
        right.kind === 'choice'
      ) {
        const [a, b] = [this.isTrue(left), this.isTrue(right)];
        return this.flag(operator === '&' ? this.and(a, b) : this.or(a, b));
      }
    }
    if (right.kind !== 'constant') return undefined;
    const { value } = right;
    if (operator === '*') return this.add(this.zero, left, value);
    if (operator === '&')
      return value === -1 || (left.min >= 0 && left.max <= value && (value & (value + 1)) === 0)
        ? left
        : undefined;
    if (operator === '|') return value === 0 ? left : undefined;
    if (operator === '/' || operator === 'floor/') return value === 1 ? left : undefined;
    if (operator === '%' || operator === 'floor%')
      return left.min >= 0 && left.max < value ? left : undefined;
    if (operator === '*/') return undefined;
    if (value !== (value & 31)) return this.operation(operator, left, this.constant(value & 31));
    return value === 0 ? left : undefined;
  }

  choice(condition: Truth, then: Word, otherwise: Word): Word {
    if (condition === this.true) return then;
    if (condition.kind === 'not') return this.choice(condition.operand, otherwise, then);
    if (then.kind === 'choice' && then.condition === condition) then = then.then;
    if (otherwise.kind === 'choice' && otherwise.condition === condition) otherwise = otherwise.else;
    return then === otherwise ? then : this.#word({ kind: 'choice', condition, then, else: otherwise });
  }

  flag(truth: Truth): Word {
    return this.choice(truth, this.constant(1), this.zero);
  }

  known(holds: boolean): Truth {
    return holds ? this.true : this.false;
  }

  not(truth: Truth): Truth {
    return truth.kind === 'not' ? truth.operand : this.#truth({ kind: 'not', operand: truth });
  }

  and(left: Truth, right: Truth): Truth {
    if (left === this.true || right === this.false || left === right) return right;
    if (right === this.true || left === this.false) return left;
    if (left.id > right.id) [left, right] = [right, left];
    if (right.kind === 'not' && right.operand === left) return this.false;
    return this.#truth({ kind: 'and', left, right });
  }

  or(left: Truth, right: Truth): Truth {
    return this.not(this.and(this.not(left), this.not(right)));
  }

  isTrue(word: Word): Truth {
    return this.not(this.equal(word, this.zero));
  }

  #comparison(form: Comparison): Truth {
    const decided = decideByRanges(form, form.left, form.right);
    return decided === undefined ? this.#truth(form) : this.known(decided);
  }

  /** Always a word with no constant part, on the left, and a constant. */
  equal(a: Word, b: Word): Truth {
    if (a.max < b.min || b.max < a.min) return this.false;
    let difference = this.add(a, b, -1);
    if (difference.kind === 'constant') return this.known(difference.value === 0);
    if (linear(difference).summands[0]![1] < 0) difference = this.add(this.zero, difference, -1);
    const { summands, constant } = linear(difference);
    const [left, right] = [this.sum(summands, 0), this.constant(-constant)];
    if (left.kind === 'choice' && left.then.kind === 'constant' && left.else.kind === 'constant') {
      const holds = (side: Word, when: Truth) => (side === right ? when : this.false);
      return this.or(holds(left.then, left.condition), holds(left.else, this.not(left.condition)));
    }
    return this.#comparison({ kind: 'equal', left, right });
  }

  less(left: Word, right: Word, isSigned: boolean): Truth {
    if (left === right) return this.false;
    return this.#comparison({
      kind: 'less',
      isSigned: isSigned || (left.min >= 0 && right.min >= 0),
      left,
      right,
    });
  }

  /** Whether `start <= word < start + length`, as addresses count. */
  within(word: Word, start: number, length: number): Truth {
    return this.less(this.plus(word, -start), this.constant(length), false);
  }

  overflows(operator: Exactness, left: Word, right: Word): Truth {
    if (operator !== '-overflows' && left.id > right.id) [left, right] = [right, left];
    return this.#comparison({ kind: 'overflows', operator, left, right });
  }
}
