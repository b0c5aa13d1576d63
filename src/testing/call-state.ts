/** Carries what a subroutine leaves over to its inverse, which is another build with another layout. */
import { instructionAt } from '../../simulator/image.js';
import type { Machine } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import type { Routine } from '../model/tree.js';
import { usageError } from '../text/usage-error.js';
import { readArguments, writeArguments, writeWords } from '../run/call.js';
import { describeAddress, type Words } from '../run/statics.js';

/** What a subroutine is given or leaves. */
export interface CallState {
  readonly args: readonly number[];
  /** The words with fixed addresses that differ from the image. */
  readonly memory: Words;
  /** The `DATA` words of linked assembly, in order. */
  readonly assemblyData: readonly number[];
}

function assemblyAddresses({ image, program, argumentAddresses }: Build): number[] {
  const addresses: number[] = [];
  for (let address = program.dataEnd; address < image.size; address++) {
    if (!image.code[address] && !argumentAddresses.includes(address)) addresses.push(address);
  }
  return addresses;
}

export function firstState(build: Build, args: readonly number[], memory: Words): CallState {
  return {
    args,
    memory,
    assemblyData: assemblyAddresses(build).map((address) => build.image.data[address]!),
  };
}

export function stateOf(machine: Machine, build: Build): CallState {
  const memory = new Map(machine.changedWords().map(({ address, value }) => [address, value]));
  const movable = assemblyAddresses(build);
  for (const address of [...build.argumentAddresses, ...movable]) memory.delete(address);
  const assemblyData = movable.map((address) => machine.readMemory(address));
  return { args: readArguments(machine, build), memory, assemblyData };
}

export function loadState(machine: Machine, build: Build, { args, memory, assemblyData }: CallState): void {
  for (const address of memory.keys()) {
    if (!instructionAt(build.image, address)) continue;
    const message = `the routine changes the word at address ${address}, where its inverse has code`;
    throw usageError(message, 'pass a static array by name, not an address');
  }
  writeWords(machine, memory);
  writeArguments(machine, build, args);
  const movable = assemblyAddresses(build);
  assemblyData.forEach((value, index) => machine.writeMemory(movable[index]!, value));
}

export function firstDifference(
  build: Build,
  routine: Routine,
  expected: CallState,
  found: CallState,
): string | undefined {
  const index = expected.args.findIndex((value, each) => value !== found.args[each]);
  if (index >= 0) {
    return `\`${routine.parameters[index]!.name}\` is ${found.args[index]}, but was ${expected.args[index]}`;
  }
  for (const address of [...expected.memory.keys(), ...found.memory.keys()]) {
    const valueIn = ({ memory }: CallState) => memory.get(address) ?? build.image.data[address] ?? 0;
    if (valueIn(expected) === valueIn(found)) continue;
    return `${describeAddress(build.program, address)} is ${valueIn(found)}, but was ${valueIn(expected)}`;
  }
  const isSame = expected.assemblyData.every((value, each) => value === found.assemblyData[each]);
  return isSame ? undefined : 'a `DATA` word of the linked assembly has changed';
}
