/** A routine's precondition: the `assert`s that open it. */
import { primitives, type BinaryOperator, type Primitive } from '../model/operators.js';
import type { Expression, Routine, StatementOf } from '../model/tree.js';
import { EVERY_WORD, type Range } from '../run/named-arguments.js';
import { namedWord } from '../model/walk.js';
import { stackOfDepth, type Inputs } from './inputs.js';

/** Of the language's own rules, only the one on the size of an argument is for the caller to keep. */
export function openingAsserts({ body }: Routine): StatementOf<'assert'>[] {
  const asserts: StatementOf<'assert'>[] = [];
  for (const statement of body) {
    if (statement.kind !== 'assert' || (statement.rule && statement.rule.kind !== 'same-size')) break;
    asserts.push(statement);
  }
  return asserts;
}

/** The codes with which an opening `assert` itself fails, and not something that it evaluates. */
export const PRECONDITION_CODES = ['assertion', 'type'];

/** A routine that only tests the precondition. The same `assert` may fail later too, and then it is a fault. */
export const preconditionOf = (routine: Routine): Routine => ({ ...routine, body: openingAsserts(routine) });

const conjunctsOf = (condition: Expression): Expression[] =>
  condition.kind === 'binary' && condition.operator === '&&'
    ? [...conjunctsOf(condition.left), ...conjunctsOf(condition.right)]
    : [condition];

const bounds: Partial<Record<BinaryOperator | Primitive, (value: number) => Partial<Range>>> = {
  '=': (value) => ({ min: value, max: value }),
  '<': (value) => ({ max: value - 1 }),
  '<=': (value) => ({ max: value }),
  '>': (value) => ({ min: value + 1 }),
  '>=': (value) => ({ min: value }),
  'unsigned<': (value) => (value >= 0 ? { min: 0, max: value - 1 } : {}),
  'unsigned<=': (value) => (value >= 0 ? { min: 0, max: value } : {}),
};

function positionOf(inputs: Inputs, expression: Expression): number | undefined {
  if (expression.kind === 'variable') return inputs.positionOfParameter(expression.variable);
  const stack = stackOfDepth(expression);
  if (stack) return inputs.slotOf(stack)?.start;
  return inputs.slots.find(({ role }) => role.kind === 'static' && role.data === namedWord(expression))
    ?.start;
}

/** The ranges that the precondition leaves to the words that it compares with constants, by position. */
export function narrowedRanges(inputs: Inputs): Map<number, Range> {
  const ranges = new Map<number, Range>();
  function narrow(
    word: Expression,
    operator: BinaryOperator | Primitive | undefined,
    other: Expression,
  ): void {
    const position = positionOf(inputs, word);
    if (position === undefined || other.kind !== 'number' || !operator) return;
    const { min, max } = { ...EVERY_WORD, ...bounds[operator]?.(other.value) };
    const known = ranges.get(position) ?? inputs.rangeAt(position);
    const range = { min: Math.max(min, known.min), max: Math.min(max, known.max) };
    if (range.min <= range.max) ranges.set(position, range);
  }
  for (const part of openingAsserts(inputs.routine).flatMap(({ condition }) => conjunctsOf(condition))) {
    if (part.kind !== 'binary' || !(part.operator in primitives)) continue;
    narrow(part.left, part.operator, part.right);
    narrow(part.right, primitives[part.operator as Primitive].mirror, part.left);
  }
  return ranges;
}
