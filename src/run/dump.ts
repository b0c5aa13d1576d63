/** The results that a run has left in memory. */
import type { Image } from '../../simulator/image.js';
import type { Machine } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import { dataAt } from '../model/layout.js';
import type { StaticData } from '../model/tree.js';
import type { Executable } from './executable.js';

type Namer = (address: number) => string | undefined;

/** A label also names the `DATA` words that follow it. */
function palNamer({ labels, code, size }: Image): Namer {
  const labelAt = new Map([...labels].reverse().map(([name, address]) => [address, name]));
  const names = new Map<number, string>();
  for (const [start, name] of labelAt) {
    // A label after the last line names the first free word.
    const end = Math.max(size, start + 1);
    for (let at = start; at < end && !code[at] && (at === start || !labelAt.has(at)); at++)
      names.set(at, at === start ? name : `${name}+${at - start}`);
  }
  return (address) => names.get(address);
}

function indicesOf({ dimensions, length }: StaticData, offset: number): number[] {
  let stride = length;
  return (dimensions ?? [length]).map((size) => Math.floor(offset / (stride /= size)) % size);
}

function sourceNamer({ statics, program: { language } }: Build): Namer {
  return (address) => {
    const data = dataAt(statics, address);
    if (!data || data.hidden) return undefined;
    const offset = address - data.address;
    switch (data.kind) {
      case 'word':
        return data.name;
      case 'stack':
        return offset === 0 ? `size(${data.name})` : language.elementName(data.name, [offset - 1]);
      case 'array':
      case 'string':
        return language.elementName(data.name, indicesOf(data, offset));
    }
  };
}

/** The named or labelled words that differ from the loaded program, by address. */
export function changedData({ image, build }: Executable, machine: Machine): [name: string, value: number][] {
  const nameOf = build ? sourceNamer(build) : palNamer(image);
  return machine.changedWords().flatMap(({ address, value }): [string, number][] => {
    const name = nameOf(address);
    return name === undefined ? [] : [[name, value]];
  });
}
