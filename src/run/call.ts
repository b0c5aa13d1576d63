import { Machine, type MachineOptions } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import type { Program } from './program.js';
import type { Routine } from '../model/tree.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { findSubroutine, passedWords, type Argument, type PassedWord, type Value } from './arguments.js';
import { executableOf, explain, RunError, runForward } from './executable.js';
import { readStatic, staticWords, type Statics, type Words } from './statics.js';
import { complete } from './task.js';

export interface CallOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input'> {
  readonly statics?: Statics;
  readonly maxCycles?: number;
}

/** A subroutine, built to run alone, and what it is passed. */
export interface Call {
  readonly routine: Routine;
  readonly build: Build;
  readonly words: readonly PassedWord[];
}

export function prepareCall(
  program: Program,
  name: string,
  args: readonly Argument[],
  reversed: boolean,
): Call {
  const routine = findSubroutine(program.checked, name);
  const words = passedWords(program.checked, routine, args);
  if (reversed && routine.effects.reads) {
    const message = `\`${routine.name}\` may \`read\`, so it cannot run in reverse`;
    throw new CompileError([diagnosticAt(routine.span, 'irreversible-read', message)]);
  }
  return { routine, words, build: program.buildEntry(routine, reversed) };
}

export function writeWords(machine: Machine, words: Words): void {
  for (const [address, value] of words) machine.writeMemory(address, value);
}

export function writeArguments(machine: Machine, build: Build, values: readonly number[]): void {
  values.forEach((value, index) => machine.writeMemory(build.argumentAddresses[index]!, value));
}

export function readArguments(machine: Machine, build: Build): number[] {
  return build.argumentAddresses.map((address) => machine.readMemory(address));
}

export function passArguments(machine: Machine, { build, words }: Call): void {
  const values = words.map(({ value }) => value);
  writeArguments(machine, build, values);
}

/** An array's name is a value, so as in any call the parameter must hold it again on return. */
export function movedArray({ routine, build, words }: Call, machine: Machine): Diagnostic | undefined {
  const after = readArguments(machine, build);
  const index = words.findIndex(({ array, value }, each) => array && after[each] !== value);
  if (index < 0) return undefined;
  const { name, span } = routine.parameters[index]!;
  const { array, value } = words[index]!;
  const message = `\`${name}\` must be the address of \`${array!.name}\` (${value}) on return, but is ${after[index]}`;
  return diagnosticAt(span, 'argument-changed', message, { cycle: machine.cycle });
}

export function argumentsAfter({ build, words }: Call, machine: Machine): Value[] {
  return readArguments(machine, build).map((value, index) => {
    const { array } = words[index]!;
    return array ? readStatic(machine, array) : value;
  });
}

export function callRoutine(
  program: Program,
  name: string,
  args: readonly Argument[],
  { reversed, statics, maxCycles, engine, checks = true, input }: CallOptions & { reversed: boolean },
): Value[] {
  const call = prepareCall(program, name, args, reversed);
  const executable = executableOf(call.build);
  const machine = new Machine(executable, { engine, checks, input, keepOutput: false });
  passArguments(machine, call);
  writeWords(machine, staticWords(program.checked, statics));
  const stop = complete(runForward(executable, machine, { maxCycles }));
  const problem = explain(executable, machine, stop) ?? (checks ? movedArray(call, machine) : undefined);
  if (problem) throw new RunError([problem]);
  return argumentsAfter(call, machine);
}
