import type { Machine } from '../../simulator/machine.js';
import type { ChangedWord } from '../../simulator/memory.js';
import { runToStart, type Executable } from './executable.js';
import type { Task } from './task.js';

/** The parts of a machine's state, by name. Of memory it holds the words that differ from the image. */
export type Snapshot = ReadonlyMap<string, number>;

const wordName = ({ address }: ChangedWord) => `the word at address ${address}`;

export function snapshot(machine: Machine): Snapshot {
  const { cycle, pc, br, dir, registers, garbage, outputWords, inputPosition } = machine;
  return new Map([
    ['the cycle count', cycle],
    ['PC', pc],
    ['BR', br],
    ['DIR', dir],
    ...Array.from(registers, (value, index) => [`$${index}`, value] as const),
    ["the input's position", inputPosition],
    ["the output's length", outputWords.length],
    ["the garbage tape's length", garbage.length],
    ...machine.changedWords().map((word) => [wordName(word), word.value] as const),
  ]);
}

/** Runs back to cycle 0, and says what first differs from the state that the run started in, if anything. */
export function* runBackAndCompare(
  executable: Executable,
  machine: Machine,
  start: Snapshot,
): Task<string | undefined> {
  yield* runToStart(executable, machine);
  const end = snapshot(machine);
  for (const [name, value] of end) {
    if (start.get(name) !== value) return `back at the start, ${name} is ${value}, which it was not before`;
  }
  for (const [name, value] of start) {
    if (!end.has(name)) return `back at the start, ${name} is no longer ${value}`;
  }
  return undefined;
}
