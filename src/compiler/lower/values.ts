/**
 * The values that each variable may have, whatever the order of the statements and whichever way they run,
 * as long as no check fails. A word of memory may be anything. Only the variables asked about are solved.
 */
import { arrayNear } from '../../model/layout.js';
import { expand, expandUnary } from '../../model/operators.js';
import type {
  Expression,
  Place,
  Routine,
  Statement,
  StatementOf,
  StaticData,
  Variable,
} from '../../model/tree.js';
import type { LocalArray } from '../ir/regions.js';
import {
  anyValue,
  exactly,
  hull,
  intervals,
  isAnyWord,
  join,
  type Interval,
  type Values,
} from './intervals.js';
import { placesChanged, type Uses } from './uses.js';

type Read = (expression: Expression) => Values;

/** One way in which a variable gets a value. */
type Source = (read: Read) => Values;

/** A variable that grows more often than this, as a counter passed down a recursion does, may be anything. */
const MAX_GROWTHS = 30;

export interface ValueAnalysis {
  readonly valuesOf: Read;
  /** The least and the greatest value that its register may ever hold, if that tells anything. */
  readonly rangeOf: (variable: Variable) => readonly [number, number] | undefined;
  /** The region and the length of a local array. */
  readonly localArrays: ReadonlyMap<Variable, { readonly region: LocalArray; readonly length: Variable }>;
}

const placeOf = (variable: Variable): Place => ({ kind: 'variable', variable, span: variable.span });

/** Once a variable is changed it may outlive a local array, so only one that is never changed can point to one. */
const lasting = (values: Values): Values => (values.some(({ array }) => array) ? anyValue : values);

function counterValues({ first, limit, step, inclusive }: StatementOf<'for'>, read: Read): Values {
  const [firsts, limits, steps] = [read(first), read(limit), step ? read(step) : exactly(1)];
  if (firsts.length === 0 || limits.length === 0 || steps.length === 0) return [];
  const [from, to, by] = [firsts.reduce(hull), limits.reduce(hull), steps.reduce(hull)];
  if (from.array !== to.array) return anyValue;
  if (by.array || (by.low <= 0 && by.high >= 0)) return [hull(from, to)];
  const [low, high] = by.low > 0 ? [from.low, to.high - Number(!inclusive)] : [to.low, from.high];
  return [{ low, high: Math.max(low, high), array: from.array }];
}

type Assignment = readonly [Variable, Source];

const changing = (target: Expression, source: Source): Assignment[] =>
  target.kind === 'variable' ? [[target.variable, (read) => lasting(source(read))]] : [];

/** How a statement, run either way, gives values to variables. */
function assignmentsOf(statement: Statement, localArrays: ValueAnalysis['localArrays']): Assignment[] {
  switch (statement.kind) {
    case 'update': {
      const { target, operator, value } = statement;
      const isCopy = operator === '<-' || operator === '->';
      return changing(target, (read) => (isCopy ? join(exactly(0), read(value)) : anyValue));
    }
    case 'scale':
    case 'negate':
    case 'read':
      return changing(statement.target, () => anyValue);
    case 'swap': {
      const { left, right } = statement;
      return [...changing(left, (read) => read(right)), ...changing(right, (read) => read(left))];
    }
    case 'scope':
      return statement.variables.map((variable) => [variable, () => exactly(0)]);
    case 'let': {
      const { variable, operator, value, exit } = statement;
      const signed = (values: Values) => (operator === '-=' ? expandUnary(intervals, '-', values) : values);
      return [[variable, (read) => signed(join(read(value), exit ? read(exit) : []))]];
    }
    case 'array': {
      const { variable, length, size } = statement;
      return [
        [variable, () => [{ low: 0, high: 0, array: localArrays.get(variable)!.region }]],
        [length, (read) => read(size)],
      ];
    }
    case 'borrow': {
      const { variable, place } = statement;
      return [
        [variable, (read) => read(place)],
        ...changing(place, (read) => join(exactly(0), read(placeOf(variable)))),
      ];
    }
    case 'for':
      return [
        [
          statement.variable,
          (read) => (statement.changesVariable ? anyValue : counterValues(statement, read)),
        ],
      ];
    case 'call': {
      const { parameters, effects, extern } = statement.routine;
      return statement.args.flatMap((argument, index): Assignment[] => {
        const parameter = parameters[index]!;
        const result: Source = (read) => (extern ? anyValue : read(placeOf(parameter)));
        return [
          [parameter, (read) => read(argument)],
          ...(effects.changesParameter[index] ? changing(argument, result) : []),
        ];
      });
    }
    case 'undo':
    case 'with':
    case 'if':
    case 'from':
    case 'print':
    case 'assert':
      return [];
  }
}

const isStride = (step: Expression): boolean =>
  step.kind === 'number' && step.value !== 0 && step.value !== -(2 ** 31);

/** The variables whose registers are 0 for a moment within a statement, whatever their values are. */
function emptiedBy(statement: Statement): Variable[] {
  const changed = placesChanged(statement).flatMap((place) =>
    place.kind === 'variable' ? [place.variable] : [],
  );
  const startsEmpty =
    statement.kind === 'borrow' ||
    (statement.kind === 'let' && statement.exit !== undefined) ||
    (statement.kind === 'for' && statement.step !== undefined && !isStride(statement.step));
  return startsEmpty ? [...changed, statement.variable] : changed;
}

export function analyseValues(root: Routine, uses: Uses, statics: readonly StaticData[]): ValueAnalysis {
  const localArrays = new Map<Variable, { region: LocalArray; length: Variable }>();
  const statements = [...uses.values()].flatMap((use) => use.statements);
  for (const statement of statements) {
    if (statement.kind !== 'array') continue;
    const { variable, length } = statement;
    localArrays.set(variable, { region: { kind: 'local', variable }, length });
  }
  const sources = new Map<Variable, Source[]>(
    root.parameters.map((parameter) => [parameter, [() => anyValue]]),
  );
  for (const [variable, source] of statements.flatMap((statement) => assignmentsOf(statement, localArrays))) {
    if (!sources.get(variable)?.push(source)) sources.set(variable, [source]);
  }
  const solved = new Map<
    Variable,
    { values: Values; growths: number; readonly readers: Map<Source, Variable> }
  >();
  const waiting = new Map<Source, Variable>();

  function entryOf(variable: Variable) {
    if (!solved.has(variable)) {
      solved.set(variable, { values: [], growths: 0, readers: new Map() });
      for (const source of sources.get(variable) ?? [() => anyValue]) waiting.set(source, variable);
    }
    return solved.get(variable)!;
  }

  /** Any word of the array that an interval points into. */
  function wholeArray({ low, high, array }: Interval): Values {
    if (array) return [{ low: 0, high: 2 ** 30, array }];
    const data = arrayNear(statics, low);
    if (!data || data !== arrayNear(statics, high)) return anyValue;
    return [{ low: data.address, high: data.address + data.length - 1 }];
  }

  function evaluate(expression: Expression, variable: (variable: Variable) => Values, read: Read): Values {
    switch (expression.kind) {
      case 'number':
        return exactly(expression.value | 0);
      case 'variable':
        return variable(expression.variable);
      case 'static':
        return expression.known === undefined ? anyValue : exactly(expression.known);
      case 'dereference':
      case 'element':
        return anyValue;
      case 'unary':
        return expandUnary(intervals, expression.operator, read(expression.operand));
      case 'binary':
        if (expression.inBounds) return join([], read(expression.left).flatMap(wholeArray));
        return expand(intervals, expression.operator, read(expression.left), read(expression.right));
      case 'conditional':
        return join(read(expression.then), read(expression.else));
      case 'guarded':
        return read(expression.value);
    }
  }

  function solve(): void {
    for (const [source, variable] of waiting) {
      waiting.delete(source);
      const entry = entryOf(variable);
      if (entry.values === anyValue) continue;
      const follow = (other: Variable) => {
        entryOf(other).readers.set(source, variable);
        return entryOf(other).values;
      };
      const read: Read = (expression) => evaluate(expression, follow, read);
      const values = join(entry.values, source(read));
      if (values === entry.values) continue;
      entry.values = ++entry.growths > MAX_GROWTHS ? anyValue : values;
      for (const [reader, owner] of entry.readers) waiting.set(reader, owner);
    }
  }

  function final(variable: Variable): Values {
    const entry = entryOf(variable);
    solve();
    return entry.values;
  }

  const known = new Map<Expression, Values>();
  function valuesOf(expression: Expression): Values {
    if (!known.has(expression)) known.set(expression, evaluate(expression, final, valuesOf));
    return known.get(expression)!;
  }

  const passesZero = new Set(statements.flatMap(emptiedBy));
  function rangeOf(variable: Variable): readonly [number, number] | undefined {
    const values = final(variable);
    if (values.length === 0 || values.some(({ array }) => array)) return undefined;
    const all = join(values, passesZero.has(variable) ? exactly(0) : []).reduce(hull);
    return isAnyWord(all) ? undefined : [all.low, all.high];
  }
  return { valuesOf, rangeOf, localArrays };
}
