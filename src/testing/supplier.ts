/** Makes the arrays and stacks for the parameters that the user has left open. */
import type { Expression, Routine, Statement, Variable } from '../model/tree.js';
import { expressionsOf, namedWord, operandsOf, placesIn } from '../model/walk.js';
import { reachedStatements, type DataFlow } from '../run/data-flow.js';
import type { Range } from '../run/named-arguments.js';
import { stackOfDepth, type Size, type SlotChoice } from './inputs.js';
import { openingAsserts } from './precondition.js';

export interface Sizing {
  /** The words of an array whose size the routine never asks for, unless the program shows how many it has. */
  readonly room: number;
  /**
   * How the sizes that it does ask for, and the depths of stacks, may vary. With `shared` they are small, and all
   * arrays have one size, since routines mostly expect that. With `small` each has its own. A number is the most words.
   */
  readonly sizes: 'shared' | 'small' | number;
}

/** An array gets the length of one that the program passes, or one that it names, up to this many words. */
const LONGEST_COPIED = 256;

const SMALL_SIZE = 8;
const SMALL_SIDE = 3;

const product = (factors: readonly number[]) => factors.reduce((a, b) => a * b, 1);

const placesOf = (statement: Statement) => expressionsOf(statement).flatMap((part) => placesIn(part));

/** The parameters that hold one of these sizes when it has been passed on. */
function receiversOf(statements: readonly Statement[], sizes: readonly Expression[]): Set<unknown> {
  const own = new Set(sizes.flatMap((size) => namedWord(size) ?? []));
  const receivers = new Set<unknown>();
  for (let known = -1; known < receivers.size;) {
    known = receivers.size;
    for (const statement of statements) {
      if (statement.kind !== 'call') continue;
      statement.args.forEach((argument, index) => {
        const word = namedWord(argument);
        if (word && (own.has(word) || receivers.has(word)))
          receivers.add(statement.routine.parameters[index]);
      });
    }
  }
  return receivers;
}

/** Whether a size is read other than to pass it on with its array, or to find a row. */
function asksForSize(statements: readonly Statement[], dimensions: readonly Expression[]): boolean {
  const holders = receiversOf(statements, dimensions).add(namedWord(dimensions[0]!));
  const reads = (expression: Expression) =>
    placesIn(expression).some((place) => holders.has(namedWord(place)));
  return statements.some((statement) =>
    statement.kind === 'call'
      ? statement.args.some(
          (argument, index) =>
            reads(argument) && !(namedWord(argument) && statement.routine.parameters[index]!.hidden),
        )
      : expressionsOf(statement).some(reads),
  );
}

/** How long an array must be for the indices that are written as numbers. */
function wordsIndexed(statements: readonly Statement[]): number {
  const indexOf = (index: Expression): number =>
    index.kind === 'guarded' ? indexOf(index.value) : index.kind === 'number' ? index.value : 0;
  const indices = statements
    .flatMap(placesOf)
    .map((place) => (place.kind === 'element' ? indexOf(place.index) : 0));
  return indices.reduce((most, index) => (index < LONGEST_COPIED ? Math.max(most, index + 1) : most), 0);
}

/** The largest number that a size or a depth is set beside, as in `size(a) > 20`. */
function largestNamedSize(routine: Routine, statements: readonly Statement[]): number {
  const dimensions = routine.parameters.flatMap(({ shape }) =>
    shape?.kind === 'array' ? shape.dimensions : [],
  );
  const written = statements.flatMap((each) =>
    each.kind === 'assert' && each.rule?.kind === 'same-size' ? each.rule.sizes : [],
  );
  const sizes = [...dimensions, ...written];
  const holders = new Set([
    ...receiversOf(statements, sizes),
    ...sizes.flatMap((size) => namedWord(size) ?? []),
  ]);
  const isSize = (expression: Expression) => holders.has(namedWord(expression)) || stackOfDepth(expression);
  let largest = 0;
  function search(expression: Expression): void {
    const operands = operandsOf(expression);
    operands.forEach(search);
    if (!operands.some(isSize)) return;
    for (const each of operands)
      if (each.kind === 'number' && each.value <= LONGEST_COPIED) largest = Math.max(largest, each.value);
  }
  statements.flatMap(expressionsOf).forEach(search);
  return largest;
}

/** Whether the precondition speaks of more than one size, and so says itself how they go together. */
function relatesSizes(routine: Routine): boolean {
  const mentioned = new Set(openingAsserts(routine).flatMap(placesOf).map(namedWord));
  return routine.parameters.filter((parameter) => parameter.hidden && mentioned.has(parameter)).length > 1;
}

export class Supplier {
  /** The sizes that the arrays so far have left open. */
  readonly sizes: (SlotChoice & { readonly role: Size })[] = [];
  readonly #statements: readonly Statement[];
  readonly #namedSize: number;
  readonly #sharesSize: boolean;

  constructor(
    routine: Routine,
    readonly flow: DataFlow,
    readonly sizing: Sizing,
  ) {
    this.#statements = reachedStatements([routine]);
    this.#namedSize = largestNamedSize(routine, this.#statements);
    this.#sharesSize = sizing.sizes === 'shared' && !relatesSizes(routine);
  }

  #largest(rank: number): number {
    const rootOf = (words: number) => Math.round(words ** (1 / rank));
    if (typeof this.sizing.sizes === 'number') return rootOf(this.sizing.sizes);
    const named = Math.min(this.#namedSize, rootOf(LONGEST_COPIED)) + 1;
    return Math.max(rank > 1 ? SMALL_SIDE : SMALL_SIZE, named);
  }

  stack(parameter: Variable, range: Range): SlotChoice {
    const [{ name }, max] = [parameter, this.#largest(1)];
    const ranges = new Map([[0, { min: 0, max }]]);
    return { role: { kind: 'stack', parameter }, name, length: 1 + max, range, ranges, supplied: 'open' };
  }

  array(parameter: Variable, range: Range): SlotChoice {
    const { name, shape } = parameter;
    const declared = shape?.kind === 'array' ? shape.dimensions : [];
    const open = declared.filter(({ kind }) => kind !== 'number');
    const isAsked = open.length > 0 && asksForSize(this.#statements, open);
    const { dimensions, length, supplied } = isAsked
      ? this.#openSizes(declared)
      : this.#fixedSizes(parameter, declared);
    return { role: { kind: 'array', parameter, dimensions }, name, length, range, supplied };
  }

  #openSize(name: string, max: number): Size {
    const shared = this.#sharesSize ? this.sizes.pop() : undefined;
    const range = { min: 1, max: Math.min(max, shared?.range!.max ?? max) };
    this.sizes.push({ role: { kind: 'size' }, name, length: 1, ...shared, range });
    return this.sizes.at(-1)!.role;
  }

  #openSizes(declared: readonly Expression[]) {
    const max = this.#largest(declared.length);
    const dimensions = declared.map((size) =>
      size.kind === 'number' ? size.value : this.#openSize(namedWord(size)!.name, max),
    );
    const length = product(dimensions.map((size) => (typeof size === 'number' ? size : max)));
    return { dimensions, length, supplied: 'open' as const };
  }

  #fixedSizes(parameter: Variable, declared: readonly Expression[]) {
    const rank = Math.max(1, declared.length);
    const usual = this.flow
      .targetsOf(parameter)
      .map(({ dimensions, length }) => dimensions ?? [length])
      .find((each) => each.length === rank && product(each) <= LONGEST_COPIED);
    const known = Array.from({ length: rank }, (_, index) => {
      const written = declared[index];
      return written?.kind === 'number' ? written.value : usual?.[index];
    });
    const { room } = this.sizing;
    const isIndexed = declared.length > 0 || this.flow.indexed.has(parameter);
    const guess =
      rank > 1
        ? Math.ceil(room ** (1 / rank))
        : isIndexed
          ? Math.max(room, wordsIndexed(this.#statements))
          : 1;
    const dimensions = known.map((size) => size ?? guess);
    const isDeclared = declared.length > 0 && declared.every(({ kind }) => kind === 'number');
    const supplied = isDeclared
      ? undefined
      : isIndexed && known.includes(undefined)
        ? ('guessed' as const)
        : ('known' as const);
    return { dimensions, length: product(dimensions), supplied };
  }
}
