export const MAX_PARAMETERS = 29;

/** Large `defspace` arrays start this far beyond the other data, which leaves room for any code. */
export const MAX_INSTRUCTIONS = 1 << 20;

/** The characters of R and assembly text in one program, over all its files. */
export const MAX_SOURCE_SIZE = 8 << 20;

/** Names, numbers, strings, operators and parentheses in one program. */
export const MAX_TOKENS = 3_000_000;

/** Parentheses open at once. Every pass recurses over the tree, so this bounds their use of the stack. */
export const MAX_NESTING = 1000;

/** The longest `defspace` that is written out as `DATA` lines. */
export const MAX_LISTED_SPACE = 1024;

/** The words of static data that are written out as `DATA` lines. */
export const MAX_LISTED_WORDS = 1 << 22;

/** The words of large `defspace` arrays. */
export const MAX_SPACE_WORDS = 1 << 25;

/** The words of the local arrays that are live at once, with two more for each array. */
export const MAX_LOCAL_WORDS = 1 << 24;

/** The words of a stack: its depth, and room for its items. Few are ever touched. */
export const STACK_WORDS = 1 << 20;

/** Static stacks in a program, and likewise local stacks that are live at once. */
export const MAX_STACKS = 1024;

/** A `printf` conversion's width, and its places after the point. */
export const MAX_FIELD_WIDTH = 1000;

/** Errors in one run of the compiler, and likewise warnings. */
export const MAX_DIAGNOSTICS = 100;
