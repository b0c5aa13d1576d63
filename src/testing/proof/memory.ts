/**
 * Memory in a symbolic run. Each word that has been reached by a known address has a cell. An access at an
 * unknown address chooses among the cells in its range; for the words that have none, writes go to a log.
 */
import { MEMORY_LIMIT, NEAR_WORDS, PAGE_WORDS } from '../../../simulator/limits.js';
import type { Range } from '../../run/named-arguments.js';
import { grouped } from '../../text/counted.js';
import { cellOf, Unmodelled, type Cell, type Path } from './path.js';
import { intersection } from './ranges.js';
import type { Truth, Valuation, Word } from './terms.js';

/** Words that do not all start as 0. */
export interface Area {
  readonly address: number;
  readonly length: number;
  /** The position of its first word among the inputs, if it is one. */
  readonly position?: number;
  /** What each word may start as, apart from those at `listed`. Without it they start as 0. */
  readonly range?: Range;
  /** Set if only this many words start so, and the others as 0. */
  readonly used?: Word;
  listed(): Iterable<number>;
  wordAt(index: number): Word;
}

/** An access with no more than this many possible addresses gives each of them a cell. */
const FEW_WORDS = 64;
const MOST_CHOICES = 1 << 14;
const MOST_PAGES = (MEMORY_LIMIT - 2 * NEAR_WORDS) / PAGE_WORDS;

interface Entry {
  readonly address: Word;
  readonly value: Word;
}

export class Memory {
  readonly #cells = new Map<number, Cell>();
  readonly #log: (Entry & { readonly when: Truth })[] = [];
  /** What the words of inputs held at the start: for known addresses, and for others. */
  readonly #firstValues = new Map<number, Word>();
  readonly #firstReads = new Map<Area, Entry[]>();
  readonly #pages = new Set<number | Word>();

  constructor(
    readonly path: Path,
    readonly areas: readonly Area[],
    /** Hears of the addresses that an access may reach. */
    readonly onAccess: (range: Range) => void,
  ) {
    // A stack's depth is not like its other words, so no read at an unknown address may stand for it.
    for (const { address, used } of areas) if (used) this.#cellAt(address);
  }

  /** Counts an address that is not known as a page of its own. */
  #touchPage(page: number | Word): void {
    if (this.#pages.add(page).size >= MOST_PAGES)
      throw new Unmodelled('the routine may touch more memory than the machine has');
  }

  /** Reads that came earlier at the same address decide. */
  #asFirstRead(area: Area, address: Word, fresh: Word): Word {
    const { terms } = this.path;
    const reads = this.#firstReads.get(area) ?? [];
    return reads.reduceRight(
      (rest, read) => terms.choice(terms.equal(address, read.address), read.value, rest),
      fresh,
    );
  }

  #cellAt(address: number): Cell {
    let cell = this.#cells.get(address);
    if (cell) return cell;
    // The cell outlives the path that first asks for it, so no facts may go into its value.
    const { terms } = this.path;
    const word = terms.constant(address);
    const area = this.areas.find((each) => address >= each.address && address < each.address + each.length);
    let value = area ? this.#asFirstRead(area, word, area.wordAt(address - area.address)) : terms.zero;
    if (area?.position !== undefined) this.#firstValues.set(area.position + address - area.address, value);
    if (area?.used)
      value = terms.choice(
        terms.less(terms.constant(address - area.address), area.used, true),
        value,
        terms.zero,
      );
    for (const write of this.#log)
      value = terms.choice(terms.and(write.when, terms.equal(word, write.address)), write.value, value);
    this.#cells.set(address, (cell = cellOf(value)));
    this.#touchPage(Math.floor(address / PAGE_WORDS));
    this.onAccess({ min: address, max: address });
    return cell;
  }

  /** The addresses with cells that an access may reach, and whether it can reach no other. */
  #candidates({ min, max }: Range): { addresses: number[]; areAll: boolean } {
    this.onAccess({ min, max });
    if (max - min < FEW_WORDS)
      return { addresses: Array.from({ length: max - min + 1 }, (_, index) => min + index), areAll: true };
    const addresses = new Set([...this.#cells.keys()].filter((address) => address >= min && address <= max));
    for (const area of this.#areasIn({ min, max })) {
      for (const index of area.listed())
        if (area.address + index >= min && area.address + index <= max) addresses.add(area.address + index);
    }
    if (addresses.size > MOST_CHOICES)
      throw new Unmodelled(`an index may pick any of more than ${grouped(MOST_CHOICES)} different words`);
    return { addresses: [...addresses], areAll: false };
  }

  #areasIn(range: Range): Area[] {
    return this.areas.filter(({ address, length }) => {
      const { min, max } = intersection(range, { min: address, max: address + length - 1 });
      return min <= max;
    });
  }

  /** The word at an address, given that it has no cell. */
  #readRest(address: Word, range: Range): Word {
    const { terms, facts } = this.path;
    let value = terms.zero;
    for (const area of this.#areasIn(range)) {
      if (!area.range) continue;
      const first = this.#asFirstRead(
        area,
        address,
        terms.input(`at ${address.id} in ${area.address}`, area.range),
      );
      const reads = this.#firstReads.get(area) ?? [];
      if (!reads.some((read) => read.address === address))
        this.#firstReads.set(area, [...reads, { address, value: first }]);
      const isUsed = terms.less(
        terms.plus(address, -area.address),
        area.used ?? terms.constant(area.length),
        false,
      );
      value = terms.choice(facts.decide(isUsed), first, value);
    }
    for (const write of this.#log) {
      const isSame = terms.and(facts.decide(write.when), facts.decide(terms.equal(address, write.address)));
      value = terms.choice(isSame, write.value, value);
    }
    return value;
  }

  read(address: Word): Word {
    const { path } = this;
    const { terms, facts } = path;
    const range = facts.rangeOf(address);
    if (range.min === range.max) return path.get(this.#cellAt(range.min));
    this.#touchPage(address);
    const { addresses, areAll } = this.#candidates(range);
    const choices = addresses.map((each) => ({
      cell: this.#cellAt(each),
      isIt: facts.decide(terms.equal(address, terms.constant(each))),
    }));
    let value = areAll ? undefined : this.#readRest(address, range);
    for (const { cell, isIt } of choices) {
      if (isIt === terms.false) continue;
      const held = path.get(cell);
      const word = held.kind === 'choice' && held.condition === isIt ? held.then : held;
      value = value ? terms.choice(isIt, word, value) : word;
    }
    return value ?? terms.zero;
  }

  write(address: Word, value: Word): void {
    const { path } = this;
    const { terms, facts } = path;
    const range = facts.rangeOf(address);
    if (range.min === range.max) return path.set(this.#cellAt(range.min), value);
    this.#touchPage(address);
    const { addresses, areAll } = this.#candidates(range);
    for (const each of addresses) {
      const cell = this.#cellAt(each);
      // Seen from one address, a value that was read there is that cell's own, and so an undone update leaves no trace.
      const stored = () => (areAll ? facts.resolve(value) : value);
      path.set(cell, path.when(terms.equal(address, terms.constant(each)), stored, cell.value));
    }
    if (!areAll) this.#log.push({ when: path.condition, address, value });
  }

  /** When some word from `start` on is not 0, in a stretch that began as zeros. */
  anyNonZero(start: number, length: number): Truth {
    const { terms, facts } = this.path;
    const known = [...this.#cells.keys()].filter((address) => address >= start && address < start + length);
    const addresses = [
      ...known.map((address) => terms.constant(address)),
      ...new Set(this.#log.map(({ address }) => address)),
    ];
    return addresses.reduce((any, address) => {
      const value = this.path.when(terms.within(address, start, length), () => this.read(address));
      return terms.or(any, facts.decide(terms.isTrue(value)));
    }, terms.false);
  }

  /** The first value of each word of the inputs that the run may have read, by position. */
  firstValues(valuation: Valuation): Map<number, number> {
    const values = new Map<number, number>();
    for (const [{ address, length, position }, reads] of this.#firstReads) {
      for (const read of reads) {
        const index = valuation.of(read.address) - address;
        if (index >= 0 && index < length) values.set(position! + index, valuation.of(read.value));
      }
    }
    for (const [position, word] of this.#firstValues) values.set(position, valuation.of(word));
    return values;
  }
}
