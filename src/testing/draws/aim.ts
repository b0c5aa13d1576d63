/**
 * Changes a draw so that a condition holds, by working from the wanted value down to one word. It only
 * aims: the machine decides what the draw does.
 */
import {
  expand,
  expandUnary,
  primitives,
  words,
  type BinaryOperator,
  type Primitive,
} from '../../model/operators.js';
import { isPlace, type Expression, type Place, type Variable } from '../../model/tree.js';
import { dataAt } from '../../model/layout.js';
import { namedWord } from '../../model/walk.js';
import type { Call } from '../../run/call.js';
import { loadedWord } from '../../run/statics.js';
import { clamp, isOpen, type Draw, type Inputs } from '../inputs.js';
import type { Goal, Scope } from './goals.js';
import type { Random } from './random.js';

const MOST_REPAIRS = 30;

/** Each step of Newton's method doubles the bits that are right. */
function inverseOfOdd(odd: number): number {
  let inverse = odd;
  for (let step = 0; step < 4; step++) inverse = Math.imul(inverse, 2 - Math.imul(odd, inverse));
  return inverse;
}

type Solution = (wanted: number, other: number, now: number) => number;

const shiftedBack: Solution = (wanted, other, now) => (wanted << other) | (now & ((1 << other) - 1));

/** A left operand near `now` that gives the wanted result. */
const leftOperands: Partial<Record<BinaryOperator | Primitive, Solution>> = {
  '+': (wanted, other) => wanted - other,
  '-': (wanted, other) => wanted + other,
  '^': (wanted, other) => wanted ^ other,
  '&': (wanted, other, now) => (now & ~other) | (wanted & other),
  '|': (wanted, other, now) => (wanted & ~other) | (now & other),
  '*': (wanted, other) => (other & 1 ? Math.imul(wanted, inverseOfOdd(other)) : wanted / other),
  '/': (wanted, other) => Math.imul(wanted, other),
  'floor/': (wanted, other) => Math.imul(wanted, other),
  '%': (wanted, other, now) => Math.abs(now - (now % other)) * (wanted < 0 ? -1 : 1) + wanted,
  'floor%': (wanted, other, now) => now - (now % other) + wanted,
  '<<': (wanted, other) => wanted >>> other,
  'unbounded<<': (wanted, other) => wanted >> other,
  '>>': shiftedBack,
  asr: shiftedBack,
  'unbounded>>': shiftedBack,
  rotl: (wanted, other) => words.apply('rotr', wanted, other),
  rotr: (wanted, other) => words.apply('rotl', wanted, other),
};

const rowOf = (operator: string) => (operator in primitives ? primitives[operator as Primitive] : undefined);

export class Aim {
  /** Any call will do: addresses are the same for every draw. */
  readonly #call: Call;
  readonly #statics;
  #draw = new Map<number, number>();

  constructor(
    readonly inputs: Inputs,
    readonly random: Random,
  ) {
    this.#call = inputs.callOn(new Map());
    this.#statics = inputs.program.checked.statics.toSorted((a, b) => a.address - b.address);
  }

  /** A draw like this one for which the goals all hold, or the nearest that was found. */
  toward(draw: Draw, goals: readonly Goal[]): Draw {
    this.#draw = new Map(draw);
    for (let round = 0; round < MOST_REPAIRS; round++) {
      const missed = goals.filter(({ expression, scope }) => this.#value(expression, scope) === 0);
      if (missed.length === 0) break;
      for (const { expression, scope } of missed) this.#satisfy(expression, scope, true);
    }
    return this.#draw;
  }

  /** The position of the word that a place is, or its value if it is no input. */
  #locate(place: Place, scope: Scope): { position: number } | { value: number } {
    switch (place.kind) {
      case 'variable':
        return this.#locateParameter(place.variable);
      case 'static':
        return this.#locateAddress(place.data.address);
      case 'dereference':
        return this.#locateAddress(this.#value(place.address, scope));
      case 'element':
        return this.#locateAddress((this.#value(place.base, scope) + this.#value(place.index, scope)) | 0);
    }
  }

  #locateParameter(variable: Variable) {
    const { inputs } = this;
    const passed = this.#call.passed.find(({ parameter }) => parameter === variable);
    if (passed?.kind === 'word') return this.#locateAddress(passed.data.address);
    const position = inputs.positionOfParameter(variable);
    if (position !== undefined) return { position };
    return { value: this.#call.values[inputs.routine.parameters.indexOf(variable)] ?? 0 };
  }

  #locateAddress(address: number) {
    for (const slot of this.inputs.slots) {
      const index = address - (this.inputs.addressOf(slot, this.#call) ?? Infinity);
      if (index >= 0 && index < slot.length) return { position: slot.start + index };
    }
    const data = dataAt(this.#statics, address);
    return { value: data ? loadedWord(data, address - data.address) : 0 };
  }

  #value(expression: Expression, scope: Scope): number {
    const meant = scope.get(namedWord(expression)!);
    if (meant) return this.#value(meant.expression, meant.scope);
    if (isPlace(expression)) {
      const found = this.#locate(expression, scope);
      return 'value' in found ? found.value : this.inputs.valueAt(this.#draw, found.position);
    }
    const valueOf = (part: Expression) => this.#value(part, scope);
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'unary':
        return expandUnary(words, expression.operator, valueOf(expression.operand));
      case 'binary':
        return expand(words, expression.operator, valueOf(expression.left), valueOf(expression.right));
      case 'conditional':
        return valueOf(valueOf(expression.condition) ? expression.then : expression.else);
      case 'guarded':
        return valueOf(expression.value);
    }
  }

  /** The two operands in a random order, but never with a constant first. */
  #sides(left: Expression, right: Expression): [Expression, Expression, 'left' | 'right'] {
    const takesLeft = right.kind === 'number' || (left.kind !== 'number' && this.random.chance(0.5));
    return takesLeft ? [left, right, 'left'] : [right, left, 'right'];
  }

  #satisfy(expression: Expression, scope: Scope, wanted: boolean): void {
    if ((this.#value(expression, scope) !== 0) === wanted) return;
    if (expression.kind === 'unary' && expression.operator === '!')
      return this.#satisfy(expression.operand, scope, !wanted);
    const row = expression.kind === 'binary' ? rowOf(expression.operator) : undefined;
    if (expression.kind !== 'binary' || !row || row.gives === 'word')
      return this.#steer(expression, scope, wanted ? this.random.pick([1, -1, this.random.word()]) : 0);
    const [chosen, other, side] = this.#sides(expression.left, expression.right);
    if (row.gives === 'logical') {
      this.#satisfy(chosen, scope, wanted);
      if ((expression.operator === '&&') === wanted) this.#satisfy(other, scope, wanted);
      return;
    }
    const operator = side === 'left' ? (expression.operator as Primitive) : row.mirror!;
    const [now, bound] = [this.#value(chosen, scope), this.#value(other, scope)];
    const fitting = this.#candidates(now, bound).filter(
      (value) => (words.apply(operator, value, bound) !== 0) === wanted,
    );
    if (fitting.length > 0) this.#steer(chosen, scope, this.random.pick(fitting));
  }

  /** Values at a bound, near it, and far from it on both sides. */
  #candidates(now: number, bound: number): number[] {
    const { random } = this;
    const step = random.between(2, 32);
    const within = random.between(Math.min(0, bound), Math.max(0, bound));
    return [
      bound,
      bound - 1,
      bound + 1,
      bound - step,
      bound + step,
      within,
      now % bound,
      ~now,
      bound + now,
    ].map((value) => value | 0);
  }

  #steer(expression: Expression, scope: Scope, wanted: number): void {
    const meant = scope.get(namedWord(expression)!);
    if (meant) return this.#steer(meant.expression, meant.scope, wanted);
    if (isPlace(expression)) {
      const found = this.#locate(expression, scope);
      const range = 'position' in found && this.inputs.rangeAt(found.position);
      if (range && isOpen(range)) this.#draw.set(found.position, clamp(wanted, range));
      return;
    }
    switch (expression.kind) {
      case 'number':
        return;
      case 'guarded':
        return this.#steer(expression.value, scope, wanted);
      case 'conditional':
        return this.#steer(
          this.#value(expression.condition, scope) ? expression.then : expression.else,
          scope,
          wanted,
        );
      case 'unary':
        if (expression.operator === '!') return this.#satisfy(expression, scope, wanted !== 0);
        return this.#steer(expression.operand, scope, expandUnary(words, expression.operator, wanted));
      case 'binary':
        return this.#steerOperation(expression, scope, wanted);
    }
  }

  #steerOperation(expression: Expression & { kind: 'binary' }, scope: Scope, wanted: number): void {
    const { operator, left, right } = expression;
    const row = rowOf(operator);
    if (row && row.gives !== 'word') return this.#satisfy(expression, scope, wanted !== 0);
    const [chosen, other, side] =
      row?.mirror || operator === '-' ? this.#sides(left, right) : [left, right, 'left'];
    const [now, fixed] = [this.#value(chosen, scope), this.#value(other, scope)];
    const value =
      operator === '-' && side === 'right' ? fixed - wanted : leftOperands[operator]?.(wanted, fixed, now);
    if (value !== undefined) this.#steer(chosen, scope, value | 0);
  }
}
