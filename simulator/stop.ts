export type FaultCode =
  'pc-out-of-range' | 'executed-data' | 'exchange-with-code' | 'input-exhausted' | 'memory-limit';

/** Why a run or a step ended. */
export type Stop =
  /** A single step was made and nothing else happened. */
  | { readonly reason: 'stepped' }
  | { readonly reason: 'finished' }
  /** Going backward reached cycle 0. */
  | { readonly reason: 'start' }
  | { readonly reason: 'cycle-limit' }
  /** The probe with this index in the run's `breakpoints` fired. */
  | { readonly reason: 'breakpoint'; readonly index: number }
  /** The check with this index fired, and its test gave `result`. Time cannot go on, but it can go back. */
  | { readonly reason: 'violation'; readonly index: number; readonly result: number }
  | { readonly reason: 'fault'; readonly code: FaultCode; readonly message: string };
