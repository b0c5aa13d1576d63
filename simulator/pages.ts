/**
 * How memory is laid out, for both engines. Words are kept in pages, each at some index of one array: its
 * frame. A page's tags are at the same index of a second array. Frame 0 is no page's.
 */
import type { Image } from './image.js';
import { MEMORY_LIMIT, NEAR_WORDS, PAGE_WORDS } from './limits.js';

/**
 * What a page holds at an instruction's address, so that one comparison clears nearly every `EXCH`.
 * Data may have this value too: it only means that the image must be asked.
 */
export const CODE_MARK = 0x6b1d_c0de;

export const PAGE_BITS = Math.log2(PAGE_WORDS);

/** An address's top bits pick a table from the directory, and the next ones a frame from that table. */
export const DIRECTORY_SHIFT = 2 * PAGE_BITS;

/** The directory follows a table of zeros, to which its empty entries lead. */
export const DIRECTORY = PAGE_WORDS;
const DIRECTORY_WORDS = 2 ** (32 - DIRECTORY_SHIFT);
export const FIRST_TABLE = DIRECTORY + DIRECTORY_WORDS;
export const MAX_TABLE_WORDS = FIRST_TABLE + DIRECTORY_WORDS * PAGE_WORDS;

export const MAX_FRAME_WORDS = PAGE_WORDS + MEMORY_LIMIT;

/** 0 if the page has no frame. */
export function frameOf(tables: Int32Array, address: number): number {
  const table = tables[DIRECTORY + (address >>> DIRECTORY_SHIFT)]!;
  return tables[table + ((address >>> PAGE_BITS) & (PAGE_WORDS - 1))]!;
}

export const isNear = (address: number): boolean => address >= -NEAR_WORDS && address < NEAR_WORDS;

export interface Frames {
  readonly words: Int32Array;
  readonly tags: Int32Array;
  readonly tables: Int32Array;
}

/**
 * Frames with room for all that a run may touch. The near pages lie in order, with the image loaded, so
 * translated code reaches them without the tables.
 */
export interface FlatFrames extends Frames {
  /** Translated code sets a frame's byte when it changes that frame or the next. They are read by fours. */
  readonly written: Int32Array;
}

/** The index of address 0 in flat frames. */
export const FLAT_ORIGIN = PAGE_WORDS + NEAR_WORDS;
export const FIRST_FAR_FRAME = FLAT_ORIGIN + NEAR_WORDS;

const EMPTY_PAGE = new Int32Array(PAGE_WORDS);

/** The pages of an image as they are loaded. Each is made when it is first asked for. */
export class ImagePages {
  readonly image: Image;
  readonly #pages = new Map<number, Int32Array>();

  constructor(image: Image) {
    this.image = image;
  }

  holds(start: number): boolean {
    return start >= 0 && start < this.image.size;
  }

  at(start: number): Int32Array {
    if (!this.holds(start)) return EMPTY_PAGE;
    let page = this.#pages.get(start);
    if (page) return page;
    const { data, code, size } = this.image;
    const end = Math.min(size, start + PAGE_WORDS);
    this.#pages.set(start, (page = new Int32Array(PAGE_WORDS)));
    page.set(data.subarray(start, end));
    for (let address = start; address < end; address++) if (code[address]) page[address - start] = CODE_MARK;
    return page;
  }
}
