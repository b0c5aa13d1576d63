import type { Diagnostic } from '../../text/diagnostic.js';

/** One change of a watched value, told as forward time has it. */
export interface Change {
  readonly name: string;
  /** Undefined where the variable does not exist. */
  readonly before: number | undefined;
  readonly after: number | undefined;
  /** How many more words of a watched array the same statement changes. */
  readonly others?: number;
  /** Where the statement or instruction that makes the change is. */
  readonly file?: string;
  readonly line?: number;
}

/** Why a motion ended. */
export type Halt =
  /** It got where it was going. */
  | { readonly reason: 'arrived' }
  | { readonly reason: 'start' }
  | { readonly reason: 'finished' }
  | { readonly reason: 'breakpoint'; readonly id: number }
  /** Going forward the machine stops just after the change, going backward just before it. */
  | { readonly reason: 'change'; readonly change: Change; readonly id?: number }
  /** A watchpoint or a condition needs a value that is not available, so it may or may not apply. */
  | { readonly reason: 'unknown'; readonly name: string; readonly id?: number }
  /** A search for a change found none, and the machine is back where the search began. */
  | { readonly reason: 'unchanged'; readonly name: string }
  /** The same for a search for a line. */
  | { readonly reason: 'unreached' }
  | { readonly reason: 'interval'; readonly cycles: number }
  | { readonly reason: 'interrupted' }
  /** It is where the previous session was: at this visit of the line, or at the same cycle of the same code. */
  | { readonly reason: 'returned'; readonly hit?: number }
  /** That place cannot be found. */
  | { readonly reason: 'lost'; readonly why: string }
  | { readonly reason: 'violation' | 'fault'; readonly diagnostic: Diagnostic };

/** Work under way. It pauses between slices of cycles, and yields a number of milliseconds to be drawn. */
export type DebugTask<Result = Halt> = Generator<'slice' | number, Result, void>;
