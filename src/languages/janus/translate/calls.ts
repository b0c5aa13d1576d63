/** Calls, and the checks on the sizes of the arrays that they pass. */
import type * as Syntax from '../../../../grammar/janus-syntax.js';
import type { Block, Expression } from '../../../model/tree.js';
import { isChanged, type CheckedProcedure } from '../check/bindings.js';
import { withoutParentheses } from '../syntax.js';
import { holderOf, translateExpression, translateValue, type Holder, type Names } from './expressions.js';
import { binary, number, required, sameSize, valueOf } from './nodes.js';
import { generalPattern, type Known, type Versions } from './versions.js';

interface Argument {
  readonly expression: Expression;
  readonly dimensions: readonly Expression[];
  /** Set if it is a variable that holds a number. */
  readonly holder?: Holder;
}

function translateArgument(written: Syntax.Expression, names: Names): Argument {
  const [place, expression] = [withoutParentheses(written), translateExpression(written, names)];
  if (place.kind !== 'place') {
    // `size(a)` may be a variable of the model, which the procedure must not get by reference.
    const isVariable = expression.kind === 'variable';
    return {
      expression: isVariable ? binary(place.span, '+', expression, number(place.span, 0)) : expression,
      dimensions: [],
    };
  }
  const value = translateValue(place, names);
  if (value.kind === 'array') return { expression, dimensions: value.dimensions };
  const isVariable = value.kind === 'word' && place.indices.length === 0;
  return { expression, dimensions: [], holder: isVariable ? holderOf(place, names) : undefined };
}

export function translateCall(
  { kind, name, args: written, span }: Syntax.StatementOf<'call' | 'uncall'>,
  procedure: CheckedProcedure | undefined,
  names: Names,
  versions: Versions,
): Block {
  if (!procedure) return required(span, number(span, 0), { kind: 'defined', name });
  const { parameters } = procedure;
  const declared = generalPattern(procedure);
  const given = written.map((argument) => translateArgument(argument, names));
  const wanted = given.map(({ holder, dimensions }, index): Known => {
    const sharers = parameters.filter((_, at) => holder && given[at]!.holder === holder);
    return {
      sameAs: sharers.some(isChanged) ? parameters.indexOf(sharers[0]!) : index,
      sizes: dimensions.map((size, at) => declared[index]!.sizes[at] ?? valueOf(size)),
    };
  });
  const { routine, pattern } = versions.versionFor(procedure, wanted, span);
  const args = given.flatMap(({ expression, dimensions }, index) => {
    const { sameAs, sizes } = pattern[index]!;
    return sameAs === index ? [expression, ...dimensions.filter((_, at) => !sizes[at])] : [];
  });
  const checks = given.flatMap(({ dimensions }, index) =>
    declared[index]!.sizes.flatMap((size, at) => {
      const arrays = [written[index]!.span, parameters[index]!.extent] as const;
      return size ? sameSize(span, arrays, [dimensions[at]!, number(span, size)]) : [];
    }),
  );
  return [...checks, { kind: 'call', span, routine, args, reversed: kind === 'uncall' }, ...checks];
}

/** The checks on the sizes that parameters give as more than a number. They stand at both ends of the body. */
export function parameterChecks({ syntax }: CheckedProcedure, names: Names): Block {
  return syntax.parameters!.flatMap(({ name, sizes, span }) => {
    const value = translateValue({ kind: 'place', span: name, name, indices: [] }, names);
    const dimensions = value.kind === 'array' ? value.dimensions : [];
    return sizes.flatMap((size, at) =>
      size ? sameSize(span, [name, span], [dimensions[at]!, translateExpression(size, names)]) : [],
    );
  });
}
