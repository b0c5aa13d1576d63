/**
 * The answers of the machine's monitor, as truths: each holds when the check fails. They may be stricter
 * than the machine, since a counterexample is replayed, but never more lenient.
 */
import {
  CALL_STACK,
  isPointable,
  LOCAL_OVERHEAD,
  PARKING,
  type MemoryMap,
  type Zone,
} from '../../model/memory-map.js';
import type { Query } from '../../model/queries.js';
import type { Memory } from './memory.js';
import { cellOf, Unmodelled, type Cell, type Path } from './path.js';
import type { Truth, Word } from './terms.js';

/** A word that a running call has as an argument. The cells hold 1 or 0. */
interface Loan {
  readonly address: Word;
  readonly reached: Cell;
  readonly changed: Cell;
}

const zoneOf = ({ address, length }: { address: number; length: number }): Zone => ({
  start: address,
  end: address + length,
});

const withSpares = ({ start, end }: Zone): Zone => ({ start: start - 1, end: end + 1 });

export class Monitor {
  /** Oldest first. A call gives back all of its loans together. */
  readonly loans: Loan[] = [];
  readonly #arrays: readonly Zone[];
  /** Where a pointer that is checked against no array may lead, apart from the rest of the room for the code. */
  readonly #allowed: readonly Zone[];

  constructor(
    readonly path: Path,
    readonly memory: Memory,
    readonly map: MemoryMap,
    readonly codeEnd: () => number,
  ) {
    const { statics, code, localArea } = map;
    const last = statics.at(-1);
    const free = localArea?.end ?? Math.max(code.end, last ? last.address + last.length + 1 : 0);
    this.#arrays = statics.filter(({ kind }) => kind !== 'word').map(zoneOf);
    this.#allowed = [
      ...statics.filter(isPointable).map(zoneOf),
      { start: -(2 ** 31), end: PARKING.start },
      { start: PARKING.end, end: CALL_STACK.start },
      { start: free, end: 2 ** 31 },
    ];
  }

  #isIn(word: Word, { start, end }: Zone): Truth {
    const { terms, facts } = this.path;
    const { min, max } = facts.rangeOf(word);
    if (max < start || min >= end) return terms.false;
    return min >= start && max < end ? terms.true : facts.decide(terms.within(word, start, end - start));
  }

  #known(word: Word): number {
    const resolved = this.path.facts.resolve(word);
    if (resolved.kind === 'constant') return resolved.value;
    throw new Unmodelled('the place of a local array depends on the input');
  }

  /** Read from the lengths in their spare words, as the machine's monitor does. */
  #localArrays(): Zone[] {
    const area = this.map.localArea;
    if (!area?.hasLengths) return [];
    const read = (address: number) => this.#known(this.memory.read(this.path.terms.constant(address)));
    const arrays: Zone[] = [];
    for (let after = area.start + read(area.start); after > area.start && read(after) >= 0;) {
      arrays.push({ start: after - read(after), end: after });
      after -= read(after) + LOCAL_OVERHEAD;
    }
    return arrays;
  }

  outside(base: Word, index: Word): Truth {
    const { terms } = this.path;
    const address = terms.add(base, index);
    const { localArea } = this.map;
    const isLocal = localArea ? this.#isIn(base, localArea) : terms.false;
    let [isLegal, isChecked] = [terms.false, terms.or(isLocal, terms.equal(base, terms.zero))];
    for (const array of [...this.#arrays, ...(isLocal === terms.false ? [] : this.#localArrays())]) {
      const isBase = this.#isIn(base, withSpares(array));
      if (isBase === terms.false) continue;
      isLegal = terms.or(isLegal, terms.and(isBase, this.#isIn(address, array)));
      isChecked = terms.or(isChecked, isBase);
    }
    if (isChecked === terms.true) return terms.not(isLegal);
    const { code } = this.map;
    const afterCode =
      this.#isIn(address, code) === terms.false ? [] : [{ start: this.codeEnd(), end: code.end }];
    const isAllowed = [...this.#allowed, ...afterCode].reduce(
      (any, zone) => terms.or(any, this.#isIn(address, zone)),
      terms.false,
    );
    return terms.not(terms.or(isLegal, terms.and(terms.not(isChecked), isAllowed)));
  }

  /** Of several loans of one word, the oldest has seen every use, so marking them all gives its answer. */
  #use(isUsed: (lent: Word) => Truth, reaches: boolean, changes: boolean): Truth {
    const { path } = this;
    const { terms, facts } = path;
    let isBroken = terms.false;
    for (const { address, reached, changed } of this.loans) {
      const isIt = facts.decide(isUsed(address));
      if (isIt === terms.false) continue;
      const mark = (cell: Cell, applies: boolean) => {
        const was = terms.isTrue(path.get(cell));
        if (applies) path.set(cell, terms.flag(terms.or(was, isIt)));
        return applies ? terms.true : was;
      };
      isBroken = terms.or(
        isBroken,
        terms.and(isIt, terms.and(mark(reached, reaches), mark(changed, changes))),
      );
    }
    return isBroken;
  }

  answer(query: Query, left: Word, right: Word): Truth {
    const { terms } = this.path;
    const isLeft = (lent: Word) => terms.equal(lent, left);
    switch (query) {
      case 'outside':
        return this.outside(left, right);
      case 'lend': {
        const isBroken = this.#use(isLeft, true, false);
        this.loans.push({ address: left, reached: cellOf(terms.zero), changed: cellOf(terms.zero) });
        return isBroken;
      }
      case 'give-back': {
        const { reached, changed } = this.loans.pop()!;
        for (const cell of [reached, changed]) this.path.release(cell);
        return terms.false;
      }
      case 'read':
        return this.#use(isLeft, true, false);
      case 'write':
        return this.#use(isLeft, true, true);
      case 'write-parameter':
        return this.#use(isLeft, false, true);
      case 'read-string':
        return this.#use((lent) => terms.within(lent, this.#known(left), this.#known(right)), true, false);
      case 'claim':
        return terms.false;
      case 'release':
        return this.memory.anyNonZero(this.#known(left), this.#known(right));
      case 'enter-extern':
      case 'leave-extern':
        throw new Unmodelled('the prover does not read assembly');
    }
  }
}
