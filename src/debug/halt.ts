import type { Diagnostic } from '../text/diagnostic.js';

/** One change of a watched value, told as forward time has it. */
export interface Change {
  readonly name: string;
  /** Undefined where the variable does not exist. */
  readonly before: number | undefined;
  readonly after: number | undefined;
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
  | { readonly reason: 'change'; readonly change: Change }
  /** A search for a change found none, and the machine is back where the search began. */
  | { readonly reason: 'unchanged'; readonly name: string }
  /** The same for a search for a line. */
  | { readonly reason: 'unreached' }
  | { readonly reason: 'interval'; readonly cycles: number }
  | { readonly reason: 'violation' | 'fault'; readonly diagnostic: Diagnostic };

/** A motion under way. It pauses between slices of cycles, and wherever a redraw was asked for. */
export type Run<Result = Halt> = Generator<'slice' | 'redraw', Result, void>;

/** A request that cannot be met, with a message for the person who made it. */
export class DebugError extends Error {
  override readonly name = 'DebugError';

  constructor(message: string, suggestion?: string) {
    super(suggestion ? `${message}; ${suggestion}` : message);
  }
}
