/**
 * Janus has no global constants, so a program sets a size with `n += 60` at the start of `main` and passes it
 * on. This finds where a number of `main` has a known value, which the optimiser can then use.
 */
import type { Block, Place, StatementOf } from '../../../../grammar/janus-syntax.js';
import type { Span } from '../../../text/source.js';
import { countBelow, isChangedWithin, type Binding } from '../check/bindings.js';
import { placesIn } from '../syntax.js';
import { evaluate, type Reader } from './evaluate.js';
import { holderOf, translateExpression, type Names } from './expressions.js';
import { compute } from './nodes.js';

const OPERATORS = { '+=': '+', '-=': '-', '^=': '^', '*=': undefined, '/=': undefined } as const;

const readKnown: Reader = (place) => (place.kind === 'static' ? place.known : undefined);

/** `statements` are those of `main` itself, each of which runs once. */
export function knownValues(statements: Block, outer: Names): NonNullable<Names['knownValue']> {
  const names = { ...outer, knownValue };
  const starts = statements.map(({ span }) => span.start);
  /** A variable's value at the start and after each of its changes, for as long as that is known. */
  const histories = new Map<Binding, number[]>();

  function historyOf(place: Place): number[] {
    const [binding, holder] = [names.bindingOf.get(place.name)!, holderOf(place, names)];
    if (!histories.has(binding))
      histories.set(binding, 'kind' in holder && holder.kind === 'word' ? [holder.words![0]!] : []);
    return histories.get(binding)!;
  }

  /** All that may run between two evaluations of a mention. An `ancilla` is evaluated again at the very end. */
  function extentAround({ start }: Span): Span {
    const { kind, span } = statements[countBelow(starts, start + 1) - 1]!;
    return kind === 'declaration' ? { ...span, end: Infinity } : span;
  }

  const valueBefore = (place: Place, { start }: Span): number | undefined =>
    historyOf(place)[countBelow(names.bindingOf.get(place.name)!.changes, start)];

  function knownValue(place: Place): number | undefined {
    const extent = extentAround(place.span);
    const value = isChangedWithin(names.bindingOf.get(place.name)!, extent)
      ? undefined
      : valueBefore(place, extent);
    if (value !== undefined) Object.assign(holderOf(place, names), { hasKnownValue: true });
    return value;
  }

  function follow({ target, operator: written, value, span }: StatementOf<'update'>): void {
    const [operator, before] = [OPERATORS[written], valueBefore(target, span)];
    if (!operator || before === undefined) return;
    if (placesIn([value]).some(({ name }) => names.bindingOf.get(name)!.role !== 'main')) return;
    const operand = evaluate(translateExpression(value, names), readKnown);
    const after =
      operand === undefined ? undefined : compute(operator, before, operand, operator !== '^' && !names.wrap);
    if (after !== undefined) historyOf(target).push(after);
  }

  for (const statement of statements)
    if (statement.kind === 'update' && names.bindingOf.get(statement.target.name)!.role === 'main')
      follow(statement);
  return knownValue;
}
