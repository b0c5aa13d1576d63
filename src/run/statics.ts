import type { Machine } from '../../simulator/machine.js';
import { dataAt } from '../model/layout.js';
import type { CheckedProgram, StaticData } from '../model/tree.js';
import { counted } from '../text/counted.js';
import { usageError } from '../text/usage-error.js';
import { findStatic, toWord, type List, type Value } from './arguments.js';
import { isRange, type Range, type StaticChoice } from './named-arguments.js';

/**
 * Static words and arrays by name. A list shorter than its array sets the first words, and an object sets
 * words by their index. The name of an array stands for its address.
 */
export type Statics = Readonly<
  Record<string, number | string | ArrayLike<number> | List | Readonly<Record<number, number>>>
>;

/** Words of memory by address. */
export type Words = ReadonlyMap<number, number>;

export const loadedWord = ({ words }: StaticData, index: number): number => words?.[index] ?? 0;

/** A stack's depth and then its items from the bottom, as it lies in memory. */
export const stackWords = <Item>(topFirst: readonly Item[]): (Item | number)[] => [
  topFirst.length,
  ...topFirst.toReversed(),
];

/** What a choice says of single words, by index. A range for the whole is for the caller to deal with. */
export function wordChoices(program: CheckedProgram, data: StaticData, choice: StaticChoice) {
  const { name, length, kind } = data;
  let entries: (readonly [number, unknown])[];
  if (typeof choice !== 'object' || choice === null) entries = [[0, choice]];
  else if ('length' in choice) {
    const items = Array.from(choice as ArrayLike<unknown>).flat(Infinity);
    entries = [...(kind === 'stack' ? stackWords(items) : items).entries()];
    if (entries.length > length)
      throw usageError(`${entries.length} words do not fit in \`${name}\`, which has ${length}`);
  } else entries = Object.entries(choice).map(([index, item]) => [Number(index), item]);

  return entries.map(([index, item]): [number, number | Range] => {
    if (!Number.isInteger(index) || index < 0 || index >= length)
      throw usageError(`\`${name}\` has ${counted(length, 'word')}, so it has none at index ${index}`);
    if (isRange(item)) return [index, item];
    const word = typeof item === 'string' ? findStatic(program, item).address : item;
    return [index, toWord(word, `each word of \`${name}\``)];
  });
}

export function staticWords(
  program: CheckedProgram,
  statics: Readonly<Record<string, StaticChoice>> = {},
): Words {
  const words = new Map<number, number>();
  for (const [name, given] of Object.entries(statics)) {
    const data = findStatic(program, name);
    const set = (index: number, choice: number | Range) => {
      if (isRange(choice) && choice.min !== choice.max)
        throw usageError(
          `\`${name}\` needs one value here, not a range`,
          'ranges are for checking a subroutine',
        );
      const word = toWord(isRange(choice) ? choice.min : choice, `each word of \`${name}\``);
      if (word !== loadedWord(data, index)) words.set(data.address + index, word);
    };
    if (isRange(given)) for (let index = 0; index < data.length; index++) set(index, given);
    else for (const [index, choice] of wordChoices(program, data, given)) set(index, choice);
  }
  return words;
}

/** A matrix is read row by row, and a stack from the top down. */
export function readStatic(machine: Machine, { kind, address, length }: StaticData): Value {
  if (kind === 'word') return machine.readMemory(address);
  if (kind !== 'stack') return Array.from({ length }, (_, index) => machine.readMemory(address + index));
  const depth = Math.max(0, Math.min(length - 1, machine.readMemory(address)));
  return Array.from({ length: depth }, (_, index) => machine.readMemory(address + depth - index));
}

/** The indices of a word in an array of these dimensions. */
export function indicesOf(offset: number, dimensions: readonly number[]): number[] {
  const indices: number[] = [];
  for (const size of dimensions.toReversed()) {
    indices.unshift(offset % size);
    offset = Math.floor(offset / size);
  }
  return indices;
}

/** A word of memory as the program's author would write it. */
export function describeAddress(program: CheckedProgram | undefined, address: number): string {
  const statics = program?.statics.toSorted((a, b) => a.address - b.address) ?? [];
  const data = dataAt(statics, address);
  if (!program || !data) return `the word at address ${address}`;
  if (data.kind === 'word') return `\`${data.name}\``;
  if (data.kind === 'stack')
    return `${address === data.address ? 'the depth' : 'an item'} of \`${data.name}\``;
  const indices = indicesOf(address - data.address, data.dimensions ?? [data.length]);
  return `\`${program.language.elementName(data.name, indices)}\``;
}
