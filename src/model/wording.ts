/** Failures in words that suit any language. A language's `explain` starts from these and adds its own advice. */
import { STACK_LIMIT } from '../../simulator/limits.js';
import { counted } from '../text/counted.js';
import { printable } from '../text/printable.js';
import { quote } from '../text/report.js';
import { spanLine, type Span } from '../text/source.js';
import {
  firstUncleared,
  type Explanation,
  type Extent,
  type Failure,
  type FailureOf,
  type Finding,
} from './failures.js';
import type { Language } from './language.js';
import { MAX_LOCAL_WORDS, MAX_STACKS, STACK_WORDS } from './limits.js';
import { DIRTY_STACK } from './queries.js';
import type { BinaryOperator, Place } from './tree.js';

type Naming = Pick<Language, 'elementName'>;

/** The table's names tell apart operators that are written alike. */
const signOf = (operator: BinaryOperator): string => operator.replace(/^[a-z]+(?=\W)/, '');

const truthName = (holds: boolean): string => (holds ? 'true' : 'false');

/** Says what the places in a condition hold. */
export function where(places: readonly Place[], values: readonly number[]): string {
  const parts = places.map(({ span }, index) => `${quote(span)} is ${values[index]}`);
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

/** An argument as it is written, with its meaning unless that reads the same. */
function explained(argument: Span, meaning: string): string {
  const text = quote(argument);
  return text === meaning || text === quote(meaning) ? text : `${text}, which is ${meaning},`;
}

const nameOf = ({ name }: Extent): string => (name === undefined ? 'a local array' : `\`${name}\``);

function indicesOf(offset: number, dimensions: readonly number[]): number[] {
  const strideOf = (at: number) => dimensions.slice(at + 1).reduce((product, size) => product * size, 1);
  return dimensions.map((size, at) => Math.floor(offset / strideOf(at)) % size);
}

/** A word of memory as the program would name it. */
export function wordName(address: number, finding: Finding, { elementName }: Naming): string {
  const occupant = finding.occupantOf(address);
  if (occupant.kind !== 'data')
    return occupant.kind === 'reserved' ? 'one variable' : `the word at ${address}`;
  const { data } = occupant;
  const offset = address - data.address;
  if (data.kind === 'word' || data.kind === 'stack') return nameOf(data);
  if (data.name === undefined) return `word ${offset} of ${nameOf(data)}`;
  return `\`${elementName(data.name, indicesOf(offset, data.dimensions ?? [data.length]))}\``;
}

const elementsOf = (length: number): string =>
  length > 0 ? `whose elements are 0 to ${length - 1}` : 'which has no elements';

function outOfBounds({ span }: Failure, finding: Finding): string {
  const [base = 0, address = 0] = finding.values;
  const occupant = finding.occupantOf(base);
  if (!('data' in occupant)) return `${quote(span)} lies outside its array`;
  const { data } = occupant;
  return `${quote(span)} is element ${(address - data.address) | 0} of ${nameOf(data)}, ${elementsOf(data.length)}`;
}

function forbiddenWord(address: number, finding: Finding): string {
  const occupant = finding.occupantOf(address);
  switch (occupant.kind) {
    case 'data':
      return `${nameOf(occupant.data)}, a word whose address the program never takes`;
    case 'spare':
      return `the spare word just ${address < occupant.data.address ? 'before' : 'after'} ${nameOf(occupant.data)}`;
    case 'code':
      return "among the program's instructions";
    case 'call-stack':
      return 'in the stack of calls';
    case 'reserved':
    case 'free':
      return 'in memory that the compiler keeps for itself';
  }
}

function runaway(
  { variable: { name } }: FailureOf<'runaway'>,
  [first = 0, last = 0, step = 1]: readonly number[],
) {
  if (Math.abs(step) !== 1)
    return `\`${name}\` goes from ${first} in steps of ${step}, so it never lands on ${last}`;
  return `\`${name}\` goes from ${first} ${step > 0 ? 'up' : 'down'} to ${last}, so this loop would run about 2^32 times`;
}

function brokenRule(
  { rule }: FailureOf<'rule'>,
  [first = 0, second = 0, third = 0]: readonly number[],
): string {
  switch (rule.kind) {
    case 'index':
      return `index ${first} is outside ${quote(rule.array)}, ${elementsOf(second)}`;
    case 'stack-empty':
      return `the stack ${quote(rule.stack.span)} is empty`;
    case 'stack-full':
      return `the stack ${quote(rule.stack.span)} is full, with ${counted(STACK_WORDS - 1, 'item')}`;
    case 'pop-target':
      return `${quote(rule.place.span)} must be 0 to take the top of the stack, but is ${first}`;
    case 'at-least':
      return `the ${rule.what} ${quote(rule.value.span)} must be ${rule.least} or more, but is ${first}`;
    case 'same-size':
      return `${quote(rule.arrays[0])} and ${quote(rule.arrays[1])} must have the same size, but have ${first} and ${second}`;
    case 'overshot':
      return `${quote(rule.counter.span)} is ${first}, past ${second}, so in steps of ${third} it never lands on it`;
    case 'defined':
      return `there is no procedure ${quote(rule.name)}`;
    case 'fits':
      return `${quote(rule.literal)} does not fit a signed word of 32 bits`;
    case 'distinct':
      return `${quote(rule.left.span)} and ${quote(rule.right.span)} must be different, but are one and the same`;
  }
}

export function explainPlainly(failure: Failure, finding: Finding, language: Naming): Explanation {
  const { values, result } = finding;
  const [first = 0, second = 0] = values;
  const word = (address: number) => wordName(address, finding, language);
  switch (failure.kind) {
    case 'not-restored':
      return { message: `\`${failure.variable.name}\` must be ${second} when it ends, but is ${first}` };
    case 'array-not-cleared': {
      const { name, shape } = failure.variable;
      const [address, suggestion] = [
        firstUncleared(finding),
        `undo what the body does to \`${name}\` before the end`,
      ];
      const found = finding.readMemory(address);
      return shape?.kind === 'stack'
        ? {
            message: `the stack \`${name}\` must be empty when it ends, but has ${counted(found, 'item')}`,
            suggestion,
          }
        : { message: `\`${name}\` must be all 0 when it ends, but ${word(address)} is ${found}`, suggestion };
    }
    case 'not-empty': {
      const when = failure.when === 'bound' ? 'it is given a value' : 'it gets its value back';
      return { message: `${quote(failure.place.span)} must be 0 when ${when}, but is ${first}` };
    }
    case 'not-cleared':
      return {
        message: `${quote(failure.place.span)} must be ${second} for this to clear it, but is ${first}`,
        suggestion: 'a value can be cleared only by saying what it is',
      };
    case 'condition-changed': {
      const { condition, expected, places, hasExit } = failure;
      return {
        message:
          `${quote(condition.span)} must be ${truthName(expected)} after the \`${expected ? 'then' : 'else'}\` branch, ` +
          `but is ${truthName(!expected)}${where(places, values)}`,
        suggestion: hasExit
          ? 'the conditions after `if` and `fi` must each be true exactly when the `then` branch runs'
          : 'end the `if` with `fi` and a condition that is true exactly when the `then` branch ran',
      };
    }
    case 'loop-entry': {
      const { condition, onEntry, places } = failure;
      return {
        message:
          `${quote(condition.span)} must be ${truthName(onEntry)} when this loop ${onEntry ? 'is entered' : 'comes round'}, ` +
          `but is ${truthName(!onEntry)}${where(places, values)}`,
        suggestion: 'a loop needs a condition that holds on entry and on no later round',
      };
    }
    case 'assertion': {
      const { text, condition, places } = failure;
      const claim =
        text === undefined ? `${quote(condition.span)} must be true, but is false` : printable(text);
      return { message: `${claim}${where(places, values)}` };
    }
    case 'came-round':
      return {
        message: `\`${failure.variable.name}\` has come round to ${first}, where this loop started`,
        suggestion: `change \`${failure.variable.name}\` so that it never returns to its first value`,
      };
    case 'runaway':
      return { message: runaway(failure, values) };
    case 'stepped-over':
      return {
        message: `\`${failure.variable.name}\` has stepped over ${second}, where this loop ends, to ${first}, and nothing takes it back`,
        suggestion: `the loop ends only when \`${failure.variable.name}\` is exactly ${second} after the body`,
      };
    case 'bound-changed': {
      const { array, bound } = failure;
      return array
        ? {
            message: `the size ${quote(bound.span)} must still be ${first} when \`${array.name}\` ends, but is ${second}`,
            suggestion: 'leave the size as the array found it',
          }
        : {
            message: `the bound ${quote(bound.span)} must still be ${first} after this loop, but is ${second}`,
            suggestion: 'leave the bounds as the loop found them, or use `from … until`',
          };
    }
    case 'value-changed':
      return {
        message: `\`${failure.parameter.name}\` must equal its argument ${explained(failure.argument.span, String(second))} when this call returns, but is ${first}`,
        suggestion: 'pass a variable to get a result back, and leave what a value argument reads unchanged',
      };
    case 'place-moved':
      return {
        message: `${quote(failure.argument.span)} must still be ${word(first)} when this call returns, but is ${word(second)}`,
        suggestion: 'leave what the address reads unchanged during the call',
      };
    case 'same-word':
      return {
        message: `this changes ${quote(failure.changed.span)} and also reads ${quote(failure.read.span)}, but both are ${word(first)}`,
        suggestion: 'a word cannot be restored from itself: keep the two apart',
      };
    case 'loan-broken': {
      const [use, { call, argument }] = [failure.span, finding.loan!];
      const place = use.source === call.source ? 'line ' : `${use.source.name}:`;
      return {
        span: call,
        message:
          `this call changes its argument ${explained(argument, word(first))} and also reaches it another way ` +
          `(found at ${quote(use)}, ${place}${spanLine(use)})`,
        suggestion: 'a word that a call changes must be reached through one argument only',
      };
    }
    case 'out-of-bounds':
      return { message: outOfBounds(failure, finding) };
    case 'null-pointer':
      return {
        message: `${quote(failure.span)} follows ${quote(failure.pointer.span)}, which is 0 and points to nothing`,
      };
    case 'bad-pointer':
      return {
        message: `${quote(failure.span)} is at address ${first}, which is ${forbiddenWord(first, finding)}`,
      };
    case 'divide-by-zero':
      return {
        message: failure.multiplies
          ? `the factor ${quote(failure.divisor.span)} is 0, which would lose ${quote(failure.multiplies.span)}`
          : `the divisor ${quote(failure.divisor.span)} is 0`,
      };
    case 'overflow':
      return {
        message: `${first} ${signOf(failure.operator)} ${second} does not fit a signed word of 32 bits`,
      };
    case 'inexact':
      return {
        message: `${quote(failure.place.span)} is ${first}, which ${second} does not divide exactly`,
        suggestion: 'a division can be undone only if it leaves no remainder',
      };
    case 'negative-size':
      return {
        message: `the size ${quote(failure.size.span)} of \`${failure.variable.name}\` must be 0 or more, but is ${first}`,
      };
    case 'no-room':
      return {
        message:
          failure.variable.shape?.kind === 'stack'
            ? `there is no room for \`${failure.variable.name}\`: at most ${MAX_STACKS} local stacks can be live at once`
            : `there is no room for the ${counted(first, 'word')} of \`${failure.variable.name}\`: local arrays have ${counted(MAX_LOCAL_WORDS, 'word')} in all`,
      };
    case 'stack-overflow':
      return {
        message: `this call of \`${failure.routine.name}\` takes the stack past its limit of ${STACK_LIMIT} words`,
        suggestion: 'make sure that the recursion ends',
      };
    case 'convention':
      return {
        message:
          result === DIRTY_STACK
            ? `\`${failure.routine.name}\` must leave the words below the stack pointer 0, but left a value there`
            : `\`${failure.routine.name}\` must give back $${result - 1} as it found it, but changed it`,
        suggestion: 'an assembly routine may change its arguments only',
      };
    case 'rule':
      return { message: brokenRule(failure, values) };
  }
}
