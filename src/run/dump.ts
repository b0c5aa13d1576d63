/** The results that a run has left in memory. */
import type { Image } from '../../simulator/image.js';
import type { Machine } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import { dataAt } from '../model/layout.js';
import { printable } from '../text/printable.js';
import type { Value } from './arguments.js';
import type { Executable } from './executable.js';
import { indicesOf, readStatic } from './statics.js';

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

function sourceNamer({ statics, program: { language } }: Build): Namer {
  return (address) => {
    const data = dataAt(statics, address);
    if (!data || data.hidden || data.kind === 'stack') return undefined;
    if (data.kind === 'word') return data.name;
    return language.elementName(
      data.name,
      indicesOf(address - data.address, data.dimensions ?? [data.length]),
    );
  };
}

/** The named or labelled words that differ from the loaded program, then each stack that has items, top first. */
export function changedData({ image, build }: Executable, machine: Machine): [name: string, value: Value][] {
  const nameOf = build ? sourceNamer(build) : palNamer(image);
  const words = machine.changedWords().flatMap(({ address, value }): [string, Value][] => {
    const name = nameOf(address);
    return name === undefined ? [] : [[name, value]];
  });
  const stacks = (build?.statics ?? []).filter(
    ({ kind, hidden, address }) => kind === 'stack' && !hidden && machine.readMemory(address) !== 0,
  );
  return [...words, ...stacks.map((stack): [string, Value] => [stack.name, readStatic(machine, stack)])];
}

export const dumpLine = ([name, value]: [string, Value]): string =>
  `${printable(name)} = ${Array.isArray(value) ? `<${value.join(', ')}]` : value}\n`;
