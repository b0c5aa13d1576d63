/** What each run-time check says when it fails, in the program's own words. */
import { STACK_LIMIT } from '../../simulator/limits.js';
import { quote } from '../text/report.js';
import { spanLine, type Span } from '../text/source.js';
import type { Routine, StaticData } from './tree.js';
import { arrayAt, DIRTY_STACK } from '../compiler/checks/monitor.js';

export interface Finding {
  /** The values of the check's terms. */
  readonly values: readonly number[];
  /** What the test gave. */
  readonly result: number;
  readonly statics: readonly StaticData[];
  readonly loans: readonly LoanSite[];
}

export interface Explanation {
  readonly message: string;
  readonly suggestion?: string;
  /** Where to report it, if that is not the failure's own span. */
  readonly span?: Span;
}

export interface Failure {
  readonly code: string;
  readonly span: Span;
  explain(finding: Finding): Explanation;
}

/** A call's place argument, whose word the monitor watches during the call. */
export interface LoanSite {
  readonly call: Span;
  readonly argument: Span;
}

const truthName = (holds: boolean): string => (holds ? 'true' : 'false');

/** Says what the places in a condition hold. Their values are the finding's. */
function where(places: readonly Span[], values: readonly number[]): string {
  const parts = places.map((place, index) => `${quote(place)} is ${values[index]}`);
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

const failure = (code: string, span: Span, explain: Failure['explain']): Failure => ({ code, span, explain });

export const notRestored = (span: Span, form: 'let' | 'scope', name: string) =>
  failure('not-zero', span, ({ values: [found, expected = 0] }) => ({
    message: `\`${name}\` must be ${expected} when this \`${form}\` ends, but is ${found}`,
    suggestion: `undo what the body does to \`${name}\`${form === 'let' ? ' and to its value' : ''} before the end`,
  }));

export const notEmpty = (span: Span, place: Span, when: 'this `let` ends' | 'it is given a value') =>
  failure('not-zero', span, ({ values: [found] }) => ({
    message: `${quote(place)} must be 0 when ${when}, but is ${found}`,
    suggestion:
      when === 'this `let` ends'
        ? 'while a place is borrowed, change the local and leave the place alone'
        : 'clear it first with `->`, or use `+=` or `^=`',
  }));

export const notCleared = (span: Span, place: Span) =>
  failure('not-zero', span, ({ values: [found, expected] }) => ({
    message: `${quote(place)} must be ${expected} for this to clear it, but is ${found}`,
    suggestion: 'a value can be cleared only by saying what it is',
  }));

export const conditionChanged = (span: Span, condition: Span, expected: boolean, places: readonly Span[]) =>
  failure('condition-changed', span, ({ values }) => ({
    message:
      `${quote(condition)} must be ${truthName(expected)} after the \`${expected ? 'then' : 'else'}\` branch, ` +
      `but is ${truthName(!expected)}${where(places, values)}`,
    suggestion: 'end the `if` with `fi` and a condition that is true exactly when the `then` branch ran',
  }));

export const loopEntry = (span: Span, condition: Span, onEntry: boolean, places: readonly Span[]) =>
  failure('loop-entry', span, ({ values }) => ({
    message:
      `${quote(condition)} must be ${truthName(onEntry)} when this loop ${onEntry ? 'is entered' : 'comes round'}, ` +
      `but is ${truthName(!onEntry)}${where(places, values)}`,
    suggestion: 'a loop needs a condition that holds on entry and on no later round',
  }));

export const cameRound = (span: Span, name: string) =>
  failure('loop-entry', span, ({ values: [start] }) => ({
    message: `\`${name}\` has come round to ${start}, where this loop started`,
    suggestion: `change \`${name}\` so that it never returns to its first value`,
  }));

export const runaway = (span: Span, name: string) =>
  failure('runaway-loop', span, ({ values: [first, last] }) => ({
    message: `\`${name}\` goes from ${first} up to ${last}, so this loop would run about 2^32 times`,
    suggestion: `write \`(for ${name} = a until b …)\`, which does nothing when the range is empty`,
  }));

export const boundChanged = (span: Span, bound: Span) =>
  failure('bound-changed', span, ({ values: [before, after] }) => ({
    message: `the bound ${quote(bound)} must still be ${before} after this loop, but is ${after}`,
    suggestion: 'leave the bounds as the loop found them, or use `from … until`',
  }));

/** An argument as it is written, with its meaning unless that reads the same. */
function explained(argument: Span, meaning: string): string {
  const text = quote(argument);
  return text === meaning || text === quote(meaning) ? text : `${text}, which is ${meaning},`;
}

export const valueChanged = (span: Span, argument: Span, parameter: string) =>
  failure('argument-changed', span, ({ values: [found, expected] }) => ({
    message: `\`${parameter}\` must equal its argument ${explained(argument, String(expected))} when this call returns, but is ${found}`,
    suggestion: 'pass a variable to get a result back, and leave what a value argument reads unchanged',
  }));

function wordName(statics: readonly StaticData[], address = 0): string {
  const array = arrayAt(statics, address);
  if (array) return `\`(${array.name} _ ${address - array.address})\``;
  const word = statics.find((data) => data.address === address);
  return word ? `\`${word.name}\`` : `the word at ${address}`;
}

export const placeMoved = (span: Span, argument: Span) =>
  failure('argument-changed', span, ({ values: [before, after], statics }) => ({
    message: `${quote(argument)} must still be ${wordName(statics, before)} when this call returns, but is ${wordName(statics, after)}`,
    suggestion: 'leave what the address reads unchanged during the call',
  }));

export const sameWord = (span: Span, changed: Span, read: Span) =>
  failure('alias', span, ({ values: [address], statics }) => ({
    message: `this changes ${quote(changed)} and also reads ${quote(read)}, but both are ${wordName(statics, address)}`,
    suggestion: 'a word cannot be restored from itself: keep the two apart',
  }));

export const loanBroken = (use: Span) =>
  failure('alias', use, ({ values: [address], result, statics, loans }) => {
    const { call, argument } = loans[result - 1]!;
    const place = use.source === call.source ? 'line ' : `${use.source.name}:`;
    const subject = explained(argument, wordName(statics, address));
    return {
      span: call,
      message:
        `this call changes its argument ${subject} and also reaches it another way ` +
        `(found at ${quote(use)}, ${place}${spanLine(use)})`,
      suggestion: 'a word that a call changes must be reached through one argument only',
    };
  });

export const outOfBounds = (span: Span) =>
  failure('out-of-bounds', span, ({ values: [base = 0, index = 0], statics }) => {
    const { name, address, length } = arrayAt(statics, base)!;
    return {
      message: `${quote(span)} is element ${(base + index - address) | 0} of \`${name}\`, whose elements are 0 to ${length - 1}`,
    };
  });

export const divideByZero = (span: Span, divisor: Span) =>
  failure('divide-by-zero', span, () => ({ message: `the divisor ${quote(divisor)} is 0` }));

export const assertion = (span: Span, condition: Span, places: readonly Span[]) =>
  failure('assertion', span, ({ values }) => ({
    message: `${quote(condition)} must be true, but is false${where(places, values)}`,
  }));

export const stackOverflow = (span: Span, routine: Routine) =>
  failure('stack-overflow', span, () => ({
    message: `this call of \`${routine.name}\` takes the stack past its limit of ${STACK_LIMIT} words`,
    suggestion: 'make sure that the recursion ends',
  }));

export const conventionBroken = (span: Span, routine: Routine) =>
  failure('convention', span, ({ result }) => ({
    message:
      result === DIRTY_STACK
        ? `\`${routine.name}\` must leave the words below the stack pointer 0, but left a value there`
        : `\`${routine.name}\` must give back $${result - 1} as it found it, but changed it`,
    suggestion: 'an assembly routine may change its arguments only',
  }));
