import type { Machine } from '../../../simulator/machine.js';
import type { Difference } from '../describe.js';
import type { Names } from '../inspect/names.js';
import type { DebugTarget } from '../target/debug-target.js';

const MOST_WORDS_COMPARED = 4096;

interface Tapes {
  readonly edited: ArrayLike<number>;
  readonly original: ArrayLike<number>;
}

/** How the start of an edited run differs from a fresh machine. */
export function differences(
  machine: Machine,
  fresh: Machine,
  { call }: DebugTarget,
  names: Names,
  input: Tapes,
): Difference[] {
  const nameOf = (address: number) =>
    call?.routine.parameters[call.build.argumentAddresses.indexOf(address)]?.name ?? names.wordName(address);
  const addresses = [machine, fresh].flatMap((each) =>
    each.changedWords(MOST_WORDS_COMPARED).map(({ address }) => address),
  );
  const found: Difference[] = [];
  const compare = (name: () => string, value: number, original: number) =>
    value !== original && found.length < MOST_WORDS_COMPARED && found.push({ name: name(), value, original });
  compare(() => 'words of input already read', machine.inputPosition, 0);
  for (let index = machine.inputPosition; index < input.edited.length; index++)
    compare(() => `input word ${index + 1}`, input.edited[index]!, input.original[index]! | 0);
  for (const address of new Set(addresses))
    compare(() => nameOf(address), machine.readMemory(address), fresh.readMemory(address));
  machine.registers.forEach((value, index) => compare(() => `$${index}`, value, 0));
  return found;
}
