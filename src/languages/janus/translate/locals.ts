/** Local variables. Each has two ends, which for `ancilla` and `constant` are the same declaration. */
import type { Declaration } from '../../../../grammar/janus-syntax.js';
import { STACK_WORDS } from '../../../model/limits.js';
import type { Block, Expression, Place, Statement, Variable } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';
import { forEachListed, isFlatList, listedSize } from '../syntax.js';
import { handleOf, select, translateExpression, type ArrayValue, type Names } from './expressions.js';
import { atLeast, hiddenVariable, named, number, product, sizeName, valueOf } from './nodes.js';

export interface Local {
  readonly opening: Declaration;
  readonly closing: Declaration;
  readonly span: Span;
  readonly endSpan: Span;
}

/** A size as written, or else as the initial list shows it. */
export function declaredSize(
  declaration: Declaration,
  dimension: number,
  names: Names,
): Expression | undefined {
  const written = declaration.sizes[dimension];
  if (written) return atLeast(1, 'size', translateExpression(written, names));
  const listed = listedSize(declaration, dimension);
  return listed > 0 ? number(declaration.span, listed) : undefined;
}

/** Each element that the declaration's list gives a value, with that value. */
function listedValues(declaration: Declaration, array: ArrayValue, names: Names) {
  const { name, initial } = declaration;
  const filled = isFlatList(declaration)
    ? { ...array, dimensions: [product(name, array.dimensions)] }
    : array;
  const found: { target: Place; value: Expression }[] = [];
  if (!initial) return found;
  forEachListed(initial, (written, path) => {
    const indices = path.map((index) => number(written.span, index));
    const target = handleOf(select(filled, indices, written.span, () => name)) as Place;
    found.push({ target, value: translateExpression(written, names) });
  });
  return found;
}

/** Puts the variable around the statements that can see it. */
type Enclose = (body: Block) => Statement;

const declare = (variable: Variable, { opening }: Local, { holders, bindingOf }: Names) =>
  holders.set(bindingOf.get(opening.name)!, variable);

function openArray(local: Local, names: Names): Enclose {
  const { opening, closing, span, endSpan } = local;
  const { name } = opening;
  const length = hiddenVariable('length', name);
  const ends = opening.sizes.map((_, at) => {
    const [first, last] = [declaredSize(opening, at, names), declaredSize(closing, at, names)];
    const [value, exit] = [first ?? last!, last ?? first!];
    if (valueOf(value) !== undefined && valueOf(value) === valueOf(exit)) return { dimension: value };
    const variable = hiddenVariable(sizeName(name.text, at), name);
    return { dimension: named(name, variable), holder: { variable, value, exit } };
  });
  const dimensions = ends.map(({ dimension }) => dimension);
  const variable: Variable = { name: name.text, span: name, shape: { kind: 'array', dimensions } };

  const array: ArrayValue = { kind: 'array', base: named(name, variable), dimensions };
  const filling = listedValues(opening, array, names).map((each): Statement => ({
    kind: 'update',
    span,
    operator: '<-',
    ...each,
  }));
  const clearing = listedValues(closing, array, names).map((each): Statement => ({
    kind: 'update',
    span: endSpan,
    operator: '->',
    ...each,
  }));
  declare(variable, local, names);
  const size = product(opening.span, dimensions, true);
  return (body) =>
    ends.reduceRight<Statement>(
      (inner, { holder }) =>
        holder ? { kind: 'let', span, endSpan, operator: '<-', ...holder, body: [inner] } : inner,
      { kind: 'array', span, endSpan, variable, length, size, body: [...filling, ...body, ...clearing] },
    );
}

/** Makes the variable known to `names`, so that its body can be translated next. */
export function openLocal(local: Local, names: Names): Enclose {
  const { opening, closing, span, endSpan } = local;
  const { name } = opening;
  if (opening.sizes.length > 0) return openArray(local, names);
  if (opening.type === 'stack') {
    const variable: Variable = { name: name.text, span: name, shape: { kind: 'stack' } };
    const [length, size] = [hiddenVariable('room', name), number(name, STACK_WORDS)];
    declare(variable, local, names);
    return (body) => ({ kind: 'array', span, endSpan, variable, length, size, body });
  }
  const [value, exit] = [opening, closing].map(({ initial, name: at }) =>
    initial && initial.kind !== 'list' ? translateExpression(initial, names) : number(at, 0),
  ) as [Expression, Expression];
  const variable: Variable = { name: name.text, span: name };
  declare(variable, local, names);
  return (body) => ({ kind: 'let', span, endSpan, variable, operator: '<-', value, exit, body });
}
