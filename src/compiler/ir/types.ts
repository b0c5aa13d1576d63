/** The intermediate form. It is structured and reversible: `invert` gives any block's inverse. */
import type { Primitive } from '../../model/operators.js';
import type { Failure } from '../../model/failures.js';
import type { Query } from '../../model/queries.js';
import type { Regions } from './regions.js';
import type { Origin } from '../../model/debug-info.js';
import type { Routine, StaticData, UpdateOperator, Variable } from '../../model/tree.js';

/** A value that lives in a register or a stack slot, so no pointer can reach it. */
export interface Local {
  readonly name: string;
  readonly source?: Variable;
  /** It holds the address of the word that the parameter `source` refers to. */
  readonly holdsAddress?: boolean;
  /** The optimiser has just made it to hold a value, and has yet to put it in that value's place. */
  readonly isNew?: boolean;
  /** It holds a value for some neighbouring steps, whichever statements they belong to. */
  readonly spansStatements?: boolean;
  /** Proved to hold its value wherever a term reads it, in either direction. */
  readonly range?: Range;
}

/** Signed, with both ends included. */
export type Range = readonly [low: number, high: number];

export type { Regions };

/** `a guards b` is `b` if `a` holds, and else 0 with `b` not evaluated. */
export type TermOperator = Primitive | 'guards';

interface Measured {
  /** Equal terms have equal hashes. */
  readonly hash: number;
  readonly size: number;
}

export interface Constant extends Measured {
  readonly kind: 'constant';
  readonly value: number;
  /** Set when the value is this data's address plus an offset. */
  readonly data?: StaticData;
}

export interface LocalTerm extends Measured {
  readonly kind: 'local';
  readonly local: Local;
}

export interface Load extends Measured {
  readonly kind: 'load';
  readonly address: Term;
  readonly regions: Regions;
  /** At this spot the address is known to lie in static data, so a short-circuit need not skip the load. */
  readonly safe: boolean;
}

export interface Binary extends Measured {
  readonly kind: 'binary';
  readonly operator: TermOperator;
  readonly left: Term;
  readonly right: Term;
}

/** A question for the monitor, in a check. */
export interface Ask extends Measured {
  readonly kind: 'ask';
  readonly query: Query;
  readonly left: Term;
  readonly right: Term;
}

/** In a check: whether `left` points into an array of `regions` and `left + right` lies outside it. */
export interface Outside extends Measured {
  readonly kind: 'outside';
  readonly regions: Regions;
  readonly left: Term;
  readonly right: Term;
}

export type Term = Constant | LocalTerm | Load | Binary | Ask | Outside;

export type Target = LocalTerm | Load;

/** Fails when `test` is not 0. `values` are what the message shows. */
export interface Guard {
  readonly test: Term;
  readonly values: readonly Term[];
  readonly failure: Failure;
}

export type Steps = readonly Step[];

export type Step = { readonly origin: Origin } & (
  | {
      readonly kind: 'update';
      readonly target: Target;
      readonly operator: UpdateOperator;
      readonly value: Term;
    }
  | { readonly kind: 'negate'; readonly target: Target }
  /** With `lends`, the program has no such swap: the other side only holds that side's value for a while. */
  | {
      readonly kind: 'swap';
      readonly left: Target;
      readonly right: Target;
      readonly lends?: 'left' | 'right';
    }
  /** The locals are 0 before and after the body. */
  | { readonly kind: 'scope'; readonly locals: readonly Local[]; readonly body: Steps }
  /** The local equals `value` before and after the body. If `steady`, the body changes neither. */
  | {
      readonly kind: 'bind';
      readonly local: Local;
      readonly value: Term;
      readonly steady: boolean;
      readonly body: Steps;
    }
  | {
      readonly kind: 'if';
      readonly entry: Term;
      readonly then: Steps;
      readonly else: Steps;
      readonly exit: Term;
    }
  | {
      readonly kind: 'loop';
      readonly entry: Term;
      readonly do: Steps;
      readonly loop: Steps;
      readonly exit: Term;
    }
  /**
   * Runs the body at least once, for the local from `first` up to but not including `end`; with a
   * negative `stride`, for the same values in the opposite order. The body changes neither bound.
   */
  | {
      readonly kind: 'count';
      readonly local: Local;
      readonly first: Term;
      readonly end: Term;
      readonly stride: number;
      /** The body leaves the local alone, and it does not wrap round from the largest word. */
      readonly ordered: boolean;
      readonly body: Steps;
    }
  /** An argument that the procedure changes is a local that no other argument reads. */
  | {
      readonly kind: 'call';
      readonly procedure: Procedure;
      readonly args: readonly Term[];
      readonly reversed: boolean;
    }
  /** One output statement. It is its own inverse: the body is never inverted. */
  | { readonly kind: 'print'; readonly body: Steps }
  | { readonly kind: 'show'; readonly words: readonly Term[] }
  | { readonly kind: 'read'; readonly target: Target }
  /** Applies when the steps run in the order written if `forward`, else when they run backward. */
  | ({ readonly kind: 'check'; readonly forward: boolean } & Guard)
);

export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

/** One compiled version of a routine. */
export interface Procedure {
  readonly routine: Routine;
  /**
   * `entry` runs from `START` to `FINISH`, and so does `harness`, which only calls a subroutine.
   * `runtime` is the compiler's own: it has no checks and the debugger does not stop in it.
   */
  readonly role: 'entry' | 'harness' | 'routine' | 'runtime' | 'extern';
  /** A copy whose body is the routine's inverse. */
  readonly inverted?: boolean;
  readonly origin: Origin;
  readonly parameters: readonly Local[];
  readonly changesParameter: readonly boolean[];
  /** What it may read and write, itself or through calls. */
  readonly reads: Regions;
  readonly writes: Regions;
  /** The optimiser has found that it is likely to be called many times. */
  isHot?: boolean;
  /** Filled in after creation, since procedures may call each other. */
  body: Steps;
}
