import type { Operator, StepTable } from '../formula.js';

import type { ExitCause } from './graph.js';
import type { Effect } from './layout.js';
import type { Place } from './place.js';
import type { Value } from './values.js';

/** The addresses executed since the profiler's counters were last brought up to date, newest first. */
export type Trail = { readonly address: number; readonly older: Trail } | undefined;

/** A way out of translated code. */
export interface Exit {
  readonly at: Place;
  /** Whether the checks at that place have been made. They must not be made twice. */
  readonly checked: boolean;
  readonly cause: ExitCause;
  readonly trail: Trail;
  /** The check that fired, where the interpreter cannot be left to find it again. */
  readonly violation?: { readonly index: number; readonly result: Value };
}

/** A word of the memory window: number `index + offset`. */
export interface Cell {
  readonly index: Value;
  readonly offset: number;
}

/** What is left of a formula when only the parts that must run in order, or not at all, are kept as a tree. */
export type Residue =
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'load' | 'tag'; readonly address: Residue }
  | { readonly kind: 'lookup'; readonly table: StepTable; readonly address: Residue }
  | { readonly kind: 'set-tag'; readonly left: Residue; readonly right: Residue }
  | {
      readonly kind: 'binary' | 'compute';
      readonly operator: Operator;
      readonly left: Residue;
      readonly right: Residue;
    }
  | { readonly kind: 'select'; readonly condition: Residue; readonly then: Residue; readonly else: Residue }
  | { readonly kind: 'ask'; readonly query: number; readonly left: Residue; readonly right: Residue };

/** What a block does besides computing values. */
export type Statement =
  /** Exits with these registers if `failure` is not 0. */
  | {
      readonly kind: 'guard';
      readonly failure: Value;
      readonly registers: readonly Value[];
      readonly exit: Exit;
    }
  | { readonly kind: 'load'; readonly result: Value; readonly cell: Cell }
  | { readonly kind: 'store'; readonly value: Value; readonly cell: Cell }
  /** Left to the host. `refused` is not 0 if nothing was done. */
  | {
      readonly kind: 'effect';
      readonly effect: Effect;
      readonly value: Value;
      readonly address: Value;
      readonly refused: Value;
      readonly result: Value;
    }
  | { readonly kind: 'formula'; readonly result: Value; readonly residue: Residue }
  /** Adds `amount` to a counter that stands for every address of the trail. */
  | { readonly kind: 'count'; readonly trail: Trail; readonly amount: Value };
