/** Where things are in the WebAssembly memory, in words. The registers come first. */
import { REGISTER_COUNT } from '../instructions.js';
import { PAGE_WORDS } from '../limits.js';
import { FIRST_FAR_FRAME, MAX_FRAME_WORDS, MAX_TABLE_WORDS } from '../pages.js';

/** What a host function gives besides its result. */
export const RESULT = REGISTER_COUNT;
/** How many words of `SHOWN` are free. It fills from the top down. */
export const ROOM = RESULT + 1;
/** An exit leaves its number here, followed by the values that it names. */
export const EXIT = ROOM + 1;

export const SHOWN = PAGE_WORDS;
export const SHOWN_WORDS = 1 << 16;
export const COUNTERS = SHOWN + SHOWN_WORDS;
export const COUNTER_WORDS = 1 << 20;

export const WRITTEN = COUNTERS + COUNTER_WORDS;
export const WRITTEN_BYTES = FIRST_FAR_FRAME / PAGE_WORDS;
export const TABLES = WRITTEN + WRITTEN_BYTES;
export const WORDS = TABLES + MAX_TABLE_WORDS;
/** The odd distance keeps a word and its tag from competing for one place in the processor's cache. */
export const TAGS = WORDS + MAX_FRAME_WORDS + PAGE_WORDS / 2;
export const MEMORY_WORDS = TAGS + MAX_FRAME_WORDS;

/**
 * A translated function takes the cycles that it may run, the bytes of stack that it may use and the number
 * of the point to start at. It gives the cycles that are left, or this if it or a callee has made an exit.
 */
export const EXITED = -1;

/**
 * The functions that translated code may call. Each takes three words and gives one.
 * `emit` and `read` give 0 and leave the register's new value at `RESULT`, or do nothing and give 1.
 */
export type HostFunction = 'probe' | 'load' | 'emit' | 'read' | '**' | '**overflows';
