/** Arguments and static data as they are typed: `5`, `table`, `0..20`, `3,1,2`, `[0..9]*16`, `table[4]=1`. */
import type { CheckedProgram, Routine, StaticData, Variable } from '../model/tree.js';
import { counted } from '../text/counted.js';
import { CompileError } from '../text/diagnostic.js';
import { parseInteger } from '../text/integer.js';
import { didYouMean } from '../text/suggest.js';
import { usageError } from '../text/usage-error.js';
import { findNamed, findSubroutine, suggestAmong, visibleParameters, visibleStatics } from './arguments.js';
import type { Argument } from './arguments.js';
import type { Statics } from './statics.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

export const EVERY_WORD: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** An argument in which any number may be a range to draw from. */
export type Choice = number | string | Range | readonly Choice[];

/** The same for static data. A range holds for each word; an object without `min` gives words by index. */
export type StaticChoice = Choice | ArrayLike<number> | Readonly<Record<number, number | Range>>;

export const isRange = (choice: unknown): choice is Range =>
  typeof choice === 'object' && choice !== null && 'min' in choice && 'max' in choice;

export const isList = (choice: unknown): choice is readonly Choice[] => Array.isArray(choice);

const MAX_LIST_WORDS = 1 << 20;
const MAX_LIST_DEPTH = 16;

function constantValue(program: CheckedProgram, text: string): number | undefined {
  try {
    const expression = program.language.analyseExpression(text, program, []);
    return expression.kind === 'number' ? expression.value : undefined;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

function parseAtom(program: CheckedProgram, text: string): Choice {
  const statics = visibleStatics(program);
  if (findNamed(statics, text)) return text;
  if (text === 'nil' && !program.constants.has(text)) return [];
  const value = parseInteger(text) ?? constantValue(program, text);
  if (value !== undefined) return value;
  if (text === 'any') return EVERY_WORD;
  throw usageError(
    `the argument \`${text}\` is neither a number that fits in a word nor a static array`,
    didYouMean(text, [...statics.map(({ name }) => name), ...program.constants.keys()]),
  );
}

/** The items of a list, split at the commas that are outside all brackets. */
function itemsOf(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const part of text.match(/#\\.|./gsu) ?? []) {
    if (part === ',' && depth === 0) items.push('');
    else items[items.length - 1] += part;
    depth += Number('[{('.includes(part)) - Number(']})'.includes(part));
  }
  return items.map((item) => item.trim());
}

const wordsIn = (choice: Choice): number =>
  isList(choice) ? choice.reduce((sum: number, item) => sum + wordsIn(item), 0) : 1;

export function parseChoice(program: CheckedProgram, text: string, depth = 0): Choice {
  const unreadable = (why: string) => usageError(`cannot read the argument \`${text}\``, why);
  if (depth > MAX_LIST_DEPTH) throw unreadable('its lists are nested too deeply');
  const parseAll = (items: string[]) => items.map((item) => parseChoice(program, item, depth + 1));
  const items = itemsOf(text.replace(/^\s*<(?=.*\])/s, '['));
  if (items.includes('')) throw unreadable('write a number, a name, or a list such as `3,1,2`');
  if (items.length > 1) return parseAll(items);

  const [, inner, times = '1'] = /^[[{](.*)[\]}](?:\s*\*\s*(\d+))?$/s.exec(items[0]!) ?? [];
  if (inner !== undefined) {
    const once = inner.trim() === '' ? [] : parseAll(itemsOf(inner));
    if (Math.max(1, wordsIn(once)) * Number(times) > MAX_LIST_WORDS)
      throw unreadable(`a list holds at most ${MAX_LIST_WORDS} words`);
    return Array.from({ length: once.length * Number(times) }, (_, index) => once[index % once.length]!);
  }
  const ends = /^(.+?)\s*\.\.\s*(.+)$/s.exec(items[0]!)?.slice(1);
  if (!ends) return parseAtom(program, items[0]!);
  const [min, max] = ends.map((end) => parseAtom(program, end));
  if (typeof min !== 'number' || typeof max !== 'number') throw unreadable('write a range as `0..20`');
  if (min > max)
    throw unreadable(
      `a range goes upward, within ${EVERY_WORD.min}..${EVERY_WORD.max}; \`any\` is every word`,
    );
  return { min, max };
}

function refuseRanges(choice: unknown, name: string): void {
  if (isRange(choice) && choice.min !== choice.max) {
    throw usageError(`\`${name}\` needs one value here, not a range`, 'only `verify` draws from ranges');
  }
  if (typeof choice === 'object') for (const item of Object.values(choice ?? {})) refuseRanges(item, name);
}

/** Reads one argument as typed: an integer, a fraction, a constant, the name of static data, or a list. */
export function parseArgument(program: CheckedProgram, text: string): Argument {
  return toArgument(parseChoice(program, text), text);
}

function toArgument(choice: Choice, name: string): Argument {
  refuseRanges(choice, name);
  if (isList(choice)) return choice.map((item) => toArgument(item, name)) as Argument;
  return isRange(choice) ? choice.min : choice;
}

export interface NamedChoices {
  /** By the names as they are defined. */
  readonly args: Map<string, Choice>;
  readonly statics: Map<string, StaticChoice>;
}

/** A name is first a parameter's. Given again, it is that of the static data of that name, or else of what was passed. */
function namedBy(
  program: CheckedProgram,
  routine: Routine | undefined,
  name: string,
  isIndexed: boolean,
  args: NamedChoices['args'],
) {
  const parameters = routine ? visibleParameters(routine) : [];
  const parameter = findNamed(parameters, name);
  const passed = parameter && args.get(parameter.name);
  if (parameter && (passed === undefined || (isIndexed && isList(passed)))) return parameter;
  const statics = visibleStatics(program);
  const found =
    findNamed(statics, name) ?? (typeof passed === 'string' ? findNamed(statics, passed) : parameter);
  if (found) return found;
  const subject = routine ? `\`${routine.name}\` has no parameter \`${name}\`, and there` : 'there';
  throw usageError(
    `${subject} is no static data ${routine ? 'of that name' : `\`${name}\``}`,
    suggestAmong([...parameters, ...visibleStatics(program)], name),
  );
}

const isStatic = (item: Variable | StaticData): item is StaticData => 'address' in item;

function withItem(list: Choice | undefined, name: string, index: number, item: Choice): Choice {
  if (!isList(list))
    throw usageError(`\`${name}\` has not been given an array`, `give it a list first: \`${name}=3,1,2\``);
  if (index >= list.length)
    throw usageError(`\`${name}\` has ${counted(list.length, 'item')}, so it has none at index ${index}`);
  return list.with(index, item);
}

/** Reads each `NAME=VALUE`, where the name is a parameter, static data, or one word of either as `NAME[INDEX]`. */
export function parseNamedChoices(
  program: CheckedProgram,
  routine: Routine | undefined,
  texts: readonly string[],
): NamedChoices {
  const choices: NamedChoices = { args: new Map(), statics: new Map() };
  const { args, statics } = choices;
  for (const text of texts) {
    const [, name, index, value] = /^\s*([^=\s[]+)(?:\[(\d+)\])?\s*=\s*(.+?)\s*$/s.exec(text) ?? [];
    if (name === undefined || value === undefined)
      throw usageError(`cannot read \`--arg ${text}\``, 'write `n=5`, `n=0..20`, `a=table` or `a=3,1,2`');
    const item = namedBy(program, routine, name, index !== undefined, args);
    if (!isStatic(item)) {
      const choice = parseChoice(program, value);
      args.set(
        item.name,
        index === undefined ? choice : withItem(args.get(item.name), name, Number(index), choice),
      );
      continue;
    }
    const choice = value === 'loaded' ? {} : parseChoice(program, value);
    if (index !== undefined) {
      const earlier = statics.get(item.name) ?? {};
      if (typeof earlier !== 'object' || isRange(earlier))
        throw usageError(`\`${name}\` is given both as a whole and by index`);
      statics.set(item.name, { ...earlier, [index]: choice } as StaticChoice);
    } else {
      const fillsArray = typeof choice === 'number' && item.kind !== 'word';
      statics.set(item.name, fillsArray ? { min: choice, max: choice } : choice);
    }
  }
  return choices;
}

/** The same for one run, in which a parameter that is left out is 0, or an empty stack. */
export function parseNamedArguments(
  program: CheckedProgram,
  sub: string | undefined,
  texts: readonly string[],
): { args: Argument[]; statics: Statics } {
  const routine = sub === undefined ? undefined : findSubroutine(program, sub);
  const { args, statics } = parseNamedChoices(program, routine, texts);
  for (const [name, choice] of statics) refuseRanges(choice, name);
  return {
    args: (routine ? visibleParameters(routine) : []).map(({ name, shape }) =>
      toArgument(args.get(name) ?? (shape?.kind === 'stack' ? [] : 0), name),
    ),
    statics: Object.fromEntries(statics) as Statics,
  };
}
