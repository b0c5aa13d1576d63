import type { Place } from '../../place.js';
import type { HostFunction } from '../layout.js';
import type { Value } from '../values/values.js';
import type { Callee } from './summary.js';

/** A word of the WebAssembly memory: a byte address, and a constant number of words after it. */
export interface Cell {
  readonly address: Value;
  readonly offset: number;
}

/**
 * Some cycles that happen together or not at all. Their stores wait until every guard has passed, so a guard
 * that fails need only hand the interpreter the state from before them.
 */
export interface Transaction {
  readonly kind: 'transaction';
  readonly at: Place;
  /** Not 0 if the host has made the checks at that place. They must not be made twice. */
  readonly isChecked: Value;
  readonly registers: readonly Value[];
  readonly stored: readonly (Value | undefined)[];
  readonly fuel: Value;
  readonly body: Statement[];
  canFail: boolean;
}

/** Fails unless `base + low` and `base + high` both lie in the addresses from `start`, `length` of them. */
export interface BoundsGuard {
  readonly kind: 'bounds';
  readonly base: Value;
  low: number;
  high: number;
  readonly start: number;
  readonly length: number;
}

/** One side of a conditional, and the value that it gives. */
export interface Side {
  readonly statements: readonly Statement[];
  readonly value: Value;
}

/** What a block does besides computing values. A `result` is a new opaque value. */
export type Statement =
  | Transaction
  | BoundsGuard
  /** Fails the transaction if `failure` is not 0. */
  | { readonly kind: 'guard'; readonly failure: Value }
  | { readonly kind: 'load'; readonly result: Value; readonly cell: Cell }
  /** Loads a register from memory, if anything uses the result. */
  | { readonly kind: 'fetch'; readonly result: Value; readonly register: number }
  | { readonly kind: 'store'; readonly value: Value; readonly cell: Cell }
  /** Notes that the frame of a byte address, or the next one, has changed. */
  | { readonly kind: 'note-written'; readonly address: Value }
  | {
      readonly kind: 'if';
      readonly condition: Value;
      readonly sides: readonly [Side, Side];
      readonly result: Value | undefined;
    }
  | {
      readonly kind: 'host';
      readonly name: HostFunction;
      readonly operands: readonly Value[];
      readonly result: Value;
    }
  /** If a guard of the body fails, the fallback is run, and sets the result. Otherwise that is 0. */
  | {
      readonly kind: 'attempt';
      readonly body: readonly Statement[];
      readonly fallback: readonly Statement[];
      readonly result: Value;
    }
  /** The result is the fuel that is left. */
  | { readonly kind: 'call'; readonly callee: Callee; readonly fuel: Value; readonly result: Value }
  | { readonly kind: 'return'; readonly fuel: Value }
  /** Computes a value here, for all the blocks that this one dominates. */
  | { readonly kind: 'compute'; readonly value: Value }
  | Count;

/** Adds `amount` to a counter that stands for each of the addresses. */
export interface Count {
  readonly kind: 'count';
  readonly addresses: readonly number[];
  readonly amount: Value;
}
