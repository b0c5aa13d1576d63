import { instructionAt, type Image } from './image.js';
import { MEMORY_LIMIT, NEAR_WORDS, PAGE_WORDS } from './limits.js';

/**
 * What the window holds at an instruction's address, so that one comparison clears nearly every `EXCH`.
 * Data may have this value too: it only means that the image must be asked.
 */
export const CODE_MARK = 0x6b1d_c0de;

const FIRST_MARGIN = 256;
/** Each growth costs new translations, but every word of the window must be searched for changes. */
const GROWTH = 16;
const MAX_SPARE_WORDS = 1 << 20;
const MAX_PAGES = (MEMORY_LIMIT - 2 * NEAR_WORDS) / PAGE_WORDS;

const pageStart = (address: number): number => address & -PAGE_WORDS;

/** Whether the window can grow to take in an address. */
export const isNear = (address: number): boolean => address >= -NEAR_WORDS && address < NEAR_WORDS;

/** A window is millions of words and nearly all zeros, so they are tested eight at a time. */
function nextNonZero(words: Int32Array, from: number): number {
  let index = from;
  for (const last = words.length - 8; index <= last; index += 8) {
    const low = words[index]! | words[index + 1]! | words[index + 2]! | words[index + 3]!;
    const high = words[index + 4]! | words[index + 5]! | words[index + 6]! | words[index + 7]!;
    if ((low | high) !== 0) break;
  }
  while (index < words.length && words[index] === 0) index++;
  return index;
}

export interface ChangedWord {
  readonly address: number;
  readonly loaded: number;
  readonly value: number;
}

/** Gives a zeroed array for the window. */
export type Allocator = (words: number) => Int32Array;

/** 2^32 words: a flat window around address 0, which grows as it is used, and pages for the rest. */
export class Memory {
  /** The word at an address is `window[address + below]`. */
  window: Int32Array;
  below = FIRST_MARGIN;
  readonly #image: Image;
  readonly #pages = new Map<number, Int32Array>();
  readonly #tags = new Map<number, number>();
  #allocate: Allocator = (words) => new Int32Array(words);

  constructor(image: Image) {
    this.#image = image;
    this.window = this.#allocate(image.size + 2 * FIRST_MARGIN);
    this.window.set(image.data, this.below);
    for (let address = 0; address < image.size; address++) {
      if (image.code[address]) this.window[address + this.below] = CODE_MARK;
    }
  }

  /** Touches nothing. An instruction reads as 0. */
  read(address: number): number {
    const index = address + this.below;
    if (index < 0 || index >= this.window.length) {
      return this.#pages.get(pageStart(address))?.[address - pageStart(address)] ?? 0;
    }
    const word = this.window[index]!;
    return word === CODE_MARK && instructionAt(this.#image, address) ? 0 : word;
  }

  /** Changes nothing, and gives the fault's code, if the word cannot be written. */
  write(address: number, value: number): 'exchange-with-code' | 'memory-limit' | undefined {
    if (instructionAt(this.#image, address)) return 'exchange-with-code';
    if (this.wouldGrow(address)) this.#growTo(address);
    if (this.#covers(address)) {
      this.window[address + this.below] = value;
      return undefined;
    }
    const start = pageStart(address);
    if (!this.#pages.has(start)) {
      if (this.#pages.size === MAX_PAGES) return 'memory-limit';
      this.#pages.set(start, new Int32Array(PAGE_WORDS));
    }
    this.#pages.get(start)![address - start] = value;
    return undefined;
  }

  clearTags(): void {
    this.#tags.clear();
  }

  readTag(address: number): number {
    return this.#tags.get(address) ?? 0;
  }

  writeTag(address: number, value: number): void {
    if (value === 0) this.#tags.delete(address);
    else this.#tags.set(address, value);
  }

  /** Keeps the window in arrays from `allocate` from now on, at least `margin` words each side of 0. */
  moveTo(allocate: Allocator, margin: number): void {
    this.#allocate = allocate;
    this.#resize(Math.max(this.below, margin), Math.max(this.#above, margin));
  }

  /** The first `limit` words that differ from the loaded image, lowest address first. */
  changedWords(limit: number): ChangedWord[] {
    const { data, code, size } = this.#image;
    const { window, below } = this;
    const changes: ChangedWord[] = [];
    const note = (address: number, loaded: number, value: number): void => {
      if (changes.length < limit) changes.push({ address, loaded, value });
    };
    const beyondImage: [number, Int32Array][] = [
      ...this.#pages,
      [-below, window.subarray(0, below)],
      [size, window.subarray(below + size)],
    ];
    for (const [start, words] of beyondImage.sort(([a], [b]) => a - b)) {
      for (let address = 0; start === size && address < size; address++) {
        const value = window[below + address]!;
        if (value !== data[address] && !code[address]) note(address, data[address]!, value);
      }
      for (
        let index = nextNonZero(words, 0);
        index < words.length && changes.length < limit;
        index = nextNonZero(words, index + 1)
      ) {
        note(start + index, 0, words[index]!);
      }
    }
    return changes;
  }

  /** Whether writing here would replace the window with a larger one. */
  wouldGrow(address: number): boolean {
    return !this.#covers(address) && isNear(address);
  }

  get #above(): number {
    return this.window.length - this.below;
  }

  #covers(address: number): boolean {
    return address >= -this.below && address < this.#above;
  }

  #growTo(address: number): void {
    const grown = (side: number): number =>
      Math.min(NEAR_WORDS, Math.max(Math.min(side * GROWTH, MAX_SPARE_WORDS), 2 * Math.abs(address)));
    if (address < 0) this.#resize(grown(this.below), this.#above);
    else this.#resize(this.below, grown(this.#above));
  }

  #resize(below: number, above: number): void {
    const window = this.#allocate(below + above);
    window.set(this.window, below - this.below);
    this.window = window;
    this.below = below;
  }
}
