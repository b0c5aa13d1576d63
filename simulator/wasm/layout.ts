import { SLOT_COUNT } from './graph.js';

/** Where things are in the WebAssembly memory, in words. The registers and the fuel come first. */
export const RESULT = SLOT_COUNT;
/** At its entry, a region exits if it has less fuel than this. */
export const RESERVE = RESULT + 1;
/** How many words of `SHOWN` are free. It fills from the top down. */
export const ROOM = RESULT + 2;
export const COUNTERS = 64;
export const SHOWN = 1 << 15;
export const SHOWN_WORDS = 1 << 16;
export const WINDOW = SHOWN + SHOWN_WORDS;

/**
 * The functions that translated code may call. Each takes three words and gives one.
 * An `Effect` gives 0 and leaves the register's new value at `RESULT`, or does nothing and gives 1.
 */
export type Import = 'ask' | 'load' | 'compute' | 'tag' | 'set-tag' | Effect;

export type Effect = 'emit' | 'read' | 'exchange';
