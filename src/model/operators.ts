/**
 * The one table of operators. A primitive is computed by the simulator's formulas, and every pass that
 * handles primitives has a case for each. Any other operator is defined here from primitives, and the
 * passes get it through `expand`, so that it needs no code of its own in any of them.
 */
import { operators as formulas, type Operator } from '../../simulator/formula.js';

/** `&&` and `||` give 1 or 0, and do not evaluate their right side when the left decides. */
export type Primitive = Operator | '&&' | '||';

/** Makes values of some kind, such as numbers, terms or a solver's expressions. */
export interface Algebra<Value> {
  number(value: number): Value;
  apply(operator: Primitive, left: Value, right: Value): Value;
}

export interface PrimitiveRow {
  /** A `test` says whether a result would overflow, and occurs only in checks. All but `word` give 1 or 0. */
  readonly gives: 'word' | 'comparison' | 'logical' | 'test';
  /** The operator that gives the same value with its operands exchanged. */
  readonly mirror?: Primitive;
  /** The comparison that holds exactly when this one does not. */
  readonly negation?: Primitive;
  /** The result is 0 whenever the left operand is. */
  readonly keepsZero?: true;
  /** A right operand of 0 is `divide-by-zero`. */
  readonly divides?: true;
}

const primitiveRows = {
  '+': { gives: 'word', mirror: '+' },
  '-': { gives: 'word' },
  '*': { gives: 'word', mirror: '*', keepsZero: true },
  '/': { gives: 'word', keepsZero: true, divides: true },
  '%': { gives: 'word', keepsZero: true, divides: true },
  'floor/': { gives: 'word', keepsZero: true, divides: true },
  'floor%': { gives: 'word', keepsZero: true, divides: true },
  '**': { gives: 'word' },
  '*/': { gives: 'word', keepsZero: true },
  '&': { gives: 'word', mirror: '&', keepsZero: true },
  '|': { gives: 'word', mirror: '|' },
  '^': { gives: 'word', mirror: '^' },
  '<<': { gives: 'word', keepsZero: true },
  '>>': { gives: 'word', keepsZero: true },
  asr: { gives: 'word', keepsZero: true },
  rotl: { gives: 'word', keepsZero: true },
  rotr: { gives: 'word', keepsZero: true },
  '=': { gives: 'comparison', mirror: '=', negation: '!=' },
  '!=': { gives: 'comparison', mirror: '!=', negation: '=' },
  '<': { gives: 'comparison', mirror: '>', negation: '>=' },
  '<=': { gives: 'comparison', mirror: '>=', negation: '>' },
  '>': { gives: 'comparison', mirror: '<', negation: '<=' },
  '>=': { gives: 'comparison', mirror: '<=', negation: '<' },
  'unsigned<': { gives: 'comparison', mirror: 'unsigned>', negation: 'unsigned>=' },
  'unsigned<=': { gives: 'comparison', mirror: 'unsigned>=', negation: 'unsigned>' },
  'unsigned>': { gives: 'comparison', mirror: 'unsigned<', negation: 'unsigned<=' },
  'unsigned>=': { gives: 'comparison', mirror: 'unsigned<=', negation: 'unsigned<' },
  '&&': { gives: 'logical', keepsZero: true },
  '||': { gives: 'logical' },
  '+overflows': { gives: 'test', mirror: '+overflows', keepsZero: true },
  '-overflows': { gives: 'test' },
  '*overflows': { gives: 'test', mirror: '*overflows', keepsZero: true },
  '<<overflows': { gives: 'test', keepsZero: true },
  '**overflows': { gives: 'test', keepsZero: true },
} as const satisfies Record<Primitive, PrimitiveRow>;

export const primitives: Readonly<Record<Primitive, PrimitiveRow>> = primitiveRows;

export type OverflowTest = Extract<Primitive, `${string}overflows`>;

type Definition = <Value>(algebra: Algebra<Value>, left: Value, right: Value) => Value;

/** Each should mention `left` once, so that a chain of them stays linear in size. */
const definitions = {
  /** The left operand times 2 to the right, which is not taken mod 32. */
  'unbounded<<': ({ apply, number }, left, right) =>
    apply('&', apply('<<', left, right), apply('-', number(0), apply('unsigned<', right, number(32)))),
  /** The left operand divided by 2 to the right, rounded down. */
  'unbounded>>': ({ apply, number }, left, right) =>
    apply('asr', left, apply('|', right, apply('-', number(0), apply('unsigned>=', right, number(32))))),
} satisfies Record<string, Definition>;

/** What a program can write between two operands. */
export type BinaryOperator = Exclude<Primitive, OverflowTest> | keyof typeof definitions;

export type UnaryOperator = '-' | '~' | '!';

const isDefined = (operator: string): operator is keyof typeof definitions => operator in definitions;

/** The value of an operation, from primitives. */
export function expand<Value>(
  algebra: Algebra<Value>,
  operator: BinaryOperator,
  left: Value,
  right: Value,
): Value {
  return isDefined(operator)
    ? definitions[operator](algebra, left, right)
    : algebra.apply(operator, left, right);
}

export function expandUnary<Value>(algebra: Algebra<Value>, operator: UnaryOperator, operand: Value): Value {
  switch (operator) {
    case '-':
      return algebra.apply('-', algebra.number(0), operand);
    case '~':
      return algebra.apply('^', operand, algebra.number(-1));
    case '!':
      return algebra.apply('=', operand, algebra.number(0));
  }
}

export const divides = (operator: BinaryOperator): boolean =>
  !isDefined(operator) && primitives[operator].divides === true;

const overflowTests: Partial<Record<BinaryOperator, Definition>> = {
  '+': ({ apply }, left, right) => apply('+overflows', left, right),
  '-': ({ apply }, left, right) => apply('-overflows', left, right),
  '*': ({ apply }, left, right) => apply('*overflows', left, right),
  '**': ({ apply }, left, right) => apply('**overflows', left, right),
  'unbounded<<': ({ apply }, left, right) => apply('<<overflows', left, right),
  '/': quotientOverflows,
  'floor/': quotientOverflows,
};

function quotientOverflows<Value>({ apply, number }: Algebra<Value>, left: Value, right: Value): Value {
  return apply('&', apply('=', right, number(-1)), apply('=', left, number(-(2 ** 31))));
}

/** 1 if the true result of the operation does not fit a signed word, else 0. */
export function overflows<Value>(
  algebra: Algebra<Value>,
  operator: BinaryOperator,
  left: Value,
  right: Value,
): Value {
  return overflowTests[operator]?.(algebra, left, right) ?? algebra.number(0);
}

/** Plain arithmetic on words: `expand(words, '+', 1, 2)` is 3. */
export const words: Algebra<number> = {
  number: (value) => value | 0,
  apply(operator, left, right) {
    if (operator === '&&') return Number(left !== 0 && right !== 0);
    return operator === '||' ? Number(left !== 0 || right !== 0) : formulas[operator](left, right);
  },
};

/** `++` and `--` are `+=` and `-=` of 1. `applies` gives the new value from the old and the operand. */
export const updates = {
  '+=': { applies: '+', inverse: '-=' },
  '-=': { applies: '-', inverse: '+=' },
  '^=': { applies: '^', inverse: '^=' },
  '<=<': { applies: 'rotl', inverse: '>=>' },
  '>=>': { applies: 'rotr', inverse: '<=<' },
  '<-': { applies: '+', inverse: '->' },
  '->': { applies: '-', inverse: '<-' },
} as const satisfies Record<string, { applies: Primitive; inverse: string }>;

export type UpdateOperator = keyof typeof updates;
