/** The values of expressions in the program's own state. */
import { divides, expand, expandUnary, overflows, words } from '../../model/operators.js';
import type { Expression, Place, StaticData, Variable } from '../../model/tree.js';
import { spanText } from '../../text/source.js';
import { DebugError, NotAvailable } from '../data/errors.js';
import type { Region } from '../data/values.js';
import { registerOf } from './expression-reader.js';
import type { ProgramState, ScopedVariable } from './program-map.js';

const quoted = ({ span }: Expression): string => spanText(span).replace(/\s+/g, ' ').replace(/ \)$/, ')');

/** A stack's first word is its depth, and its items follow. */
function stackAt(name: string, address: number, state: ProgramState): Region {
  const length = state.word(address);
  if (length === undefined) throw new NotAvailable(name);
  return { name, kind: 'stack', address: address + 1, length: Math.max(0, length) };
}

export function regionOf(data: Region | StaticData, state: ProgramState): Region {
  const { name, kind, address, length, dimensions } = data;
  if (kind === 'stack') return stackAt(name, address, state);
  return { name, kind, address, length, ...(dimensions && { dimensions }) };
}

/** The row with this index. */
export function rowOf(
  array: Region,
  index: number,
  name: (array: string, indices: number[]) => string,
): Region {
  const dimensions = array.dimensions!.slice(1);
  const length = array.length / array.dimensions![0]!;
  const { name: whole, indices, first } = array.partOf ?? { name: array.name, indices: [], first: 0 };
  const path = [...indices, first + index];
  return {
    name: name(whole, path),
    kind: 'array',
    address: array.address + index * length,
    length,
    ...(dimensions.length > 1 && { dimensions }),
    partOf: { name: whole, indices: path, first: 0 },
  };
}

/** Every method throws `NotAvailable` rather than guess. */
export class Evaluation {
  constructor(
    private readonly state: ProgramState,
    private readonly registers: ArrayLike<number>,
    private readonly variables: readonly ScopedVariable[],
  ) {}

  value(expression: Expression): number {
    switch (expression.kind) {
      case 'number':
        return expression.value | 0;
      case 'variable':
        return this.#variable(expression.variable);
      case 'static':
      case 'dereference':
      case 'element': {
        const value = this.state.word(this.address(expression));
        if (value === undefined) throw new NotAvailable(quoted(expression));
        return value;
      }
      case 'unary': {
        const operand = this.value(expression.operand);
        if (expression.exact && expression.operator === '-')
          this.#mustFit(expression, operand === -(2 ** 31));
        return expandUnary(words, expression.operator, operand);
      }
      case 'binary':
        return this.#binary(expression);
      case 'conditional':
        return this.value(this.value(expression.condition) ? expression.then : expression.else);
      case 'guarded':
        if (this.value(expression.holds) !== 0) return this.value(expression.value);
        throw new DebugError(
          expression.rule.kind === 'index'
            ? `the index ${this.value(expression.rule.index)} is outside 0 to ${this.value(expression.rule.size) - 1}`
            : `\`${quoted(expression)}\` has no value here`,
        );
    }
  }

  address(place: Exclude<Place, { kind: 'variable' }>): number {
    switch (place.kind) {
      case 'static':
        return place.data.address;
      case 'dereference':
        return this.value(place.address);
      case 'element':
        return (this.value(place.base) + this.value(place.index)) | 0;
    }
  }

  /** What a variable that has a shape stands for. */
  arrayOf(variable: Variable): Region | undefined {
    const { name, shape } = variable;
    if (!shape) return undefined;
    const address = this.#variable(variable);
    if (shape.kind === 'stack') return stackAt(name, address, this.state);
    const dimensions = shape.dimensions.map((size) => Math.max(0, this.value(size)));
    const length = dimensions.reduce((product, size) => product * size, 1);
    return { name, kind: 'array', address, length, ...(dimensions.length > 1 && { dimensions }) };
  }

  #variable(variable: Variable): number {
    const register = registerOf(variable);
    const value =
      register >= 0
        ? this.registers[register]
        : this.variables.findLast((each) => each.variable === variable)?.value;
    if (value === undefined) throw new NotAvailable(variable.name);
    return value;
  }

  #binary(expression: Extract<Expression, { kind: 'binary' }>): number {
    const { operator, exact } = expression;
    const left = this.value(expression.left);
    if (operator === (left === 0 ? '&&' : '||')) return Number(left !== 0);
    const right = this.value(expression.right);
    if (right === 0 && divides(operator)) throw new DebugError(`\`${quoted(expression)}\` divides by zero`);
    if (exact) this.#mustFit(expression, overflows(words, operator, left, right) !== 0);
    return expand(words, operator, left, right);
  }

  #mustFit(expression: Expression, isTooLarge: boolean): void {
    if (isTooLarge) throw new DebugError(`\`${quoted(expression)}\` does not fit in a word`);
  }
}

/** A word that is not available is NaN. */
export function readWords(state: ProgramState, address: number, length: number): Float64Array {
  const words = new Float64Array(length);
  for (let index = 0; index < length; index++) words[index] = state.word((address + index) | 0) ?? NaN;
  return words;
}
