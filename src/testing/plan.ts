/** Decides what is drawn for a subroutine: what the user asked for, and whatever else it reads. */
import type { CheckedProgram, Expression, Routine, Statement, StaticData, Variable } from '../model/tree.js';
import { expressionsOf, namedWord, placesIn } from '../model/walk.js';
import {
  checkArity,
  findNamed,
  findStatic,
  suggestAmong,
  toWord,
  visibleParameters,
} from '../run/arguments.js';
import { allRoutines, dataFlow, reachedStatements, type DataFlow, type Holder } from '../run/data-flow.js';
import {
  EVERY_WORD,
  isList,
  isRange,
  type Choice,
  type Range,
  type StaticChoice,
} from '../run/named-arguments.js';
import { dimensionsOf, passArgument, wrongShape } from '../run/passing.js';
import type { Program } from '../run/program.js';
import { stackWords, wordChoices } from '../run/statics.js';
import { usageError } from '../text/usage-error.js';
import { Inputs, only, type SlotChoice, type Undrawn } from './inputs.js';

/** In order, or by the parameters' names. One that is left out by name is drawn. */
export type ArgumentChoices = readonly Choice[] | Readonly<Record<string, Choice>>;

export type StaticChoices = Readonly<Record<string, StaticChoice>>;

export interface PlanOptions {
  readonly args?: ArgumentChoices;
  readonly statics?: StaticChoices;
  /** Whether static data that is not named is drawn. */
  readonly drawsData: boolean;
  /** The most words in an array, or items on a stack, whose size is left open. */
  readonly largest: number;
}

/** An array whose length is left open gets that of one that the program passes, up to this many words. */
const LONGEST_SUPPLIED = 256;
const LARGEST_MATRIX = 3;

function byParameter(routine: Routine, choices: ArgumentChoices = {}): Map<Variable, Choice> {
  const parameters = visibleParameters(routine);
  if (isList(choices)) {
    checkArity(routine, choices.length);
    return new Map(parameters.map((parameter, index) => [parameter, choices[index]!]));
  }
  return new Map(
    Object.entries(choices).map(([name, choice]) => {
      const parameter = findNamed(parameters, name);
      if (parameter) return [parameter, choice];
      throw usageError(`\`${routine.name}\` has no parameter \`${name}\``, suggestAmong(parameters, name));
    }),
  );
}

const hasRange = (choice: unknown): boolean =>
  isRange(choice) || (typeof choice === 'object' && Object.values(choice ?? {}).some(hasRange));

/** Whether the user has said what every argument is, and asked for no range of static data. */
export function fixesEverything(routine: Routine, args?: ArgumentChoices, statics?: StaticChoices): boolean {
  const isComplete =
    args !== undefined && byParameter(routine, args).size === visibleParameters(routine).length;
  return isComplete && !hasRange(args) && !hasRange(statics);
}

function toRange(choice: unknown, name: string): Range {
  if (!isRange(choice)) return only(toWord(choice, `\`${name}\``));
  const { min, max } = choice;
  if ([min, max].every((end) => Number.isInteger(end) && end === (end | 0)) && min <= max) return choice;
  throw usageError(
    `\`${name}\` cannot be drawn from ${min}..${max}`,
    `a range goes upward, within ${EVERY_WORD.min}..${EVERY_WORD.max}`,
  );
}

const rangesOf = (entries: Iterable<[number, unknown]>, name: string) =>
  new Map(Array.from(entries, ([index, choice]) => [index, toRange(choice, name)]));

function listSlot(parameter: Variable, list: readonly Choice[]): SlotChoice {
  const { name, shape } = parameter;
  const dimensions = dimensionsOf(list, name);
  const items = (list as unknown[]).flat(Infinity);
  const isStack = shape?.kind === 'stack';
  if (isStack && dimensions.length > 1) throw wrongShape(parameter, 'a list of lists');
  const words = isStack ? stackWords(items) : items;
  return {
    role: isStack
      ? { kind: 'stack', parameter }
      : { kind: 'array', parameter, rank: dimensions.length, dimensions },
    name,
    length: words.length,
    ranges: rangesOf(words.entries(), name),
  };
}

const placesOf = (statement: Statement) => expressionsOf(statement).flatMap((part) => placesIn(part));

/** Whether one of these variables is read other than to pass it on, there or in a routine that it is passed to. */
function asksFor(statements: readonly Statement[], sizes: readonly Expression[]): boolean {
  const variables = new Set(sizes.flatMap((size) => namedWord(size) ?? []));
  const isSize = (expression: Expression) => variables.has(namedWord(expression)!);
  for (const statement of statements) {
    if (statement.kind !== 'call') {
      if (placesOf(statement).some(isSize)) return true;
      continue;
    }
    const receivers = statement.routine.parameters.filter((_, index) => isSize(statement.args[index]!));
    if (receivers.some(({ hidden }) => !hidden)) return true;
    for (const parameter of receivers) variables.add(parameter);
  }
  return false;
}

/** How long an array must be for the indices that are written as numbers. */
function wordsIndexed(statements: readonly Statement[]): number {
  const indexOf = (index: Expression): number =>
    index.kind === 'guarded' ? indexOf(index.value) : index.kind === 'number' ? index.value : 0;
  const indices = statements
    .flatMap(placesOf)
    .map((place) => (place.kind === 'element' ? indexOf(place.index) : 0));
  return indices.reduce((most, index) => (index < LONGEST_SUPPLIED ? Math.max(most, index + 1) : most), 0);
}

class Planner {
  readonly #checked: CheckedProgram;
  readonly #everyRoutine: readonly Routine[];
  /** How the program uses its data, whatever is passed here. */
  readonly #program: DataFlow;

  constructor(
    readonly program: Program,
    readonly routine: Routine,
    readonly options: PlanOptions,
  ) {
    this.#checked = program.checked;
    this.#everyRoutine = [...allRoutines(program.checked), routine];
    this.#program = dataFlow(program.checked, this.#everyRoutine);
  }

  plan(): Inputs {
    const { program, routine, options } = this;
    const choices = byParameter(routine, options.args);
    const names = new Map<Variable, string>();
    const slots: SlotChoice[] = [];
    for (const parameter of visibleParameters(routine)) {
      const choice = choices.get(parameter);
      const isStack = typeof choice === 'string' && parameter.shape?.kind === 'stack';
      // A static stack starts empty, so naming one says no more than leaving the argument out.
      if (isStack) passArgument(this.#checked, routine, parameter, choice);
      if (isStack) slots.push(this.#parameterSlot(parameter, options.drawsData ? undefined : []));
      else if (typeof choice === 'string') names.set(parameter, choice);
      else slots.push(this.#parameterSlot(parameter, choice));
    }
    const ranks = slots.flatMap(({ role }) => (role.kind === 'array' && !role.dimensions ? [role.rank] : []));
    if (ranks.length > 0) {
      const max = Math.max(...ranks) > 1 ? LARGEST_MATRIX : options.largest;
      slots.push({ role: { kind: 'size' }, name: 'size', length: 1, range: { min: 1, max } });
    }

    const given = Object.entries(options.statics ?? {}).map(([name, choice]) =>
      this.#staticSlot(name, choice),
    );
    const { drawn, undrawn } = options.drawsData
      ? this.#reachedData(names, slots, given)
      : { drawn: [], undrawn: [] };
    return new Inputs(program, routine, [...slots, ...given, ...drawn], names, undrawn);
  }

  #parameterSlot(parameter: Variable, choice: Exclude<Choice, string> | undefined): SlotChoice {
    const { name, shape } = parameter;
    if (isList(choice)) return listSlot(parameter, choice);
    const range = choice === undefined ? EVERY_WORD : toRange(choice, name);
    const isAddress = choice === undefined && this.#program.addresses.has(parameter);
    if (!shape && !isAddress) return { role: { kind: 'number', parameter }, name, length: 1, range };
    const { largest } = this.options;
    if (shape?.kind === 'stack') {
      const ranges = new Map([[0, { min: 0, max: largest }]]);
      return {
        role: { kind: 'stack', parameter },
        name,
        length: 1 + largest,
        range,
        ranges,
        isSupplied: true,
      };
    }
    const rank = shape?.dimensions.length ?? 1;
    const dimensions = this.#dimensionsFor(parameter, rank);
    const length = dimensions?.reduce((a, b) => a * b, 1) ?? (rank > 1 ? LARGEST_MATRIX ** rank : largest);
    return { role: { kind: 'array', parameter, rank, dimensions }, name, length, range, isSupplied: true };
  }

  /** Undefined if the routine asks for the size, and so should take any. */
  #dimensionsFor(parameter: Variable, rank: number): readonly number[] | undefined {
    const declared = parameter.shape?.kind === 'array' ? parameter.shape.dimensions : [];
    const statements = reachedStatements([this.routine]);
    if (declared.every(({ kind }) => kind === 'variable') && asksFor(statements, declared.slice(0, 1)))
      return undefined;

    const passed = this.#program.targetsOf(parameter).map(({ dimensions, length }) => dimensions ?? [length]);
    const usual = passed.find(
      (each) => each.length === rank && each.reduce((a, b) => a * b) <= LONGEST_SUPPLIED,
    );
    const isIndexed = parameter.shape !== undefined || this.#program.indexed.has(parameter);
    const least = passed.length > 0 ? 4 * this.options.largest : this.options.largest;
    const size = rank > 1 ? LARGEST_MATRIX : isIndexed ? Math.max(least, wordsIndexed(statements)) : 1;
    return Array.from({ length: rank }, (_, index) => {
      const written = declared[index];
      return written?.kind === 'number' ? written.value : (usual?.[index] ?? size);
    });
  }

  #staticSlot(given: string, choice: StaticChoice): SlotChoice {
    const data = findStatic(this.#checked, given);
    const { name, length } = data;
    const slot = { role: { kind: 'static', data }, name, length } as const;
    if (isRange(choice) && data.kind === 'stack')
      throw usageError(`\`${name}\` is a stack, so it takes a list`);
    if (isRange(choice)) return { ...slot, range: toRange(choice, name) };
    return { ...slot, ranges: rangesOf(wordChoices(this.#checked, data, choice), name) };
  }

  /** The static data that the routine reaches and that the user has not named. */
  #reachedData(names: ReadonlyMap<Variable, string>, slots: SlotChoice[], given: readonly SlotChoice[]) {
    const passed = new Map<Holder, StaticData>();
    const byReference = new Map<StaticData, Variable>();
    for (const [parameter, name] of names) {
      const argument = passArgument(this.#checked, this.routine, parameter, name);
      if (argument.kind === 'address') passed.set(parameter, argument.data);
      if (argument.kind === 'word') byReference.set(argument.data, parameter);
    }
    const standIns = new Map<number, StaticData>();
    for (const [index, { role, name, length, isSupplied }] of slots.entries()) {
      if (role.kind !== 'array' || !isSupplied) continue;
      standIns.set(index, { kind: 'array', name, length, address: 0, span: role.parameter.span });
      passed.set(role.parameter, standIns.get(index)!);
    }
    const here = dataFlow(this.#checked, [this.routine], passed);
    const anywhere = dataFlow(this.#checked, this.#everyRoutine, passed);
    const undrawn: Undrawn[] = [];
    for (const [index, standIn] of standIns) {
      if (!here.addresses.has(standIn)) continue;
      slots[index] = { ...slots[index]!, range: only(0) };
      undrawn.push({ name: standIn.name, reason: 'address' });
    }

    const named = new Set(given.map(({ role }) => role.kind === 'static' && role.data));
    const isPassed = (data: StaticData) => byReference.has(data) || [...passed.values()].includes(data);
    // Zeros are room for an input, and an array that the program never uses stands for any array.
    const isTable = (data: StaticData) =>
      !anywhere.changed.has(data) &&
      data.words?.some((word) => word !== 0) &&
      this.#program.used.has(data) &&
      !byReference.has(data);
    const drawn: SlotChoice[] = [];
    for (const data of this.#checked.statics) {
      if (named.has(data) || data.hidden || data.kind === 'stack' || !(here.used.has(data) || isPassed(data)))
        continue;
      const { name, length } = data;
      if (anywhere.addresses.has(data) || anywhere.addresses.has(byReference.get(data)!))
        undrawn.push({ name, reason: 'address' });
      else if (isTable(data)) undrawn.push({ name, reason: 'unchanged' });
      else drawn.push({ role: { kind: 'static', data }, name, length, range: EVERY_WORD });
    }
    return { drawn, undrawn };
  }
}

export function planInputs(program: Program, routine: Routine, options: PlanOptions): Inputs {
  return new Planner(program, routine, options).plan();
}
