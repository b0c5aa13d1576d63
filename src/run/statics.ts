import type { Machine } from '../../simulator/machine.js';
import type { CheckedProgram, StaticData } from '../model/tree.js';
import { usageError } from '../text/usage-error.js';
import { findStatic, toWord, type Value } from './arguments.js';

/** Static words and arrays by name. A list shorter than its array sets the first words. */
export type Statics = Readonly<Record<string, number | ArrayLike<number>>>;

/** Words of memory by address. */
export type Words = ReadonlyMap<number, number>;

export function staticWords(program: CheckedProgram, statics: Statics = {}): Words {
  const words = new Map<number, number>();
  for (const [name, given] of Object.entries(statics)) {
    const { address, length } = findStatic(program, name);
    const values = typeof given === 'number' ? [given] : Array.from(given);
    if (values.length > length) {
      throw usageError(`${values.length} words do not fit in \`${name}\`, which has ${length}`);
    }
    values.forEach((value, index) => words.set(address + index, toWord(value, `each word of \`${name}\``)));
  }
  return words;
}

export function readStatic(machine: Machine, { kind, address, length }: StaticData): Value {
  if (kind === 'word') return machine.readMemory(address);
  return Array.from({ length }, (_, index) => machine.readMemory(address + index));
}

/** A word of memory as the program's author would write it. */
export function describeAddress(program: CheckedProgram | undefined, address: number): string {
  const data = program?.statics.find(
    (each) => address >= each.address && address < each.address + each.length,
  );
  if (!data) return `the word at address ${address}`;
  return data.kind === 'word' ? `\`${data.name}\`` : `\`(${data.name} _ ${address - data.address})\``;
}
