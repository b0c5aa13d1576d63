/** What is known on the path being followed: the branches taken, and the checks passed so far. */
import { EVERY_WORD, type Range } from '../../run/named-arguments.js';
import { decideByRanges, linear, type Builder } from './builder.js';
import { fits, intersection, rangeOfForm } from './ranges.js';
import type { Truth, Word } from './terms.js';

/** How far into a term the facts are applied. */
const DEPTH = 3;
const LONGEST_SUM_SEARCHED = 8;

export class Facts {
  /** Each truth with a simpler one that is equivalent here, which is mostly `true` or `false`. */
  readonly #truths = new Map<Truth, Truth>();
  readonly #ranges = new Map<Word, Range>();
  readonly #undoing: (() => void)[] = [];

  constructor(readonly terms: Builder) {}

  /** Gives a function that forgets all that is learnt from now on. */
  mark(): () => void {
    const { length } = this.#undoing;
    return () => {
      while (this.#undoing.length > length) this.#undoing.pop()!();
    };
  }

  #set<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
    const before = map.get(key);
    this.#undoing.push(() => (before === undefined ? map.delete(key) : map.set(key, before)));
    map.set(key, value);
  }

  learnSame(truth: Truth, simpler: Truth): void {
    if (truth.kind === 'not') return this.learnSame(truth.operand, this.terms.not(simpler));
    if (truth.kind !== 'true' && truth !== simpler) this.#set(this.#truths, truth, simpler);
  }

  learn(truth: Truth, holds = true, depth = 64): void {
    if (truth.kind === 'not') return this.learn(truth.operand, !holds, depth);
    this.learnSame(truth, this.terms.known(holds));
    if (truth.kind === 'and' && holds && depth > 0) {
      for (const side of [truth.left, truth.right])
        if (this.#truths.get(side) !== this.terms.true) this.learn(side, true, depth - 1);
    } else if (truth.kind === 'equal') this.#learnEqual(truth.left, truth.right.min, holds);
    else if (truth.kind === 'less') this.#learnLess(truth, holds);
  }

  #learnEqual(word: Word, value: number, holds: boolean): void {
    if (holds) return this.#narrow(word, { min: value, max: value });
    const { min, max } = this.rangeOf(word);
    this.#narrow(word, { min: min + Number(min === value), max: max - Number(max === value) });
  }

  #learnLess({ left, right, isSigned }: Truth & { kind: 'less' }, holds: boolean): void {
    const [low, high, gap] = holds ? [left, right, 1] : [right, left, 0];
    const [lowRange, highRange] = [this.rangeOf(low), this.rangeOf(high)];
    if (!isSigned && highRange.min < 0) return;
    const least = isSigned ? lowRange.min : Math.max(0, lowRange.min);
    this.#narrow(low, { min: least, max: highRange.max - gap });
    this.#narrow(high, { min: least + gap, max: EVERY_WORD.max });
  }

  /** An empty range means that no run comes this way, and then it is as well to learn nothing. */
  #narrow(word: Word, range: Range): void {
    if (word.kind === 'constant') return;
    const known = this.rangeOf(word);
    const { min, max } = intersection(known, range);
    if (min > max || (min === known.min && max === known.max)) return;
    this.#set(this.#ranges, word, { min, max });
    // An index is checked as one sum and then used in another, with the array's address.
    if (word.kind !== 'sum' || word.constant === 0) return;
    const shifted = { min: min - word.constant, max: max - word.constant };
    if (fits(shifted)) this.#narrow(this.terms.sum(word.summands, 0), shifted);
  }

  rangeOf(word: Word, depth = DEPTH): Range {
    if (word.kind === 'constant' || this.#ranges.size === 0) return word;
    let range = intersection(word, this.#ranges.get(word) ?? word);
    const { summands, constant } = linear(word);
    if (depth === 0 || summands.length > LONGEST_SUM_SEARCHED) return range;
    const inner = (part: Word) => this.rangeOf(part, depth - 1);
    range = intersection(range, rangeOfForm(word, inner));
    const variable = constant !== 0 && this.#ranges.get(this.terms.sum(summands, 0));
    const shifted = variable && { min: variable.min + constant, max: variable.max + constant };
    if (shifted && fits(shifted)) range = intersection(range, shifted);
    return range.min <= range.max ? range : word;
  }

  /** A truth that is equivalent on this path. */
  decide(truth: Truth, depth = DEPTH): Truth {
    const { terms } = this;
    if (truth.kind === 'true') return truth;
    if (truth.kind === 'not') return terms.not(this.decide(truth.operand, depth));
    const known = this.#truths.get(truth);
    if (known) return depth > 0 ? this.decide(known, depth - 1) : known;
    if (truth.kind === 'and') {
      if (depth === 0) return truth;
      const [left, right] = [this.decide(truth.left, depth - 1), this.decide(truth.right, depth - 1)];
      return [left, right].some((side) => side === terms.true || side === terms.false)
        ? terms.and(left, right)
        : truth;
    }
    const decided = decideByRanges(truth, this.rangeOf(truth.left), this.rangeOf(truth.right));
    return decided === undefined ? truth : terms.known(decided);
  }

  /** A word that is equal on this path. */
  resolve(word: Word): Word {
    while (word.kind === 'choice') {
      const condition = this.decide(word.condition);
      if (condition !== this.terms.true && condition !== this.terms.false) break;
      word = condition === this.terms.true ? word.then : word.else;
    }
    const { min, max } = this.rangeOf(word, 1);
    return min === max ? this.terms.constant(min) : word;
  }
}
