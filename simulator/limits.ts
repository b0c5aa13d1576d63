/** The words of stack that a compiled program may use before `stack-overflow`. */
export const STACK_LIMIT = 1 << 24;

/** The words of memory that a run may touch before `memory-limit`. */
export const MEMORY_LIMIT = 1 << 26;

/** This many words on each side of address 0 always count as touched. The rest counts by whole pages. */
export const NEAR_WORDS = STACK_LIMIT;

export const PAGE_WORDS = 1 << 10;

/** The words that the garbage tape may hold, and the output tape unless it is only streamed. */
export const TAPE_LIMIT = 1 << 24;
