/**
 * No value here changes a result, only a time or a size. Each group says how its values were chosen. A sweep is a
 * few settings tried on the natural programs of `npm run bench`, as whole processes on two cores with Node 20.
 */

// When a machine moves into WebAssembly. Estimates, from the times of a cycle in JavaScript and of a move.

/** Making the first host takes about 5 ms, and a cycle takes 0.3 µs while the JavaScript is cold. */
export const CYCLES_BEFORE_HOST = 5000;
/** Changing places with the host's resident is priced by the pages of both, and a few more. */
export const CYCLES_PER_MOVED_PAGE = 50;
export const PAGES_PER_MOVE = 4;

// When to translate, in effort: cycles of the fast interpreter, at about 5 ns each. A sweep of these together, from a
// tenth of them to ten times, moved the mean by 5%. They are well under what translating costs, which suits long runs.

export const FIRST_EFFORT = 300_000;
export const EFFORT_PER_STEP = 400;
export const EFFORT_PER_MODULE = 50_000;
export const EFFORT_PER_SEARCHED_STEP = 100;
/** A change between the interpreter and translated code, while that JavaScript is cold. */
export const EFFORT_PER_PAUSE = 1500;
/** Translating really costs about this many times those prices, as measured on a loop of 100,000 instructions. */
export const FULL_PRICE = 12;
/** The prices rise to that with the instructions translated. A guess: more than any natural program needs. */
export const STEPS_PER_DOUBLING = 3000;

// How long translated code runs before it returns, which is when V8 can swap in its optimised version. The slice grows
// by a share of the cycles since the latest translation. That was 3% quicker than a fixed 2 million.

export const SHORTEST_SLICE = 1 << 20;
export const LONGEST_SLICE = 1 << 24;
export const SLICE_SHARE = 1 / 8;

// Bounds on the work for one function. Guesses: large enough for what our compiler writes, and not swept.

export const MAX_FUNCTION_STEPS = 3000;
export const MAX_MODULE_STEPS = 6000;
export const MAX_BLOCK_STEPS = 400;
/** The steps that may be copied to give loops one entry each. */
export const MAX_COPIED_STEPS = 1000;
/** The analysis of a callee is nested in its caller's, on JavaScript's stack. */
export const MAX_CALL_NESTING = 24;
/** How deep in a sum to look for a term that cancels. */
export const TERM_SEARCH_DEPTH = 4;
/** How many facts, accesses or calls to look back through. */
export const HISTORY_SEARCH_LENGTH = 96;
/** How deep a formula may be that gives one register from the others at an entry point. */
export const MAX_RELATION_DEPTH = 4;

// Where computing both sides beats a branch. Guesses, from a mispredicted branch costing some 15 operations.

export const MAX_CHOICE_COST = 16;
export const MAX_EAGER_FORMULA_PARTS = 5;

// The rest are guesses too, each for the reason given.

/** One test of the stack pointer covers this many words below it, which is more than most frames have. */
export const STACK_WORDS_TESTED = 64;
/** A quarter of the stack that Node has. Deeper recursion leaves the translated code, and enters it afresh. */
export const STACK_BYTES = 256 << 10;
/** Translated code runs about this many cycles while the interpreter runs one. */
export const TRANSLATED_CYCLES_PER_EFFORT = 16;
/** A run of no more cycles than this is a debugger's step, and is never translated. */
export const SHORTEST_RUN = 1000;
/** After this many translations the price has doubled, in case they are doing no good. */
export const TRANSLATIONS_PER_DOUBLING = 16;
/** A debugger uses both directions, with and without checks, for a few sets of breakpoints. */
export const MAX_VARIANTS = 12;
/** Many checks are made only once or twice, and compiling one takes longer than evaluating it. */
export const VISITS_BEFORE_COMPILING_CHECKS = 2;
/** So at most this many dead hosts hold their pages while they wait to be collected. */
export const HOSTS_PER_COLLECTION = 16;
/** About a third of a second in JavaScript. */
export const CYCLES_BEFORE_WARNING = 5_000_000;
/** The engine `wasm` pays this share of every price, so that even a test's short run is translated. */
export const EAGER_SHARE = 1 / 4096;
