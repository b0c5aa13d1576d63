/**
 * What is known at a spot, and the rewriting of terms that follows from it. A fact holds throughout the
 * body that it is made for, whichever way that body runs.
 */
import { dataAt } from '../../model/layout.js';
import { narrowAccess } from '../checks/access.js';
import { binary, isComparison, not, plus, truth } from '../ir/fold.js';
import { only, overlap } from '../ir/regions.js';
import { constant, load, one, splitOffset, zero } from '../ir/terms.js';
import type { Binary, Load, Outside, Range, Term } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import { anyWord, compare, intersect, rangeOf } from '../ir/ranges.js';
import { TermMap } from '../ir/term-map.js';

export class Facts {
  readonly #equals = new TermMap<Term>();
  readonly #ranges = new TermMap<Range>();

  constructor(readonly statics: readonly StaticData[]) {}

  /** Forgets afterwards whatever `work` learns. */
  within<Result>(work: () => Result): Result {
    const [equals, ranges] = [this.#equals.size, this.#ranges.size];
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
    this.limit(holder, this.range(term));
    this.#equals.set(term, holder);
  }

  assume(condition: Term): void {
    if (condition.kind === 'constant') return;
    this.#equals.set(truth(condition), one);
    this.#equals.set(not(condition), zero);
    if (condition.kind !== 'binary') return;
    const { operator, left, right } = condition;
    if (operator === '&&') [left, right].forEach((side) => this.assume(side));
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
    if (term.kind === 'load') return this.locate(term);
    if (term.kind === 'outside') return this.#refineBounds(term);
    return term.kind === 'binary' ? this.#refineBinary(term) : term;
  }

  /** Narrows down where a word lies. */
  locate(word: Load): Load {
    const [low, high] = this.range(word.address);
    const holder = dataAt(this.statics, low);
    if (holder && high < holder.address + holder.length) return load(word.address, only(holder), true);
    return word;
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
    const range = this.range(left);
    if (isComparison(operator)) {
      const outcome = compare(operator, range, this.range(right));
      return outcome === undefined ? term : constant(Number(outcome));
    }
    if (right.kind !== 'constant' || range[0] < 0) return term;
    const { value } = right;
    if (operator === '&' && (value & (value + 1)) === 0 && range[1] <= value) return left;
    if (value <= 0 || (value & (value - 1)) !== 0) return term;
    if (operator === '/') return binary('asr', left, constant(Math.log2(value)));
    return operator === '%' ? binary('&', left, constant(value - 1)) : term;
  }
}
