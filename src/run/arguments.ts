import { foldCase } from '../../grammar/r-lexer.js';
import { analyseExpression } from '../languages/r/analyse.js';
import type { CheckedProgram, Expression, Routine, StaticData } from '../model/tree.js';
import { usageError } from '../text/usage-error.js';
import { counted } from '../text/counted.js';
import { CompileError } from '../text/diagnostic.js';
import { parseInteger } from '../text/integer.js';
import { didYouMean } from '../text/suggest.js';

/** A number, or the name of a static array. */
export type Argument = number | string;

/** What a word or an array holds. */
export type Value = number | number[];

/** After a call, an array's name has become its contents. */
export type ArgumentsAfter<Args extends readonly Argument[]> = {
  -readonly [Index in keyof Args]: Args[Index] extends number
    ? number
    : Args[Index] extends string
      ? number[]
      : Value;
};

/** The word that a routine is passed, and the array that it is the address of. */
export interface PassedWord {
  readonly value: number;
  readonly array?: StaticData;
}

export function toWord(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 32) {
    return value | 0;
  }
  throw usageError(`${what} must be an integer from -2147483648 to 4294967295, but is ${String(value)}`);
}

const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

/** Finds an item as R does, in any letter case. */
export function findNamed<Item extends { name: string }>(items: readonly Item[], name: string) {
  return items.find((item) => foldCase(item.name) === foldCase(name));
}

/** A close name if there is one, and otherwise the first few. */
export function suggestAmong(items: readonly { name: string }[], name: string): string | undefined {
  const names = namesOf(items);
  if (names.length === 0) return undefined;
  const listed = names.slice(0, 8).map((each) => `\`${each}\``);
  return didYouMean(name, names) ?? `choose from ${listed.join(', ')}${names.length > 8 ? ', …' : ''}`;
}

export function findSubroutine(program: CheckedProgram, name: string): Routine {
  const routine = program.findRoutine(name);
  if (routine && routine !== program.main) return routine;
  if (program.main && findNamed([program.main], name)) {
    throw usageError(`\`${name}\` is the main routine, not a subroutine`, 'run the whole program instead');
  }
  throw usageError(`there is no subroutine \`${name}\``, suggestAmong(program.routines, name));
}

export function findStatic(program: CheckedProgram, name: string): StaticData {
  const data = findNamed(program.statics, name);
  if (data) return data;
  throw usageError(`there is no static data \`${name}\``, suggestAmong(program.statics, name));
}

function parseExpression(program: CheckedProgram, text: string): Expression | undefined {
  try {
    return analyseExpression(text, program, []);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Reads an argument as typed: an integer, a fraction, a constant or a static array's name. */
export function parseArgument(program: CheckedProgram, text: string): Argument {
  const integer = parseInteger(text);
  if (integer !== undefined) return integer;
  if (findNamed(program.statics, text)) return text;
  const expression = parseExpression(program, text);
  if (expression?.kind === 'number') return expression.value;
  const arrays = program.statics.filter(({ kind }) => kind !== 'word');
  throw usageError(
    `the argument \`${text}\` is neither a number that fits in a word nor a static array`,
    didYouMean(text, [...namesOf(arrays), ...program.constants.keys()]),
  );
}

export function passedWord(program: CheckedProgram, argument: Argument, parameter: string): PassedWord {
  if (typeof argument !== 'string') return { value: toWord(argument, `\`${parameter}\``) };
  const array = findStatic(program, argument);
  if (array.kind === 'word') {
    throw usageError(`\`${array.name}\` is a static word, not an array`, `pass a number as \`${parameter}\``);
  }
  return { value: array.address, array };
}

export function checkArity({ name, parameters }: Routine, count: number): void {
  if (count === parameters.length) return;
  const wanted = counted(parameters.length, 'argument');
  const list = parameters.length > 0 ? ` (${namesOf(parameters).join(' ')})` : '';
  throw usageError(`\`${name}\` takes ${wanted}${list}, but was given ${count}`);
}

export function passedWords(
  program: CheckedProgram,
  routine: Routine,
  args: readonly Argument[],
): PassedWord[] {
  checkArity(routine, args.length);
  return args.map((argument, index) => passedWord(program, argument, routine.parameters[index]!.name));
}
