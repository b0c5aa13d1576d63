/** What the text alone says about the arrays that addresses come from. */
import { expand, expandUnary, words } from '../../model/operators.js';
import type { Expression, StaticData, Variable } from '../../model/tree.js';
import { operandsOf } from '../../model/walk.js';

/** A constant, or an array's address plus a constant. */
interface Written {
  readonly array?: StaticData | Variable;
  readonly offset: number;
}

export function asWritten(
  expression: Expression,
  localArrays: ReadonlyMap<Variable, unknown>,
): Written | undefined {
  if (expression.kind === 'variable')
    return localArrays.has(expression.variable) ? { array: expression.variable, offset: 0 } : undefined;
  if (expression.kind === 'number') {
    const { data, value } = expression;
    return data?.kind === 'word' ? undefined : { array: data, offset: (value - (data?.address ?? 0)) | 0 };
  }
  if (expression.kind === 'unary') {
    const operand = asWritten(expression.operand, localArrays);
    return operand && !operand.array
      ? { offset: expandUnary(words, expression.operator, operand.offset) }
      : undefined;
  }
  if (expression.kind !== 'binary') return undefined;
  const { operator } = expression;
  const left = asWritten(expression.left, localArrays);
  const right = left && asWritten(expression.right, localArrays);
  if (!left || !right) return undefined;
  const keepsArray =
    operator === '+' ? !(left.array && right.array) : !right.array && (operator === '-' || !left.array);
  if (!keepsArray) return undefined;
  return { array: left.array ?? right.array, offset: expand(words, operator, left.offset, right.offset) };
}

/** The static arrays whose addresses are used as values, which are those that a pointer is likely to hold. */
export function arraysPassedAround(expressions: readonly Expression[]): StaticData[] {
  const found = new Set<StaticData>();
  const search = (expression: Expression): void => {
    if (expression.kind === 'number' && expression.data && expression.data.kind !== 'word')
      found.add(expression.data);
    const isNamed = expression.kind === 'element' && expression.base.kind === 'number';
    (isNamed ? [expression.index] : operandsOf(expression)).forEach(search);
  };
  expressions.forEach(search);
  return [...found];
}
