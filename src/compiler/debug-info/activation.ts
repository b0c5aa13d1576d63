/** One running copy of some emitted code, and the program's values in it. A value that cannot be told is NaN. */
import { evaluate } from '../../../simulator/formula.js';
import type { Direction } from '../../../simulator/probe.js';
import { ZERO, type Cell, type Value } from '../generate/code.js';
import { isWord, type Store, type Word } from '../generate/loans.js';
import { number, termFormula } from './formulas.js';
import type { Site } from './sites.js';

/** Memory, with the words that are known to be lent. */
export class LentMemory {
  /** The program's value for each. */
  readonly lent = new Map<number, number>();
  /** Some word is lent, and there is no telling which. */
  hasStrayLoan = false;

  constructor(readonly raw: (address: number) => number) {}

  /** A lent word holds 0, so any other is at home. */
  read(address: number): number {
    return this.raw(address) || (this.lent.get(address) ?? (this.hasStrayLoan ? NaN : 0));
  }
}

const wrapped = (sum: number): number => (Number.isNaN(sum) ? NaN : sum | 0);

export class Activation {
  /** For each loan of the site, the address of its side that is a word. */
  #addresses: number[] = [];

  constructor(
    readonly site: Site,
    readonly address: number,
    readonly dir: Direction,
    readonly base: number,
    /** As they would be if its callees returned now. */
    readonly registers: readonly number[],
    /** It has the loans of every callee. */
    private readonly memory: LentMemory,
  ) {
    if (site.loans) this.#locateLoans();
  }

  valueOf({ cell, offset }: Value): number {
    return wrapped(this.cellValue(cell) + offset);
  }

  /** `firstLoan` leaves out the loans that are older than the cell's use as a holder. */
  cellValue(cell: Cell, firstLoan = 0): number {
    const { placement, loans } = this.site;
    let value = this.#held(cell);
    for (const { cell: displaced, operator, by } of placement.displaced ?? [])
      if (displaced === cell) value += (this.#held(by.cell) + by.offset) * (operator === '+' ? 1 : -1);
    return wrapped(loans ? value + this.#away((home) => home === cell, firstLoan) : value);
  }

  #held(cell: Cell): number {
    if (cell === ZERO) return 0;
    const { placement, unit } = this.site;
    const register = placement.holders.indexOf(cell);
    return register >= 0
      ? this.registers[register]! - placement.biases[register]!
      : this.memory.raw(this.slotOf(unit.slots.get(cell)!));
  }

  slotOf(slot: number): number {
    return (this.base - 1 - slot) | 0;
  }

  /** The word whose value this cell holds, if it holds one's. */
  wordHeldBy(cell: Cell): number | undefined {
    const index = this.site.loans?.findIndex(({ holder }) => holder === cell) ?? -1;
    if (index < 0) return undefined;
    const { home } = this.site.loans![index]!;
    if (!isWord(home)) return this.wordHeldBy(home);
    return Number.isNaN(this.#addresses[index]) ? undefined : this.#addresses[index];
  }

  /** Tells memory of the words that are lent here. */
  declareLoans(): void {
    const words = this.#addresses.filter((_, index) => isWord(this.site.loans![index]!.home));
    const values = words.map((address) => this.#word(address, 0));
    words.forEach((address, index) => {
      if (Number.isNaN(address)) this.memory.hasStrayLoan = true;
      else this.memory.lent.set(address, values[index]!);
    });
  }

  #word(address: number, firstLoan: number): number {
    if (Number.isNaN(address)) return NaN;
    const isHome = (home: Store, index: number) => isWord(home) && this.#addresses[index] === address;
    return wrapped(this.memory.read(address) + this.#away(isHome, firstLoan));
  }

  #away(isHome: (home: Store, index: number) => boolean, firstLoan: number): number {
    let sum = 0;
    this.site.loans!.forEach(({ home, holder, isSpent }, index) => {
      if (index < firstLoan || !isHome(home, index)) return;
      if (isSpent) sum = NaN;
      else if (isWord(holder)) sum += this.#word(this.#addresses[index] ?? NaN, index + 1);
      else sum += this.cellValue(holder, index + 1);
    });
    return sum;
  }

  /**
   * An address may read a word that is lent too, even the one that it names. So each word that it reads as 0 is
   * tried as the lent one, and an address is known only if every answer that memory allows agrees on it.
   */
  #locateLoans(): void {
    const loans = this.site.loans!;
    const words = loans.map(({ home, holder }) => [home, holder].find(isWord));
    const plain = this.#settle(words, []);
    const guesses = words.flatMap((word, index) => {
      const zeros: number[] = [];
      if (word && !Number.isNaN(plain[index])) this.#addressOf(word, zeros);
      return zeros.map((address) => plain.with(index, address));
    });
    const isAway = (address: number, index: number) =>
      Number.isNaN(address) || !isWord(loans[index]!.home) || this.memory.raw(address) === 0;
    const allowed = [plain, ...guesses.map((guess) => this.#settle(words, guess))].filter((answer) =>
      answer.every(isAway),
    );
    this.#addresses = plain.map((_, index) => {
      const address = allowed[0]?.[index] ?? NaN;
      return allowed.every((answer) => answer[index] === address) ? address : NaN;
    });
  }

  /** Works the addresses out from a guess at them, until they agree. */
  #settle(words: readonly (Word | undefined)[], guess: number[]): number[] {
    this.#addresses = guess;
    for (let round = 0; round <= words.length + 1; round++) {
      const found = words.map((word) => (word ? this.#addressOf(word) : NaN));
      const isSettled = found.every((address, index) => Object.is(address, this.#addresses[index]));
      this.#addresses = found;
      if (isSettled) return found;
    }
    return this.#addresses.fill(NaN);
  }

  /** `zeros` gets the address of each word that it reads as 0. */
  #addressOf({ address, values }: Word, zeros: number[] = []): number {
    if (!address || address.kind === 'constant') return address?.value ?? NaN;
    let isKnown = true;
    const known = (value: number) => ((isKnown &&= !Number.isNaN(value)), value | 0);
    const formula = termFormula(address, (local) => number(known(this.valueOf(values.get(local)!))));
    const readMemory = (at: number) => {
      const value = this.#word(at, 0);
      if (value === 0) zeros.push(at);
      return known(value);
    };
    const found = evaluate(formula, { registers: [], readMemory });
    return isKnown ? found : NaN;
  }
}
