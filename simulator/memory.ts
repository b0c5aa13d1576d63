import { instructionAt } from './image.js';
import { MEMORY_LIMIT, NEAR_WORDS, PAGE_WORDS } from './limits.js';
import {
  CODE_MARK,
  DIRECTORY,
  DIRECTORY_SHIFT,
  FIRST_FAR_FRAME,
  FIRST_TABLE,
  FLAT_ORIGIN,
  frameOf,
  isNear,
  MAX_FRAME_WORDS,
  PAGE_BITS,
  type FlatFrames,
  type Frames,
  type ImagePages,
} from './pages.js';

const MAX_FAR_PAGES = (MEMORY_LIMIT - 2 * NEAR_WORDS) / PAGE_WORDS;

/** Enough for a small program's data and stack, and small enough to cost little to make. */
const FIRST_PAGES = 3;

const NO_WORDS = new Int32Array(0);

const pageStart = (address: number): number => address & -PAGE_WORDS;

export interface ChangedWord {
  readonly address: number;
  readonly loaded: number;
  readonly value: number;
}

/** The three arrays share a buffer, since making one takes as long as thousands of cycles. */
function newFrames(pages: number, tableWords: number): Frames {
  const size = (1 + pages) * PAGE_WORDS;
  const all = new Int32Array(2 * size + tableWords);
  return { words: all.subarray(0, size), tags: all.subarray(size, 2 * size), tables: all.subarray(2 * size) };
}

/** The first frames of a memory that has moved out of them, cleared for the next new one. */
let spareFrames: Frames | undefined;

function enlarged(words: Int32Array, keep = true): Int32Array {
  const larger = new Int32Array(Math.min(MAX_FRAME_WORDS, 2 * words.length));
  if (keep) larger.set(words);
  return larger;
}

/**
 * 2^32 words, each with a tag for the checks. Only the pages that have been written take room or time.
 * They are in arrays of its own, or for a while in the flat frames of translated code.
 */
export class Memory implements Frames {
  words: Int32Array;
  tags: Int32Array;
  tables: Int32Array;
  /** Without it every tag is 0, and none need be copied. */
  mayHaveTags = false;
  readonly #loaded: ImagePages;
  #flat: FlatFrames | undefined;
  /** The first address of each page that has a frame. */
  #pages: number[] = [];
  #farPages = 0;
  #tablesEnd = FIRST_TABLE;
  /** The tags of far pages that have no frame: a check must not count toward the limit on memory. */
  readonly #looseTags = new Map<number, number>();

  constructor(loaded: ImagePages) {
    this.#loaded = loaded;
    ({
      words: this.words,
      tags: this.tags,
      tables: this.tables,
    } = spareFrames ?? newFrames(FIRST_PAGES, FIRST_TABLE + FIRST_PAGES * PAGE_WORDS));
    spareFrames = undefined;
  }

  get pageCount(): number {
    return this.#pages.length;
  }

  /** Where a word and its tag are, or 0 if they are in no frame. */
  indexOf(address: number): number {
    const frame = frameOf(this.tables, address);
    if (frame !== 0) return frame + (address & (PAGE_WORDS - 1));
    return this.#flat && isNear(address) ? FLAT_ORIGIN + address : 0;
  }

  /** Touches nothing. An instruction reads as 0. */
  read(address: number): number {
    const { image } = this.#loaded;
    const index = this.indexOf(address);
    if (index === 0) return this.#loaded.holds(address) ? image.data[address]! : 0;
    const word = this.words[index]!;
    return word === CODE_MARK && instructionAt(image, address) ? 0 : word;
  }

  /** Changes nothing, and gives the fault's code, if the word cannot be written. */
  write(address: number, value: number): 'exchange-with-code' | 'memory-limit' | undefined {
    if (instructionAt(this.#loaded.image, address)) return 'exchange-with-code';
    if (frameOf(this.tables, address) === 0) {
      if (!isNear(address) && this.#farPages === MAX_FAR_PAGES) return 'memory-limit';
      this.#addPage(pageStart(address));
    }
    this.words[this.indexOf(address)] = value;
    return undefined;
  }

  /** Gives the word that was there, or the code of the fault. */
  exchange(address: number, value: number): number | 'exchange-with-code' | 'memory-limit' {
    const frame = frameOf(this.tables, address);
    const index = frame + (address & (PAGE_WORDS - 1));
    const found = this.words[index]!;
    if (frame === 0 || found === CODE_MARK) {
      const word = this.read(address);
      return this.write(address, value) ?? word;
    }
    this.words[index] = value;
    return found;
  }

  readTag(address: number): number {
    const index = this.indexOf(address);
    if (index !== 0) return this.tags[index]!;
    return isNear(address) ? 0 : (this.#looseTags.get(address) ?? 0);
  }

  writeTag(address: number, value: number): void {
    this.mayHaveTags = true;
    if (frameOf(this.tables, address) === 0 && isNear(address)) this.#addPage(pageStart(address));
    const index = this.indexOf(address);
    if (index !== 0) this.tags[index] = value;
    else if (value !== 0) this.#looseTags.set(address, value);
    else this.#looseTags.delete(address);
  }

  clearTags(): void {
    this.#addWrittenPages();
    this.#looseTags.clear();
    for (const start of this.#pages) this.#pageOf(this.tags, start).fill(0);
  }

  /** The first `limit` words that differ from the loaded image, lowest address first. */
  changedWords(limit: number): ChangedWord[] {
    this.#addWrittenPages();
    const changes: ChangedWord[] = [];
    for (const start of this.#pages.sort((a, b) => a - b)) {
      const [page, loaded] = [this.#pageOf(this.words, start), this.#loaded.at(start)];
      for (let at = 0; at < PAGE_WORDS; at++) {
        if (page[at] === loaded[at]) continue;
        if (changes.length >= limit) return changes;
        changes.push({ address: start + at, loaded: loaded[at]!, value: page[at]! });
      }
    }
    return changes;
  }

  /** Moves into flat frames, or out of them, which leaves them as they were found. */
  moveTo(flat: FlatFrames | undefined): void {
    this.#addWrittenPages();
    const { words, tags, tables } = this;
    const [pages, wasFlat, tablesEnd] = [this.#pages, this.#flat !== undefined, this.#tablesEnd];
    ({
      words: this.words,
      tags: this.tags,
      tables: this.tables,
    } = flat ?? newFrames(pages.length, tablesEnd));
    [this.#flat, this.#pages, this.#farPages, this.#tablesEnd] = [flat, [], 0, FIRST_TABLE];
    for (const start of pages) {
      const [from, to] = [frameOf(tables, start), this.#addFrame(start)];
      this.words.set(words.subarray(from, from + PAGE_WORDS), to);
      if (this.mayHaveTags) this.tags.set(tags.subarray(from, from + PAGE_WORDS), to);
      if (wasFlat) this.#reload({ words, tags, tables }, start);
    }
    if (wasFlat) tables.fill(0, 0, tablesEnd);
    else if (words.length === (1 + FIRST_PAGES) * PAGE_WORDS)
      spareFrames = { words: words.fill(0), tags: tags.fill(0), tables: tables.fill(0) };
  }

  /** Leaves its flat frames as they were found, and keeps nothing. It must not be used again. */
  vacate(): void {
    this.#addWrittenPages();
    for (const start of this.#pages) this.#reload(this, start);
    this.tables.fill(0, 0, this.#tablesEnd);
    this.words = this.tags = this.tables = NO_WORDS;
    this.#flat = undefined;
    this.#pages = [];
  }

  #reload({ words, tags, tables }: Frames, start: number): void {
    const frame = frameOf(tables, start);
    words.set(this.#loaded.at(start), frame);
    if (this.mayHaveTags) tags.fill(0, frame, frame + PAGE_WORDS);
  }

  #pageOf(array: Int32Array, start: number): Int32Array {
    const frame = frameOf(this.tables, start);
    return array.subarray(frame, frame + PAGE_WORDS);
  }

  #addWrittenPages(): void {
    const written = this.#flat?.written;
    if (!written) return;
    for (let index = 0; index < written.length; index++) {
      const bytes = written[index]!;
      if (bytes === 0) continue;
      written[index] = 0;
      for (let byte = 0; byte < 4; byte++) {
        if (((bytes >> (8 * byte)) & 1) === 0) continue;
        const first = (4 * index + byte) * PAGE_WORDS - FLAT_ORIGIN;
        for (const start of [first, first + PAGE_WORDS]) {
          if (isNear(start) && frameOf(this.tables, start) === 0) this.#addFrame(start);
        }
      }
    }
  }

  #addPage(start: number): void {
    const frame = this.#addFrame(start);
    if (this.#flat && isNear(start)) return;
    if (this.#loaded.holds(start)) this.words.set(this.#loaded.at(start), frame);
    for (let at = 0; at < PAGE_WORDS && this.#looseTags.size > 0; at++) {
      this.tags[frame + at] = this.#looseTags.get(start + at) ?? 0;
      this.#looseTags.delete(start + at);
    }
  }

  #addFrame(start: number): number {
    const flatFrame = isNear(start) ? FLAT_ORIGIN + start : FIRST_FAR_FRAME + PAGE_WORDS * this.#farPages++;
    const frame = this.#flat ? flatFrame : PAGE_WORDS * (this.#pages.length + 1);
    this.#pages.push(start);
    if (frame === this.words.length) {
      this.words = enlarged(this.words);
      this.tags = enlarged(this.tags, this.mayHaveTags);
    }
    const entry = DIRECTORY + (start >>> DIRECTORY_SHIFT);
    if (this.tables[entry] === 0) {
      if (this.#tablesEnd === this.tables.length) this.tables = enlarged(this.tables);
      this.tables[entry] = this.#tablesEnd;
      this.#tablesEnd += PAGE_WORDS;
    }
    this.tables[this.tables[entry]! + ((start >>> PAGE_BITS) & (PAGE_WORDS - 1))] = frame;
    return frame;
  }
}
