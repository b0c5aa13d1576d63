/** What the compiler records about its code, for checks, the debugger and the profiler. */
import type { Formula } from '../../simulator/formula.js';
import type { Direction } from '../../simulator/probe.js';
import type { Span } from '../text/source.js';
import type { Routine, Variable } from './tree.js';

/** The statement that some code came from. Within an `extern` it is the line of assembly. */
export interface Origin {
  readonly span: Span;
  readonly routine: Routine;
  /** The call that this code was inlined at, and whether it was inlined as its inverse. */
  readonly inlined?: { readonly at: Origin; readonly reversed: boolean };
}

export const inlineDepth = (inlined: Origin['inlined']): number =>
  inlined ? 1 + inlineDepth(inlined.at.inlined) : 0;

/** One emitted copy of a routine. A routine can have several, or none if it is always inlined. */
export interface CodeRange {
  readonly routine: Routine;
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** An inverted copy: with `DIR` = +1 it runs the routine in reverse. */
  readonly inverted: boolean;
}

export interface VariableLocation {
  readonly variable: Variable;
  readonly value: Formula;
  /** For a parameter that refers to a word of memory: that word's address. */
  readonly address?: Formula;
  /** The inlined call that it belongs to; absent for the emitted routine's own. */
  readonly inlined?: Origin['inlined'];
}

export type ChangeTarget =
  | { readonly kind: 'variable'; readonly variable: Variable }
  /** Without an address, it is whichever word an `EXCH` of the statement reaches. */
  | { readonly kind: 'word'; readonly address?: Formula }
  /** Some word that is lent, and so changes with no `EXCH`. */
  | { readonly kind: 'lent-word' };

/** A word of memory that is kept in a register for a while, and reads as 0 meanwhile. */
export interface LentWord {
  /** Absent unless it is a constant. */
  readonly address?: number;
}

/** A word that is away during a call. */
export interface WordLentAtCall extends LentWord {
  readonly callee: Routine;
  /** Set if the callee has the word as a parameter. */
  readonly parameter?: Variable;
}

/**
 * A place between two instructions where the state can be read in the source's terms. The machine is at a
 * point when `PC` is `address`, `DIR` is `dir` and `BR` is 0, as for a `Probe`. Points that coincide are
 * listed in the order that they are passed; all but the last belong to statements with no instructions.
 */
export interface Point {
  readonly address: number;
  readonly dir: Direction;
  /**
   * `start`: a statement is about to begin. `resume`: a compound statement goes on after its body, as at
   * the end of a `let` or of a loop's round, or a call goes on after its return.
   */
  readonly kind: 'start' | 'resume';
  readonly origin: Origin;
  readonly code: CodeRange;
  /** The same throughout one activation, and lower in any deeper activation of the same code. */
  readonly frameBase: Formula;
  /** What is in scope, outermost first. Optimised code lists only the variables that survive. */
  variables(): readonly VariableLocation[];
  /** Not counting those that callers have lent. */
  lentWords(): readonly LentWord[];
  /** What the code up to the next point may change, not counting the bodies of called routines. */
  changes(): readonly ChangeTarget[];
}

/** At some call, the caller's variable `argument` is passed by reference as `parameter`. */
export interface Binding {
  readonly argument: Variable;
  readonly parameter: Variable;
}

/** Where a value lives in the end, following references outward: memory, or some frame's variable. */
export type Home =
  | { readonly kind: 'word'; readonly address: number }
  | {
      readonly kind: 'variable';
      readonly variable: Variable;
      readonly frameBase: number;
      /** How many inlined calls deep it is, since a routine may be inlined into itself. */
      readonly depth: number;
    };

export interface FrameVariable {
  readonly variable: Variable;
  readonly value: number;
  /** Finding it may take a walk of the whole stack. */
  readonly home: Home;
}

export interface Frame {
  readonly routine: Routine;
  /** The statement being run: for every frame but the innermost, a call. */
  readonly span: Span;
  /** Whether the routine is running as its inverse. */
  readonly reversed: boolean;
  /** The emitted code that holds this frame, which inlined frames share with their caller. */
  readonly code: CodeRange;
  readonly frameBase: number;
  /** The address being run in `code`: for an outer activation, its call instruction. */
  readonly address: number;
  /** It is part of the next frame's code. */
  readonly isInlined: boolean;
  /** Those whose values are known. */
  variables(): readonly FrameVariable[];
}

export interface CallStack {
  /** Innermost first. */
  readonly frames: readonly Frame[];
  /** How many outer frames were left out. */
  readonly omitted: number;
}

export interface DebugInfo {
  readonly code: readonly CodeRange[];
  /** Ordered by address. */
  readonly points: readonly Point[];
  readonly bindings: readonly Binding[];
  readonly lentAtCalls: readonly WordLentAtCall[];
  /** Whether a variable is ever kept in a word of memory for a while. */
  readonly parksVariables: boolean;
  /** Undefined for data. */
  originAt(address: number): Origin | undefined;
  /** The points at this address with this `DIR`, in the order that they are passed. */
  pointsAt(address: number, dir: Direction): readonly Point[];
}
