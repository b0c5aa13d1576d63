/** The arrays, rows and slices that an expression can name. */
import type { Expression } from '../../model/tree.js';
import { DebugError, NotAvailable } from '../data/errors.js';
import { childCount, type NamedValue, type Region } from '../data/values.js';
import { type Evaluation, regionOf, rowOf } from '../program/evaluation.js';
import type { ProgramState } from '../program/program-map.js';
import type { Names } from './names.js';

/** `a[2..5]`, in any language. */
const SLICE = /^(.+?)\s*\[([^[\]]+)\.\.([^[\]]+)\]$/s;

const MOST_WORDS_OF_A_POINTER = 1 << 24;

interface Context {
  readonly evaluation: Evaluation;
  readonly names: Names;
  readonly state: ProgramState;
}

/** An array's name, or a row of one. `text` is how the expression was written. */
export function arrayOf(expression: Expression, text: string, context: Context): Region | undefined {
  const { evaluation, names, state } = context;
  if (expression.kind === 'variable') return evaluation.arrayOf(expression.variable);
  if (expression.kind === 'number') {
    const { data } = expression;
    return data && data.kind !== 'word' && names.isSame(data.name, text) ? regionOf(data, state) : undefined;
  }
  if (expression.kind === 'guarded') {
    // An index that is out of bounds throws.
    evaluation.value(expression);
    return arrayOf(expression.value, text, context);
  }
  if (expression.kind !== 'binary' || !expression.inBounds) return undefined;
  const { left } = expression;
  const outer = arrayOf(left, left.kind === 'number' ? (left.data?.name ?? text) : text, context);
  if (!outer?.dimensions) return undefined;
  const index = ((evaluation.value(expression) - outer.address) * outer.dimensions[0]!) / outer.length;
  return rowOf(outer, index, names.language.elementName);
}

/** Undefined unless the text has the form of a slice. */
export function sliceOf(name: string, meaningOf: (text: string) => NamedValue): Region | undefined {
  const [, base, ...ends] = SLICE.exec(name) ?? [];
  if (base === undefined) return undefined;
  const [first, last] = ends.map((end) => meaningOf(end.trim()).value);
  const { array, value } = meaningOf(base);
  if (first === undefined || last === undefined || value === undefined) throw new NotAvailable(name);
  const size = array ? childCount(array) : MOST_WORDS_OF_A_POINTER;
  if (first < 0 || last < first || last >= size)
    throw new DebugError(`a slice of \`${base}\` must lie within 0..${size - 1}`);
  const [count, stride] = [last - first + 1, array ? array.length / size : 1];
  const whole = array?.partOf ?? { name: base, indices: [], first: 0 };
  return {
    name,
    kind: 'array',
    address: (array?.address ?? value) + first * stride,
    length: count * stride,
    ...(array?.dimensions && { dimensions: [count, ...array.dimensions.slice(1)] }),
    partOf: { ...whole, first: whole.first + first },
  };
}
