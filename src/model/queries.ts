/** The questions that checks put to the monitor. Each takes two words, and an answer of 0 means that all is well. */

export const queries = [
  /** base, index: whether the access is illegal. */
  'outside',
  /** address, site: a call takes the word as an argument. This and the next five answer with the site of a broken loan. */
  'lend',
  'give-back',
  'read',
  'write',
  /** The word is changed through the parameter that it was lent as. */
  'write-parameter',
  /** address, length */
  'read-string',
  /** address, length: a local array begins. The answer is 0. */
  'claim',
  /** address, length: a local array ends. The answer is 1 if it is not all 0. */
  'release',
  /** stack pointer */
  'enter-extern',
  'leave-extern',
] as const;

export type Query = (typeof queries)[number];

/** Whether the answer depends on words of the program's data. */
export const readsMemory = (query: Query): boolean => query === 'read-string' || query === 'release';

/** What `leave-extern` answers for a word left on the stack. For a register it answers 1 plus its index. */
export const DIRTY_STACK = 33;
