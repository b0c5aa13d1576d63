import { SLOT_COUNT } from './graph.js';

/** Where things are in the WebAssembly memory, in words. The registers and the fuel come first. */
export const RESULT = SLOT_COUNT;
export const COUNTERS = 64;
export const WINDOW = 1 << 15;

/** The functions that translated code may call. Each takes three words and gives one. */
export const imports = ['ask', 'read', 'tape'] as const;

export type Import = (typeof imports)[number];

/** The first argument of `tape` is an index into this. */
export const tapes = ['show', 'emit', 'read'] as const;
