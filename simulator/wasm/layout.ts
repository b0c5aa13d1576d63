/** Where things are in the WebAssembly memory, in words. The interpreter's slots come first, from the registers on. */
import { PAGE_WORDS } from '../limits.js';
import { FIRST_FAR_FRAME, MAX_FRAME_WORDS, MAX_TABLE_WORDS } from '../pages.js';

/** The slots after the registers and the one that is always 0 are for the checks to work in. */
export const SLOT_COUNT = 256;

/** What the interpreter's loop is given, and what it leaves when it returns. */
export const loopState = {
  pc: SLOT_COUNT,
  br: SLOT_COUNT + 1,
  dir: SLOT_COUNT + 2,
  cyclesLeft: SLOT_COUNT + 3,
  imageSize: SLOT_COUNT + 4,
  /** The marks before which it pauses, those after which it does, and those of the checks that it makes. */
  pauseBefore: SLOT_COUNT + 5,
  pauseAfter: SLOT_COUNT + 6,
  checkMarks: SLOT_COUNT + 7,
  /** `cyclesLeft` at the latest checks that set a tag, and how many words of `OLD_TAGS` they filled. */
  oldTagsCycle: SLOT_COUNT + 8,
  oldTagsLength: SLOT_COUNT + 9,
  /** Whether to fill in `TRACE`, and heed `pauseAfter`. */
  isWatched: SLOT_COUNT + 10,
  /** Before the instruction, if it has left `BR` other than 0. */
  oldBr: SLOT_COUNT + 11,
} as const;

/**
 * Code that gives up on a place's checks at a question for the monitor leaves that here, so that the host need not
 * evaluate all that came before. The words are the check's number at the place, from 1; the query; and its operands.
 */
export const QUESTION = SLOT_COUNT + 12;

/** The address and the old value of each tag that those checks set. */
export const OLD_TAGS = SLOT_COUNT + 16;
export const OLD_TAG_WORDS = 256;

/** What a host function gives besides its result. */
export const RESULT = OLD_TAGS + OLD_TAG_WORDS;
/** How many words of `SHOWN` are free. It fills from the top down. */
export const ROOM = RESULT + 1;
/** An exit leaves its number here, followed by the values that it names. */
export const EXIT = ROOM + 1;

export const SHOWN = PAGE_WORDS;
export const SHOWN_WORDS = 1 << 16;
/** For the profiler, the interpreter leaves each address that it executes here, at the cycles that are left. */
export const TRACE = SHOWN + SHOWN_WORDS;
export const TRACE_WORDS = 1 << 16;
export const COUNTERS = TRACE + TRACE_WORDS;
export const COUNTER_WORDS = 1 << 20;

export const WRITTEN = COUNTERS + COUNTER_WORDS;
export const WRITTEN_WORDS = Math.ceil(FIRST_FAR_FRAME / PAGE_WORDS / 4);
export const TABLES = WRITTEN + WRITTEN_WORDS;
export const WORDS = TABLES + MAX_TABLE_WORDS;
/** The odd distance keeps a word and its tag from competing for one place in the processor's cache. */
export const TAGS = WORDS + MAX_FRAME_WORDS + PAGE_WORDS / 2;
export const CHECK_STEPS = TAGS + MAX_FRAME_WORDS;
export const CHECK_STEP_WORDS = 1 << 22;
/** They come last, since there are as many as the image has addresses. */
export const RECORDS = CHECK_STEPS + CHECK_STEP_WORDS;

/**
 * A translated function takes the cycles that it may run, the bytes of stack that it may use and the number
 * of the point to start at. It gives the cycles that are left, or this if it or a callee has made an exit.
 */
export const EXITED = -1;

/** What the host's `probe` gives. Neither is 0. */
export const answers = { passed: 1, fired: 2 } as const;

/**
 * The functions that translated code may call. Each takes three words and gives one.
 * `emit` and `read` give 0 and leave the register's new value at `RESULT`, or do nothing and give 1.
 */
export type HostFunction = 'probe' | 'load' | 'emit' | 'read' | '**' | '**overflows';
