/**
 * Which static data some routines seem to read and change, and which words they use as addresses. It
 * chooses what to pass and to draw, and a verdict names those choices, so it may guess.
 */

import { isPlace, type Expression, type Place, type Statement } from '../model/tree.js';
import type { CheckedProgram, Routine, StaticData, Variable } from '../model/tree.js';
import { expressionsOf, forEachStatement, operandsOf, targetsOf } from '../model/walk.js';

/** A variable, or all the words of some static data. */
export type Holder = Variable | StaticData;

export interface DataFlow {
  /** What is named or reached through an address. */
  readonly used: ReadonlySet<StaticData>;
  readonly changed: ReadonlySet<StaticData>;
  readonly addresses: ReadonlySet<Holder>;
  /** The addresses that are indexed, and not only followed. */
  readonly indexed: ReadonlySet<Holder>;
  /** The data that it may point into. */
  targetsOf(holder: Holder): StaticData[];
}

export const allRoutines = ({ main, routines, tests }: CheckedProgram): Routine[] => [
  ...(main ? [main] : []),
  ...routines,
  ...tests,
];

/** The routines themselves, and all that they may call. */
export function reachedRoutines(roots: readonly Routine[]): Routine[] {
  const reached = new Set(roots);
  for (const { body } of reached) {
    forEachStatement(body, (statement) => statement.kind === 'call' && reached.add(statement.routine));
  }
  return [...reached];
}

export function reachedStatements(roots: readonly Routine[]): Statement[] {
  const statements: Statement[] = [];
  for (const { body } of reachedRoutines(roots)) forEachStatement(body, (each) => statements.push(each));
  return statements;
}

const namesData = (expression: Expression): boolean =>
  expression.kind === 'number'
    ? expression.data !== undefined
    : expression.kind === 'variable' && expression.variable.shape !== undefined;

/** A number this large is an address in free memory, and not an offset. */
const LEAST_FREE_ADDRESS = 4096;

function likelihoodOfAddress(expression: Expression): number {
  if (namesData(expression)) return 3;
  if (expression.kind !== 'number') return 1;
  return Math.abs(expression.value) >= LEAST_FREE_ADDRESS ? 2 : 0;
}

/** Of two things that are added, the one that is the address. */
const addressAmong = (left: Expression, right: Expression): Expression =>
  likelihoodOfAddress(right) > likelihoodOfAddress(left) ? right : left;

class Analysis implements DataFlow {
  readonly used = new Set<StaticData>();
  readonly changed = new Set<StaticData>();
  readonly addresses = new Set<Holder>();
  readonly indexed = new Set<Holder>();
  readonly #targets = new Map<Holder, Set<StaticData>>();

  #hasGrown = false;

  constructor({ statics }: CheckedProgram) {
    for (const data of statics) if (data.pointsTo) this.point(data, data.pointsTo.values());
  }

  settle(statements: readonly Statement[]): void {
    do {
      this.#hasGrown = false;
      for (const statement of statements) this.#visit(statement);
    } while (this.#hasGrown);
  }

  targetsOf(holder: Holder): StaticData[] {
    return [...(this.#targets.get(holder) ?? [])];
  }

  point(holder: Holder, targets: Iterable<StaticData>): void {
    const known = this.#targets.get(holder) ?? new Set();
    this.#targets.set(holder, known);
    for (const data of targets) this.#add(known, data);
  }

  #add<Item>(set: Set<Item>, item: Item): void {
    this.#hasGrown ||= !set.has(item);
    set.add(item);
  }

  #targetsOfValue(expression: Expression): StaticData[] {
    if (expression.kind === 'number') return expression.data ? [expression.data] : [];
    const targets = isPlace(expression)
      ? this.#holdersOf(expression).flatMap((holder) => this.targetsOf(holder))
      : operandsOf(expression).flatMap((operand) => this.#targetsOfValue(operand));
    return targets.length > 1 ? [...new Set(targets)] : targets;
  }

  #dataAt(place: Place): StaticData[] {
    if (place.kind === 'static') return [place.data];
    return operandsOf(place).flatMap((operand) => this.#targetsOfValue(operand));
  }

  #holdersOf(place: Place): Holder[] {
    return place.kind === 'variable' ? [place.variable] : this.#dataAt(place);
  }

  #useAsAddress(expression: Expression, isIndexed: boolean): void {
    if (isPlace(expression)) {
      for (const holder of this.#holdersOf(expression)) this.#holdAddress(holder, isIndexed);
    } else if (expression.kind === 'binary') {
      const { operator, left, right } = expression;
      if (operator === '+') this.#useAsAddress(addressAmong(left, right), true);
      else if (operator === '-' || operator === '^') this.#useAsAddress(left, true);
    } else if (expression.kind === 'conditional') {
      for (const side of [expression.then, expression.else]) this.#useAsAddress(side, isIndexed);
    } else if (expression.kind === 'guarded') this.#useAsAddress(expression.value, isIndexed);
  }

  #holdAddress(holder: Holder, isIndexed: boolean): void {
    if (isIndexed) this.#add(this.indexed, holder);
    this.#add(this.addresses, holder);
  }

  #read(expression: Expression): void {
    for (const operand of operandsOf(expression)) this.#read(operand);
    if (expression.kind === 'dereference') this.#useAsAddress(expression.address, false);
    if (expression.kind === 'element') {
      const { base, index } = expression;
      // A large index says nothing against the base.
      this.#useAsAddress(index.kind === 'number' && !index.data ? base : addressAmong(base, index), true);
    }
    if (isPlace(expression)) for (const data of this.#dataAt(expression)) this.used.add(data);
  }

  /** The holders get the value, or if `isOffset` have it added to them. */
  #assign(holders: readonly Holder[], value: Expression, isOffset = false): void {
    for (const holder of holders) {
      this.point(holder, this.#targetsOfValue(value));
      if (!isOffset && this.addresses.has(holder)) this.#useAsAddress(value, this.indexed.has(holder));
    }
  }

  /** An address that is stepped along reaches more than one word. */
  #step(holders: readonly Holder[]): void {
    for (const holder of holders) if (this.addresses.has(holder)) this.#add(this.indexed, holder);
  }

  #change(place: Place): void {
    for (const data of this.#dataAt(place)) this.changed.add(data);
  }

  #exchange(variable: Variable, place: Place): void {
    this.#assign([variable], place);
    this.#assign(this.#holdersOf(place), { kind: 'variable', variable, span: variable.span });
  }

  #visit(statement: Statement): void {
    for (const expression of expressionsOf(statement)) this.#read(expression);
    for (const place of targetsOf(statement)) this.#change(place);
    if (statement.kind === 'update') {
      const { target, operator, value } = statement;
      const isOffset = operator === '+=' || operator === '-=';
      this.#assign(this.#holdersOf(target), value, isOffset);
      if (isOffset) this.#step(this.#holdersOf(target));
    } else if (statement.kind === 'swap') {
      this.#assign(this.#holdersOf(statement.left), statement.right);
      this.#assign(this.#holdersOf(statement.right), statement.left);
    } else if (statement.kind === 'let') this.#assign([statement.variable], statement.value);
    else if (statement.kind === 'for') {
      this.#step([statement.variable]);
      this.#assign([statement.variable], statement.first);
    } else if (statement.kind === 'borrow') this.#exchange(statement.variable, statement.place);
    else if (statement.kind === 'print') {
      for (const item of statement.items) if (item.kind === 'string') this.used.add(item.data);
    } else if (statement.kind === 'call') this.#pass(statement.routine, statement.args);
  }

  #pass({ parameters, effects, extern }: Routine, args: readonly Expression[]): void {
    args.forEach((argument, index) => {
      const parameter = parameters[index]!;
      if (isPlace(argument) && effects.changesParameter[index]) {
        this.#change(argument);
        this.#exchange(parameter, argument);
      } else this.#assign([parameter], argument);
      // Assembly may do anything with an address.
      for (const data of extern ? this.#targetsOfValue(argument) : []) {
        this.used.add(data);
        this.changed.add(data);
      }
    });
  }
}

/** `passed` says which data some variables or static words point to at the start. */
export function dataFlow(
  program: CheckedProgram,
  roots: readonly Routine[],
  passed: ReadonlyMap<Holder, StaticData> = new Map(),
): DataFlow {
  const analysis = new Analysis(program);
  for (const [holder, data] of passed) analysis.point(holder, [data]);
  analysis.settle(reachedStatements(roots));
  return analysis;
}
