/** Expressions and places, with the checks that Janus makes on them spelt out. */
import type * as Syntax from '../../../../grammar/janus-syntax.js';
import type { BinaryOperator, Expression, Place, StaticData, Variable } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';
import type { Binding } from '../check/bindings.js';
import { literalValue, withoutParentheses } from '../syntax.js';
import { atLeast, binary, element, guarded, named, number, product, valueOf } from './nodes.js';
import { depthOf, topOf } from './stacks.js';

/** Where a variable lives. Two parameters have the same one in a version for calls like `f(x, x)`. */
export type Holder = Variable | StaticData;

export interface Names {
  readonly bindingOf: ReadonlyMap<Syntax.Token, Binding>;
  readonly holders: Map<Binding, Holder>;
  readonly wrap: boolean;
  /** The numbers and stacks that the statement changes, which it must not read by another name. */
  readonly changing?: readonly Syntax.Place[];
  /** In `main`: the value that one of its numbers has whenever this mention is evaluated, if that is known. */
  readonly knownValue?: (place: Syntax.Place) => number | undefined;
}

export interface ArrayValue {
  readonly kind: 'array';
  readonly base: Expression;
  readonly dimensions: readonly Expression[];
}

export type Value =
  | { readonly kind: 'word'; readonly word: Place }
  | { readonly kind: 'stack'; readonly base: Expression }
  | ArrayValue;

export const holderOf = ({ name }: Syntax.Place, { bindingOf, holders }: Names): Holder =>
  holders.get(bindingOf.get(name)!)!;

function whole(holder: Holder, span: Span): Value {
  if (!('kind' in holder)) {
    const place = named(span, holder);
    return holder.shape ? { ...holder.shape, base: place } : { kind: 'word', word: place };
  }
  if (holder.kind === 'word') return { kind: 'word', word: { kind: 'static', span, data: holder } };
  // The address is read when it is needed, since it is set only once all the data is known.
  const base: Expression = {
    kind: 'number',
    span,
    data: holder,
    get value() {
      return holder.address;
    },
  };
  if (holder.kind === 'stack') return { kind: 'stack', base };
  return {
    kind: 'array',
    base,
    dimensions: (holder.dimensions ?? [holder.length]).map((size) => number(span, size)),
  };
}

/** An element, or a row if there are fewer indices than dimensions. `arrayAt` names what each index chooses from. */
export function select(
  { base, dimensions }: ArrayValue,
  indices: readonly Expression[],
  span: Span,
  arrayAt: (position: number) => Span,
): Value {
  const checked = indices.map((index, at) => {
    const size = dimensions[at]!;
    return guarded(index, binary(span, 'unsigned<', index, size), {
      kind: 'index',
      array: arrayAt(at),
      index,
      size,
    });
  });
  const offset = checked.reduce((outer, index, at) =>
    binary(span, '+', binary(span, '*', outer, dimensions[at]!), index),
  );
  const rest = dimensions.slice(indices.length);
  if (rest.length === 0) return { kind: 'word', word: element(span, base, offset) };
  const right = product(span, [offset, ...rest]);
  return {
    kind: 'array',
    base: { kind: 'binary', span, operator: '+', left: base, right, inBounds: true },
    dimensions: rest,
  };
}

export function translateValue(place: Syntax.Place, names: Names): Value {
  const { name, indices, span } = place;
  const value = whole(holderOf(place, names), name);
  if (value.kind !== 'array' || indices.length === 0) return value;
  const arrayAt = (at: number): Span =>
    at === 0 ? name : { ...span, end: span.source.text.indexOf(']', indices[at - 1]!.span.end) + 1 };
  return select(
    value,
    indices.map((index) => translateExpression(index, names)),
    span,
    arrayAt,
  );
}

/** The word itself, or the address of an array or a stack. */
export const handleOf = (value: Value): Expression => (value.kind === 'word' ? value.word : value.base);

export const translatePlace = (place: Syntax.Place, names: Names): Place =>
  handleOf(translateValue(place, names)) as Place;

/** Makes `result` an `alias` if it reads a number or a stack that the statement changes. */
function unlessChanging(place: Syntax.Place, value: Value, result: Expression, names: Names): Expression {
  let checked = result;
  for (const changed of value.kind === 'array' || place.indices.length > 0 ? [] : (names.changing ?? [])) {
    if (changed.indices.length > 0) continue;
    const target = translateValue(changed, names);
    const [left, right] = [handleOf(target), handleOf(value)];
    const rule = { kind: 'distinct', left, right } as const;
    // The back end cannot change a variable by itself, even in code that stops before it runs.
    if (holderOf(changed, names) === holderOf(place, names))
      return guarded(number(result.span, 0), number(result.span, 0), rule);
    if (value.kind === 'stack' && target.kind === 'stack')
      checked = guarded(checked, binary(result.span, '!=', left, right), rule);
  }
  return checked;
}

function translateQuery(
  kind: 'size' | 'top' | 'empty',
  of: Syntax.Place,
  span: Span,
  names: Names,
): Expression {
  const value = translateValue(of, names);
  if (value.kind === 'array') return { ...value.dimensions[0]!, span };
  const stack = handleOf(value);
  const word = kind === 'top' ? topOf(stack, span) : depthOf(stack);
  // A sum is no place, so a call takes it as a value.
  const result = binary(span, kind === 'empty' ? '=' : '+', word, number(span, 0));
  return unlessChanging(of, value, result, names);
}

function translateLiteral(text: string, sign: 1 | -1, span: Span, { wrap }: Names): Expression {
  const { value, fits } = literalValue(text, sign);
  return guarded(number(span, value), number(span, Number(fits || wrap)), { kind: 'fits', literal: span });
}

function operatorFor(operator: Syntax.OperatorSpelling): BinaryOperator {
  if (operator === '/' || operator === '%') return `floor${operator}`;
  if (operator === '<<' || operator === '>>') return `unbounded${operator}`;
  return operator === '==' ? '=' : operator;
}

function translateRead(place: Syntax.Place, names: Names): Expression {
  const holder = holderOf(place, names);
  const value = translateValue(place, names);
  if ('kind' in holder && holder.kind === 'word' && names.bindingOf.get(place.name)!.isConstant)
    return number(place.span, holder.words![0]!);
  const word = handleOf(value);
  const read = word.kind === 'static' ? { ...word, known: names.knownValue?.(place) } : word;
  return unlessChanging(place, value, read, names);
}

export function translateExpression(expression: Syntax.Expression, names: Names): Expression {
  const { span } = expression;
  switch (expression.kind) {
    case 'place':
      return translateRead(expression, names);
    case 'group':
      return translateExpression(expression.inner, names);
    case 'number':
      return translateLiteral(expression.text, 1, span, names);
    case 'truth':
      return number(span, Number(expression.value));
    case 'nil':
    case 'invalid':
      return number(span, 0);
    case 'size':
    case 'top':
    case 'empty':
      return translateQuery(expression.kind, expression.of, span, names);
    case 'unary': {
      const { operator } = expression;
      const written = withoutParentheses(expression.operand);
      if (operator === '-' && written.kind === 'number')
        return translateLiteral(written.text, -1, span, names);
      const operand = translateExpression(written, names);
      if (operator === '-') return binary(span, '-', number(span, 0), operand, !names.wrap);
      const value = valueOf(operand);
      if (value !== undefined) return number(span, operator === '~' ? ~value : Number(value === 0));
      return { kind: 'unary', span, operator, operand };
    }
    case 'binary': {
      const { operator } = expression;
      const left = translateExpression(expression.left, names);
      const right = translateExpression(expression.right, names);
      const what =
        operator === '**' ? 'exponent' : operator === '<<' || operator === '>>' ? 'shift' : undefined;
      return binary(span, operatorFor(operator), left, what ? atLeast(0, what, right) : right, !names.wrap);
    }
    case 'conditional': {
      const condition = translateExpression(expression.condition, names);
      const then = translateExpression(expression.then, names);
      return {
        kind: 'conditional',
        span,
        condition,
        then,
        else: translateExpression(expression.else, names),
      };
    }
  }
}
