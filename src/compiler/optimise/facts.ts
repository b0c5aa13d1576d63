/**
 * What is known at a spot, and the rewriting of terms that follows from it. A fact holds throughout the
 * body that it is made for, whichever way that body runs.
 */
import { dataAt } from '../../model/layout.js';
import type { StaticData } from '../../model/tree.js';
import { narrowAccess } from '../checks/access.js';
import { binary, exponentOf, isComparison, not, truth } from '../ir/fold.js';
import { anyWord, compare, intersect, rangeOf, rangeOfResult } from '../ir/ranges.js';
import { only } from '../ir/regions.js';
import { TermMap } from '../ir/term-map.js';
import { constant, isConstant, load, one, zero } from '../ir/terms.js';
import type { Binary, Load, Outside, Range, Term, TermOperator } from '../ir/types.js';

/** Gives a cheaper term of the same value, for operands in these ranges. */
type Rule = (term: Binary, left: Range, right: Range) => Term | undefined;

/** For a dividend that is not negative and a constant divisor that is positive. */
const dividing =
  (wants: 'quotient' | 'remainder'): Rule =>
  ({ left, right }, [low, high]) => {
    if (low < 0 || right.kind !== 'constant' || right.value <= 0) return undefined;
    if (high < right.value) return wants === 'quotient' ? zero : left;
    const exponent = exponentOf(right.value);
    if (exponent === undefined) return undefined;
    return wants === 'quotient'
      ? binary('asr', left, constant(exponent))
      : binary('&', left, constant(right.value - 1));
  };

const fits =
  (operator: TermOperator): Rule =>
  (_, left, right) =>
    rangeOfResult(operator, left, right) ? zero : undefined;

const rules: Partial<Record<TermOperator, Rule>> = {
  // The mask keeps every bit that the word can have.
  '&': ({ left, right }, [low, high]) =>
    right.kind === 'constant' && low >= 0 && (right.value & (right.value + 1)) === 0 && high <= right.value
      ? left
      : undefined,
  '/': dividing('quotient'),
  '%': dividing('remainder'),
  'floor/': dividing('quotient'),
  'floor%': dividing('remainder'),
  '+overflows': fits('+'),
  '-overflows': fits('-'),
  '*overflows': fits('*'),
  // The test takes its amount as it is, and the shift mod 32.
  '<<overflows': (term, left, right) =>
    right[0] >= 0 && right[1] < 32 ? fits('<<')(term, left, right) : undefined,
};

export class Facts {
  readonly #equals = new TermMap<Term>();
  readonly #ranges = new TermMap<Range>();

  constructor(readonly statics: readonly StaticData[]) {}

  /** Forgets afterwards whatever `work` learns. */
  within<Result>(work: () => Result): Result {
    const equals = this.#equals.size;
    const ranges = this.#ranges.size;
    const result = work();
    this.#equals.shrinkTo(equals);
    this.#ranges.shrinkTo(ranges);
    return result;
  }

  range(term: Term): Range {
    return rangeOf(term, this.#ranges);
  }

  limit(term: Term, range: Range): void {
    const narrowed = intersect(this.range(term), range);
    // An empty range means code that never runs, where no fact is needed.
    if (narrowed[0] <= narrowed[1]) this.#ranges.set(term, narrowed);
  }

  /** `holder` has the value of `term`, and is cheaper. */
  hold(term: Term, holder: Term): void {
    this.#equals.set(term, holder);
  }

  assume(condition: Term): void {
    if (condition.kind === 'constant') return;
    this.#equals.set(truth(condition), one);
    this.#equals.set(not(condition), zero);
    if (condition.kind !== 'binary') return;
    const { operator, left, right } = condition;
    if (operator === '&&') [left, right].forEach((side) => this.assume(side));
    else if (operator === '=' && left.kind === 'binary' && left.operator === '||' && isConstant(right, 0))
      [left.left, left.right].forEach((side) => this.assume(not(side)));
    else if (operator === '=' && right.kind === 'constant') this.#equals.set(left, right);
    else if (operator === '<' || operator === '<=') this.#order(left, right, Number(operator === '<'));
    else if (operator === '>' || operator === '>=') this.#order(right, left, Number(operator === '>'));
  }

  #order(smaller: Term, larger: Term, gap: number): void {
    this.limit(smaller, [anyWord[0], this.range(larger)[1] - gap]);
    this.limit(larger, [this.range(smaller)[0] + gap, anyWord[1]]);
  }

  /** Improves a term whose parts have been improved already. */
  refine(term: Term): Term {
    const equal = term.kind === 'constant' ? term : this.#equals.get(term);
    if (equal) return equal;
    if (term.kind === 'local') {
      const range = this.range(term);
      return range[0] === range[1] ? constant(range[0]) : term;
    }
    if (term.kind === 'load') return this.locate(term);
    if (term.kind === 'outside') return this.#refineBounds(term);
    return term.kind === 'binary' ? this.#refineBinary(term) : term;
  }

  /** Narrows down where a word lies. */
  locate(word: Load): Load {
    const [low, high] = this.range(word.address);
    const holder = dataAt(this.statics, low);
    return holder && high < holder.address + holder.length ? load(word.address, only(holder), true) : word;
  }

  #refineBounds(term: Outside): Term {
    const narrowed = narrowAccess(
      term,
      this.range(term.left),
      this.range(binary('+', term.left, term.right)),
    );
    return narrowed === term ? term : this.refine(narrowed);
  }

  #refineBinary(term: Binary): Term {
    const { operator, left, right } = term;
    if (!isComparison(operator)) return rules[operator]?.(term, this.range(left), this.range(right)) ?? term;
    const outcome = compare(operator, this.range(left), this.range(right));
    return outcome === undefined ? term : constant(Number(outcome));
  }
}
