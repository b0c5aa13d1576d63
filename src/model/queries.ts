/** The questions that checks put to the monitor, for what a formula alone cannot tell. */

export const queries = [
  'outside',
  'lend',
  'give-back',
  'read',
  'write',
  'write-parameter',
  'read-string',
  'enter-extern',
  'leave-extern',
] as const;

export type Query = (typeof queries)[number];

/** What `leave-extern` answers for a word left on the stack. For a register it answers 1 plus its index. */
export const DIRTY_STACK = 33;
