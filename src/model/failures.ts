/**
 * A failed check, as data. A `Failure` is what the compiler knows of it, and a `Finding` what the run adds.
 * `Language.explain` puts the two into words, and nothing reads the words back.
 */
import type { Span } from '../text/source.js';
import type { BinaryOperator, Expression, Place, Routine, Rule, StaticData, Variable } from './tree.js';
import { placesIn } from './walk.js';

/** A condition, with the places in it whose values the finding has. */
interface Condition {
  readonly condition: Expression;
  readonly places: readonly Place[];
}

/** Each comment names the finding's values. `span` is where to report it. */
export type Failure = { readonly span: Span } & (
  | /** found, expected */
    {
      readonly kind: 'not-restored';
      readonly form: 'let' | 'scope';
      readonly variable: Variable;
      /** What it must equal, if not 0. */
      readonly value?: Expression;
    }
    /** The address and the length of a local array or stack. */
  | { readonly kind: 'array-not-cleared'; readonly variable: Variable }
  /** found */
  | { readonly kind: 'not-empty'; readonly place: Place; readonly when: 'given-back' | 'bound' }
  /** found, expected */
  | { readonly kind: 'not-cleared'; readonly place: Place }
  /** `expected` is whether the first branch ran. `hasExit` is whether the `if` has a second condition. */
  | ({
      readonly kind: 'condition-changed';
      readonly expected: boolean;
      readonly hasExit: boolean;
    } & Condition)
  | ({ readonly kind: 'loop-entry'; readonly onEntry: boolean } & Condition)
  | ({ readonly kind: 'assertion'; readonly text?: string } & Condition)
  /** start */
  | { readonly kind: 'came-round'; readonly variable: Variable }
  /** first, last, step: the loop would not land on its last value. */
  | { readonly kind: 'runaway'; readonly variable: Variable }
  /** value, last: the body has taken the variable past its last value, and never takes it back. */
  | { readonly kind: 'stepped-over'; readonly variable: Variable }
  /** before, after. `array` is set if the bound is its size. */
  | { readonly kind: 'bound-changed'; readonly bound: Expression; readonly array?: Variable }
  /** found, expected */
  | { readonly kind: 'value-changed'; readonly argument: Expression; readonly parameter: Variable }
  /** address before, address after */
  | { readonly kind: 'place-moved'; readonly argument: Place }
  /** address */
  | { readonly kind: 'same-word'; readonly changed: Place; readonly read: Place }
  /** address. `span` is the use that showed it, and the finding has the loan. */
  | { readonly kind: 'loan-broken' }
  /** An address that names the array, the address reached, and the length if `array`, a local one, is set. */
  | { readonly kind: 'out-of-bounds'; readonly place: Place; readonly array?: Variable }
  | { readonly kind: 'null-pointer'; readonly pointer: Expression }
  /** address, base. With a `pointer`, one check stands for this and the two above, and the run tells which. */
  | { readonly kind: 'bad-pointer'; readonly place: Place; readonly pointer?: Expression }
  /** With `multiplies`, that place is multiplied by the divisor, which only its inverse divides by. */
  | { readonly kind: 'divide-by-zero'; readonly divisor: Expression; readonly multiplies?: Place }
  /** The two operands. `operator` is the one that was applied, so undoing `+=` gives `-`. */
  | { readonly kind: 'overflow'; readonly operator: BinaryOperator; readonly operands: readonly Expression[] }
  /** dividend, divisor */
  | { readonly kind: 'inexact'; readonly place: Place; readonly divisor: Expression }
  /** size: it is below 0. */
  | { readonly kind: 'negative-size'; readonly variable: Variable; readonly size: Expression }
  /** size: there is no room for a local array or stack. */
  | { readonly kind: 'no-room'; readonly variable: Variable }
  | { readonly kind: 'stack-overflow'; readonly routine: Routine }
  /** The result is `DIRTY_STACK`, or 1 plus the index of a register. */
  | { readonly kind: 'convention'; readonly routine: Routine }
  /** Those of `shownBy(rule)`. */
  | { readonly kind: 'rule'; readonly rule: Rule }
);

export type FailureOf<Kind extends Failure['kind']> = Extract<Failure, { kind: Kind }>;

/** A call's place argument, whose word is watched during the call. */
export interface LoanSite {
  readonly call: Span;
  readonly argument: Span;
}

/** Static data or a live local array. The name of a local one is unknown if it has been optimised away. */
export type Extent = Pick<StaticData, 'kind' | 'address' | 'length' | 'dimensions' | 'addressTaken'> & {
  readonly name?: string;
};

/** What lies at an address. */
export type Occupant =
  | { readonly kind: 'data'; readonly data: Extent }
  /** The spare word just before or after it. */
  | { readonly kind: 'spare'; readonly data: Extent }
  /** `reserved` is the compiler's own, such as the room for local arrays. */
  | { readonly kind: 'code' | 'call-stack' | 'reserved' | 'free' };

export interface Finding {
  readonly values: readonly number[];
  /** What the check's test gave. */
  readonly result: number;
  /** For `loan-broken`. */
  readonly loan?: LoanSite;
  readonly occupantOf: (address: number) => Occupant;
  readonly readMemory: (address: number) => number;
}

export interface Explanation {
  readonly message: string;
  readonly suggestion?: string;
  /** Where to report it, if that is not the failure's own span. */
  readonly span?: Span;
}

const codes: Record<Exclude<Failure['kind'], 'rule'> | Rule['kind'], string> = {
  'not-restored': 'not-zero',
  'array-not-cleared': 'not-zero',
  'not-empty': 'not-zero',
  'not-cleared': 'not-zero',
  'condition-changed': 'condition-changed',
  'loop-entry': 'loop-entry',
  assertion: 'assertion',
  'came-round': 'loop-entry',
  runaway: 'runaway-loop',
  'stepped-over': 'runaway-loop',
  'bound-changed': 'bound-changed',
  'value-changed': 'argument-changed',
  'place-moved': 'argument-changed',
  'same-word': 'alias',
  'loan-broken': 'alias',
  'out-of-bounds': 'out-of-bounds',
  'null-pointer': 'null-pointer',
  'bad-pointer': 'bad-pointer',
  'divide-by-zero': 'divide-by-zero',
  overflow: 'overflow',
  inexact: 'inexact',
  'negative-size': 'range',
  'no-room': 'stack-overflow',
  'stack-overflow': 'stack-overflow',
  convention: 'convention',
  index: 'out-of-bounds',
  'stack-empty': 'empty-stack',
  'stack-full': 'stack-overflow',
  'pop-target': 'not-zero',
  'at-least': 'range',
  'same-size': 'type',
  distinct: 'alias',
  overshot: 'runaway-loop',
  fits: 'overflow',
  defined: 'unknown-name',
};

export const codeOf = (failure: Failure): string =>
  codes[failure.kind === 'rule' ? failure.rule.kind : failure.kind];

/** The expressions whose values the finding has when a rule is broken. */
export function shownBy(rule: Rule): readonly Expression[] {
  switch (rule.kind) {
    case 'index':
      return [rule.index, rule.size];
    case 'stack-empty':
    case 'stack-full':
      return [rule.stack];
    case 'pop-target':
      return [rule.place];
    case 'at-least':
      return [rule.value];
    case 'same-size':
      return rule.sizes;
    case 'distinct':
      return [rule.left, rule.right];
    case 'overshot':
      return [rule.counter, rule.last, rule.step];
    case 'fits':
    case 'defined':
      return [];
  }
}

/** For `array-not-cleared`: the address of the first word that is not 0. */
export function firstUncleared({ values: [start = 0, length = 0], readMemory }: Finding): number {
  let address = start;
  while (address < start + length - 1 && readMemory(address) === 0) address++;
  return address;
}

/** A place in the scope of the failed statement, or the address of a word of memory. */
export type Suspect = Place | number;

/** The words whose last change best explains a failure, likeliest first. */
export function wordsAtFault(failure: Failure, finding: Finding): Suspect[] {
  const { values } = finding;
  const within = (...expressions: readonly Expression[]) => expressions.flatMap((each) => placesIn(each));
  const named = (variable: Variable): Place => ({ kind: 'variable', variable, span: variable.span });
  // The word that a bad address reaches is of no interest, but the index is.
  const addressing = (place: Place) => placesIn(place).slice(1).reverse();
  switch (failure.kind) {
    case 'not-restored':
      return [named(failure.variable), ...(failure.value ? within(failure.value) : [])];
    case 'came-round':
    case 'stepped-over':
      return [named(failure.variable)];
    case 'array-not-cleared':
      return [firstUncleared(finding)];
    case 'not-empty':
    case 'not-cleared':
      return [failure.place];
    case 'inexact':
      return within(failure.place, failure.divisor);
    case 'condition-changed':
    case 'loop-entry':
    case 'assertion':
      return [...failure.places];
    case 'bound-changed':
      return within(failure.bound);
    case 'value-changed':
      return within(failure.argument);
    case 'place-moved':
      return addressing(failure.argument);
    case 'same-word':
      return [...addressing(failure.changed), ...addressing(failure.read), values[0]!];
    case 'loan-broken':
      return [values[0]!];
    case 'out-of-bounds':
    case 'bad-pointer':
      return addressing(failure.place);
    case 'null-pointer':
      return within(failure.pointer);
    case 'divide-by-zero':
      return within(failure.divisor);
    case 'overflow':
      return within(...failure.operands);
    case 'negative-size':
      return within(failure.size);
    case 'rule': {
      const { rule } = failure;
      return rule.kind === 'stack-empty' || rule.kind === 'stack-full'
        ? [values[0]!]
        : within(...shownBy(rule));
    }
    case 'runaway':
    case 'no-room':
    case 'stack-overflow':
    case 'convention':
      return [];
  }
}
