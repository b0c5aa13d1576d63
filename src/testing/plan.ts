/** Decides what is drawn for a subroutine: what the user asked for, and whatever else it reads. */
import type { Routine, StaticData, Variable } from '../model/tree.js';
import {
  checkArity,
  findNamed,
  findStatic,
  suggestAmong,
  toWord,
  visibleParameters,
} from '../run/arguments.js';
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
import { Inputs, only, type SlotChoice } from './inputs.js';
import { ReachedData } from './reached-data.js';
import { Supplier, type Sizing } from './supplier.js';

/** In order, or by the parameters' names. One that is left out by name is drawn. */
export type ArgumentChoices = readonly Choice[] | Readonly<Record<string, Choice>>;

export type StaticChoices = Readonly<Record<string, StaticChoice>>;

export interface PlanOptions {
  readonly args?: ArgumentChoices;
  readonly statics?: StaticChoices;
  /** Whether static data that is not named is drawn. */
  readonly drawsData: boolean;
}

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
  const isRepeat = !isStack && words.length > 1 && words.every((word) => word === words[0]);
  return {
    role: isStack ? { kind: 'stack', parameter } : { kind: 'array', parameter, dimensions },
    name,
    length: words.length,
    ...(isRepeat ? { range: toRange(words[0], name) } : { ranges: rangesOf(words.entries(), name) }),
  };
}

export class Planner {
  readonly #data: ReachedData;

  constructor(
    readonly program: Program,
    readonly routine: Routine,
    readonly options: PlanOptions,
  ) {
    this.#data = new ReachedData(program.checked, routine);
  }

  /** `alsoReached` is static data that the routine has been seen to reach. */
  plan(sizing: Sizing, alsoReached: readonly StaticData[] = []): Inputs {
    const { program, routine, options } = this;
    const choices = byParameter(routine, options.args);
    const supplier = new Supplier(routine, this.#data.inProgram, sizing);
    const names = new Map<Variable, string>();
    const slots: SlotChoice[] = [];
    for (const parameter of visibleParameters(routine)) {
      const choice = choices.get(parameter);
      if (typeof choice !== 'string') slots.push(this.#parameterSlot(parameter, choice, supplier));
      else if (parameter.shape?.kind !== 'stack') names.set(parameter, choice);
      else {
        // A static stack starts empty, so naming one says no more than leaving the argument out.
        passArgument(program.checked, routine, parameter, choice);
        slots.push(this.#parameterSlot(parameter, options.drawsData ? undefined : [], supplier));
      }
    }
    slots.push(
      ...supplier.sizes,
      ...Object.entries(options.statics ?? {}).map(([name, choice]) => this.#staticSlot(name, choice)),
    );
    const planned = options.drawsData ? this.#data.addTo(slots, names, alsoReached) : { slots, undrawn: [] };
    return new Inputs(program, routine, planned.slots, names, planned.undrawn);
  }

  #parameterSlot(
    parameter: Variable,
    choice: Exclude<Choice, string> | undefined,
    supplier: Supplier,
  ): SlotChoice {
    const { name, shape } = parameter;
    if (isList(choice)) return listSlot(parameter, choice);
    const range = choice === undefined ? EVERY_WORD : toRange(choice, name);
    if (shape?.kind === 'stack') return supplier.stack(parameter, range);
    const isAddress = choice === undefined && this.#data.inRoutine.addresses.has(parameter);
    if (shape || isAddress) return supplier.array(parameter, range);
    return { role: { kind: 'number', parameter }, name, length: 1, range };
  }

  #staticSlot(given: string, choice: StaticChoice): SlotChoice {
    const { checked } = this.program;
    const data = findStatic(checked, given);
    const { name, length } = data;
    const slot = { role: { kind: 'static', data }, name, length } as const;
    if (!isRange(choice)) return { ...slot, ranges: rangesOf(wordChoices(checked, data, choice), name) };
    if (data.kind === 'stack') throw usageError(`\`${name}\` is a stack, so it takes a list`);
    return { ...slot, range: toRange(choice, name) };
  }
}
