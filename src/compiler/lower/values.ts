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
import { targetsOf } from '../../model/walk.js';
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

function findSources(
  root: Routine,
  uses: Uses,
  localArrays: ValueAnalysis['localArrays'],
): Map<Variable, Source[]> {
  const sources = new Map<Variable, Source[]>();
  const add = (variable: Variable, source: Source) => {
    if (!sources.get(variable)?.push(source)) sources.set(variable, [source]);
  };
  const change = (target: Expression, source: Source) => {
    if (target.kind === 'variable') add(target.variable, (read) => lasting(source(read)));
  };

  function note(statement: Statement): void {
    switch (statement.kind) {
      case 'update':
        if (statement.operator !== '<-' && statement.operator !== '->')
          return change(statement.target, () => anyValue);
        return change(statement.target, (read) => join(exactly(0), read(statement.value)));
      case 'scale':
      case 'negate':
      case 'read':
        return targetsOf(statement).forEach((target) => change(target, () => anyValue));
      case 'swap':
        change(statement.left, (read) => read(statement.right));
        return change(statement.right, (read) => read(statement.left));
      case 'scope':
        return statement.variables.forEach((variable) => add(variable, () => exactly(0)));
      case 'let': {
        const { variable, operator, value, exit = value } = statement;
        return add(variable, (read) => {
          const values = exit === value ? read(value) : join(read(value), read(exit));
          return operator === '-=' ? expandUnary(intervals, '-', values) : values;
        });
      }
      case 'array':
        add(statement.variable, () => [
          { low: 0, high: 0, array: localArrays.get(statement.variable)!.region },
        ]);
        return add(statement.length, (read) => read(statement.size));
      case 'borrow':
        add(statement.variable, (read) => read(statement.place));
        return change(statement.place, (read) => join(exactly(0), read(placeOf(statement.variable))));
      case 'for':
        return add(statement.variable, (read) =>
          statement.changesVariable ? anyValue : counterValues(statement, read),
        );
      case 'call': {
        const { parameters, effects, extern } = statement.routine;
        return statement.args.forEach((argument, index) => {
          const parameter = parameters[index]!;
          add(parameter, (read) => read(argument));
          if (effects.changesParameter[index])
            change(argument, (read) => (extern ? anyValue : read(placeOf(parameter))));
        });
      }
      case 'undo':
      case 'with':
      case 'if':
      case 'from':
      case 'print':
      case 'assert':
        return;
    }
  }

  for (const parameter of root.parameters) add(parameter, () => anyValue);
  for (const { statements } of uses.values()) statements.forEach(note);
  return sources;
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
  const sources = findSources(root, uses, localArrays);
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
