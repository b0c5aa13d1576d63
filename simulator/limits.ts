/** The words of stack that a compiled program may use before `stack-overflow`. */
export const STACK_LIMIT = 1 << 24;

/** The words of memory that a run may touch, counted by whole pages, before `memory-limit`. */
export const MEMORY_LIMIT = 1 << 26;
