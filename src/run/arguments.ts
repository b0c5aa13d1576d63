/** What a subroutine can be passed when it is run alone, and how its names are looked up. */
import { foldCase } from '../../grammar/r-lexer.js';
import type { CheckedProgram, Routine, StaticData, Variable } from '../model/tree.js';
import { counted } from '../text/counted.js';
import { didYouMean } from '../text/suggest.js';
import { usageError } from '../text/usage-error.js';

/** The words of an array, the rows of a matrix, or the items of a stack from the top down. */
export type List = readonly (number | List)[];

/** A number, the name of static data, or a list. */
export type Argument = number | string | List;

/** What a word or an array holds. */
export type Value = number | number[];

/** A value that keeps the rows of a matrix apart. */
export type Contents = number | Contents[];

type After<Given> = Given extends number
  ? number
  : Given extends string
    ? number[]
    : Given extends readonly (infer Item)[]
      ? List extends Given
        ? Contents[]
        : [Item] extends [never]
          ? number[]
          : After<Item>[]
      : never;

/** After a call, an array's name has become its contents. */
export type ArgumentsAfter<Args extends readonly Argument[]> = {
  -readonly [Index in keyof Args]: After<Args[Index]>;
};

export function toWord(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 32) {
    return value | 0;
  }
  throw usageError(`${what} must be an integer from -2147483648 to 4294967295, but is ${String(value)}`);
}

const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

/** Finds an item that is spelt just so, or else in any letter case. */
export function findNamed<Item extends { name: string }>(items: readonly Item[], name: string) {
  return (
    items.find((item) => item.name === name) ?? items.find((item) => foldCase(item.name) === foldCase(name))
  );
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
  const { subroutine } = program.language.terms;
  if (program.main && findNamed([program.main], name)) {
    throw usageError(
      `\`${name}\` is the main routine, not a ${subroutine} that can be called`,
      'run the whole program instead',
    );
  }
  const written = program.routines.filter(({ versionOf }) => !versionOf);
  throw usageError(`there is no ${subroutine} \`${name}\``, suggestAmong(written, name));
}

/** The parameters that the user wrote. */
export const visibleParameters = ({ parameters }: Routine): Variable[] =>
  parameters.filter(({ hidden }) => !hidden);

export const visibleStatics = ({ statics }: CheckedProgram): StaticData[] =>
  statics.filter(({ hidden }) => !hidden);

export function findStatic(program: CheckedProgram, name: string): StaticData {
  const data = findNamed(visibleStatics(program), name);
  if (data) return data;
  throw usageError(`there is no static data \`${name}\``, suggestAmong(visibleStatics(program), name));
}

export function checkArity(routine: Routine, count: number): void {
  const parameters = visibleParameters(routine);
  if (count === parameters.length) return;
  const wanted = counted(parameters.length, 'argument');
  const list = parameters.length > 0 ? ` (${namesOf(parameters).join(' ')})` : '';
  throw usageError(`\`${routine.name}\` takes ${wanted}${list}, but was given ${count}`);
}
