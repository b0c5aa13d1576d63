import { STACK_LIMIT } from '../../simulator/limits.js';
import type { Machine } from '../../simulator/machine.js';
import type { ChangedWord } from '../../simulator/memory.js';
import { counted } from '../text/counted.js';

/** The words that a run has left behind. */
export interface Garbage {
  readonly total: number;
  /** One phrase for each place that holds some. */
  readonly places: readonly string[];
}

const LISTED = 4;

/** Negative addresses come first, so the static data, which may be large, is mostly left out. */
function stackWords(machine: Machine): ChangedWord[] {
  for (let limit = 1024; ; limit *= 64) {
    const words = machine.changedWords(limit);
    if (words.length < limit || words.at(-1)!.address >= 0) {
      return words.filter(({ address }) => address < 0 && address >= -STACK_LIMIT);
    }
  }
}

export function findGarbage(machine: Machine): Garbage {
  const registers = [...machine.registers].flatMap((value, index) => (value ? [`$${index} = ${value}`] : []));
  const stack = stackWords(machine);
  const emitted = machine.garbage.length;
  const places = registers.slice(0, LISTED);
  if (registers.length > LISTED) places.push(counted(registers.length - LISTED, 'more register'));
  if (stack.length > 0) places.push(`${counted(stack.length, 'word')} on the stack`);
  if (emitted > 0) places.push(`${counted(emitted, 'word')} emitted`);
  return { total: registers.length + stack.length + emitted, places };
}
