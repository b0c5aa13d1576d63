import type { TapeKind } from '../state.js';
import { SLOT_COUNT } from './graph.js';

/** Where things are in the WebAssembly memory, in words. The registers and the fuel come first. */
export const RESULT = SLOT_COUNT;
export const COUNTERS = 64;
export const WINDOW = 1 << 15;

/**
 * The functions that translated code may call. Each takes three words and gives one.
 * An `Effect` gives 0 and leaves the register's new value at `RESULT`, or does nothing and gives 1.
 */
export type Import = 'ask' | 'load' | Effect;

export type Effect = TapeKind | 'exchange';
