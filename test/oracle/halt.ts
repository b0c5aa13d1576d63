import type { Position } from './reader.js';

export type ViolationCode =
  | 'not-zero'
  | 'condition-changed'
  | 'bound-changed'
  | 'loop-entry'
  | 'runaway-loop'
  | 'argument-changed'
  | 'alias'
  | 'out-of-bounds'
  | 'null-pointer'
  | 'bad-pointer'
  | 'divide-by-zero'
  | 'overflow'
  | 'inexact'
  | 'range'
  | 'stack-overflow'
  | 'assertion'
  | 'input-exhausted';

export type Ending =
  | { readonly status: 'finished' }
  | ({ readonly status: 'violation'; readonly code: ViolationCode } & Position)
  /** What happens depends on the compiled code, or the step budget ran out: nothing can be concluded. */
  | { readonly status: 'undecided'; readonly reason: string };

/** Thrown to end a run early. It is no `Error`, since a stack trace would only cost time. */
export class Halt {
  constructor(readonly ending: Ending) {}
}

export function undecided(reason: string): Halt {
  return new Halt({ status: 'undecided', reason });
}

export function violation(code: ViolationCode, at: Position): Halt {
  return new Halt({ status: 'violation', code, ...at });
}
