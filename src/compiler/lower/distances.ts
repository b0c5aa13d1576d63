/** Proves that two addresses differ from what the locals in them stand for, as `i` and `i + half` do. */
import type { Expression, Variable } from '../../model/tree.js';
import { variablesOf } from '../../model/walk.js';
import { isNowhere } from '../ir/regions.js';
import { same, visitTerm } from '../ir/terms.js';
import type { Term } from '../ir/types.js';
import { lowerExpression, type Names } from './expressions.js';
import { anyValue, exactly, hull, intervals, type Interval, type Values } from './intervals.js';
import type { Pointers } from './pointers.js';
import { placesChanged, type Uses } from './uses.js';

/** A variable is `base` plus some number in `extra`, all through its life. */
interface Definition {
  readonly base: Term;
  readonly extra: Interval;
}

/** Each term with its factor, and what is added to them. */
interface Sum {
  readonly parts: [Term, number][];
  low: number;
  high: number;
}

/** Keeps the work for one pair of addresses small. */
const MAX_PARTS = 24;

function valuesOfTerm(term: Term): Values {
  if (term.kind === 'constant') return exactly(term.value);
  if (term.kind === 'local' && term.local.range)
    return [{ low: term.local.range[0], high: term.local.range[1] }];
  if (term.kind !== 'binary' || term.operator === 'guards') return anyValue;
  return intervals.apply(term.operator, valuesOfTerm(term.left), valuesOfTerm(term.right));
}

const spanOf = (term: Term): Interval => valuesOfTerm(term).reduce(hull);

/** `names` must give variables no addresses, so that a term reads memory only where the program does. */
export function analyseDistances(
  uses: Uses,
  pointers: Pointers,
  names: Names,
): (a: Term, b: Term) => boolean {
  const statements = [...uses.values()].flatMap((use) => use.statements);
  const makers = new Map(
    statements.flatMap((statement) => variablesOf(statement).map((variable) => [variable, statement])),
  );
  const changed = new Set(
    statements.flatMap(placesChanged).map((place) => place.kind === 'variable' && place.variable),
  );

  // A parameter that is a word of memory may change by another name.
  const isFixed = (variable: Variable) =>
    !changed.has(variable) && isNowhere(pointers.homeOf({ kind: 'variable', variable, span: variable.span }));

  function fixedTerm(expression: Expression): Term | undefined {
    const term = lowerExpression(expression, names);
    let holds = term.size <= MAX_PARTS;
    if (holds)
      visitTerm(
        term,
        (part) => (holds &&= part.kind === 'local' ? isFixed(part.local.source!) : part.kind !== 'load'),
      );
    return holds ? term : undefined;
  }

  function definitionOf(variable: Variable, counter: Interval): Definition | undefined {
    const maker = isFixed(variable) ? makers.get(variable) : undefined;
    if (maker?.kind === 'let' && maker.operator !== '-=' && !maker.exit) {
      const base = fixedTerm(maker.value);
      return base && { base, extra: { low: 0, high: 0 } };
    }
    if (maker?.kind !== 'for' || (maker.step && maker.step.kind !== 'number')) return undefined;
    const base = fixedTerm(maker.first);
    if (!base || base.kind === 'constant') return undefined;
    const { low, high } = spanOf(base);
    const isUp = !maker.step || maker.step.value > 0;
    return {
      base,
      extra: isUp ? { low: 0, high: counter.high - low } : { low: counter.low - high, high: 0 },
    };
  }

  function add(sum: Sum, term: Term, factor: number): void {
    if (
      term.kind === 'binary' &&
      (term.operator === '+' || term.operator === '-') &&
      term.size <= MAX_PARTS
    ) {
      add(sum, term.left, factor);
      return add(sum, term.right, term.operator === '+' ? factor : -factor);
    }
    const part = sum.parts.find(([other]) => same(term, other));
    if (part) part[1] += factor;
    else sum.parts.push([term, factor]);
  }

  function widen(sum: Pick<Sum, 'low' | 'high'>, { low, high }: Interval, factor: number): void {
    sum.low += Math.min(low * factor, high * factor);
    sum.high += Math.max(low * factor, high * factor);
  }

  /** Addresses wrap, so the sum must be no multiple of 2^32. */
  function isNeverZero({ parts, low, high }: Sum): boolean {
    const total = { low, high };
    for (const [term, factor] of parts) if (factor !== 0) widen(total, spanOf(term), factor);
    return Math.ceil(total.low / 2 ** 32) > Math.floor(total.high / 2 ** 32);
  }

  return (a, b) => {
    const sum: Sum = { parts: [], low: 0, high: 0 };
    add(sum, a, 1);
    add(sum, b, -1);
    // The innermost local goes first, since its definition may cancel an outer one.
    for (let round = 0; round < MAX_PARTS && !isNeverZero(sum); round++) {
      const [next] = sum.parts
        .flatMap((part) => {
          const [term, factor] = part;
          const variable = term.kind === 'local' && factor !== 0 ? term.local.source : undefined;
          const definition = variable && definitionOf(variable, spanOf(term));
          return definition ? [{ part, definition, start: variable.span.start }] : [];
        })
        .sort((x, y) => y.start - x.start);
      if (!next) return false;
      const [, factor] = next.part;
      next.part[1] = 0;
      widen(sum, next.definition.extra, factor);
      add(sum, next.definition.base, factor);
    }
    return isNeverZero(sum);
  };
}
