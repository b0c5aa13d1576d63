/** `iterate` is a counted loop, unless its body may change its bounds: they are then read again in each round. */
import type { StatementOf } from '../../../../grammar/janus-syntax.js';
import type { Block, Expression, Statement, Variable } from '../../../model/tree.js';
import { isChangedWithin, type Binding } from '../check/bindings.js';
import { placesIn } from '../syntax.js';
import { holderOf, translateExpression, type Holder, type Names } from './expressions.js';
import { binary, named, number, required } from './nodes.js';

function boundsMayChange(
  statement: StatementOf<'iterate'>,
  names: Names,
  parameters: readonly Binding[],
): boolean {
  const isChanged = (binding: Binding) => isChangedWithin(binding, statement.span);
  const shares = (holder: Holder) => (parameter: Binding) => names.holders.get(parameter) === holder;
  // The size of an array is fixed, whatever happens to its elements.
  return placesIn([statement.first, statement.step, statement.last]).some((place) => {
    const binding = names.bindingOf.get(place.name)!;
    if (binding.type.rank > place.indices.length) return false;
    return isChanged(binding) || parameters.filter(shares(holderOf(place, names))).some(isChanged);
  });
}

export function translateIterate(
  statement: StatementOf<'iterate'>,
  names: Names,
  parameters: readonly Binding[],
  translateBody: () => Block,
): Statement {
  const { span, name } = statement;
  const first = translateExpression(statement.first, names);
  const last = translateExpression(statement.last, names);
  const step = statement.step ? translateExpression(statement.step, names) : number(span, 1);
  const variable: Variable = { name: name.text, span: name };
  names.holders.set(names.bindingOf.get(name)!, variable);
  const body = translateBody();
  if (!boundsMayChange(statement, names, parameters))
    return {
      kind: 'for',
      span,
      variable,
      first,
      limit: last,
      step,
      inclusive: true,
      mayBeEmpty: true,
      body,
      changesVariable: false,
    };

  const counter = named(name, variable);
  const beyond = binary(last.span, '+', last, step);
  const [entry, exit] = [binary(first.span, '=', counter, first), binary(last.span, '=', counter, beyond)];
  const zero = number(span, 0);
  const within = (bound: Expression, stride: Expression, only: 'forward' | 'backward'): Block => {
    const rises = binary(span, '&&', binary(span, '>', stride, zero), binary(span, '<=', counter, bound));
    const falls = binary(span, '&&', binary(span, '<', stride, zero), binary(span, '>=', counter, bound));
    return required(
      span,
      binary(span, '||', rises, falls),
      { kind: 'overshot', counter, last: bound, step: stride },
      only,
    );
  };
  const loop: Block = [
    ...within(last, step, 'forward'),
    ...body,
    ...within(first, binary(span, '-', zero, step), 'backward'),
    { kind: 'update', span, target: counter, operator: '+=', value: step },
  ];
  const rounds: Statement = { kind: 'from', span, entry, do: [], loop, exit };
  return { kind: 'let', span, variable, operator: '<-', value: first, exit: beyond, body: [rounds] };
}
