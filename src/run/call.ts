/** Runs one subroutine alone. */
import { Machine, type MachineOptions } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import type { Expression, Routine, StaticData, Variable } from '../model/tree.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { findSubroutine, type Argument, type Contents } from './arguments.js';
import { executableOf, explain, RunError, runForward } from './executable.js';
import { hiddenSizes, passAll, roomFor, withRoom, type Passed } from './passing.js';
import type { Program } from './program.js';
import { readStatic, staticWords, type Statics, type Words } from './statics.js';
import { complete } from './task.js';

export interface CallOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input'> {
  readonly statics?: Statics;
  readonly maxCycles?: number;
}

/** What is built for calls whose arguments are of one kind. */
interface Setting {
  /** It has static data for the lists. */
  readonly program: Program;
  /** The routine, or one that passes it the static words that it takes by reference. */
  readonly entry: Routine;
  readonly lists: ReadonlyMap<Variable, StaticData>;
}

/** A subroutine, built to run alone, and what it is passed. */
export interface Call extends Setting {
  readonly routine: Routine;
  readonly build: Build;
  /** One for each parameter that the user sees. */
  readonly passed: readonly Passed[];
  /** One for each parameter of the entry. */
  readonly values: readonly number[];
  /** The words of the lists. */
  readonly memory: Words;
}

const REMEMBERED_SETTINGS = 64;
const settings = new WeakMap<Program, Map<Routine, Map<string, Setting>>>();

/** A routine with the same parameters, which calls this one with static words in the place of some. */
function passingWords(routine: Routine, words: ReadonlyMap<Variable, StaticData>): Routine {
  const { name, span, effects } = routine;
  const parameters = routine.parameters.map(({ name, span }) => ({ name, span, hidden: true }));
  const args = routine.parameters.map((parameter, index): Expression => {
    const data = words.get(parameter);
    const { span } = parameter;
    return data ? { kind: 'static', data, span } : { kind: 'variable', variable: parameters[index]!, span };
  });
  return {
    kind: 'sub',
    name,
    span,
    effects,
    parameters,
    body: [{ kind: 'call', span, routine, args, reversed: false }],
  };
}

function settingFor(program: Program, routine: Routine, passed: readonly Passed[]): Setting {
  const rooms = new Map<Variable, number>();
  const words = new Map<Variable, StaticData>();
  for (const each of passed) {
    if (each.kind === 'list')
      rooms.set(each.parameter, roomFor(each.parameter, each.room ?? each.words.length));
    if (each.kind === 'word') words.set(each.parameter, each.data);
  }
  if (rooms.size + words.size === 0) return { program, entry: routine, lists: new Map() };

  const ofProgram = settings.get(program) ?? new Map<Routine, Map<string, Setting>>();
  const known = ofProgram.get(routine) ?? new Map<string, Setting>();
  settings.set(program, ofProgram.set(routine, known));
  const key = passed.map(({ parameter }) => rooms.get(parameter) ?? words.get(parameter)?.name).join();
  if (!known.has(key)) {
    if (known.size === REMEMBERED_SETTINGS) known.clear();
    const { checked, added } = withRoom(program.checked, rooms);
    const entry = words.size > 0 ? passingWords(routine, words) : routine;
    known.set(key, { program: program.withData(checked), entry, lists: added });
  }
  return known.get(key)!;
}

export function callWith(
  program: Program,
  routine: Routine,
  passed: readonly Passed[],
  reversed: boolean,
): Call {
  if (reversed && routine.effects.reads) {
    const message = `\`${routine.name}\` may \`read\`, so it cannot run in reverse`;
    throw new CompileError([diagnosticAt(routine.span, 'irreversible-read', message)]);
  }
  const setting = settingFor(program, routine, passed);
  const given = hiddenSizes(passed);
  const memory = new Map<number, number>();
  for (const each of passed) {
    if (each.kind === 'number') given.set(each.parameter, each.value);
    if (each.kind === 'address') given.set(each.parameter, each.data.address);
    if (each.kind !== 'list') continue;
    const { address } = setting.lists.get(each.parameter)!;
    given.set(each.parameter, address);
    each.words.forEach((word, index) => word !== 0 && memory.set(address + index, word));
  }
  const values = routine.parameters.map((parameter) => given.get(parameter) ?? 0);
  return {
    ...setting,
    routine,
    passed,
    values,
    memory,
    build: setting.program.buildEntry(setting.entry, reversed),
  };
}

export function prepareCall(
  program: Program,
  name: string,
  args: readonly Argument[],
  reversed: boolean,
): Call {
  const routine = findSubroutine(program.checked, name);
  return callWith(program, routine, passAll(program.checked, routine, args), reversed);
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

export function passArguments(machine: Machine, { build, values, memory }: Call): void {
  writeArguments(machine, build, values);
  writeWords(machine, memory);
}

/** The indices of the parameters that are passed an address, which as in any call they must hold on return. */
export const addressParameters = ({ routine, passed }: Call): number[] =>
  passed
    .filter(({ kind }) => kind === 'address' || kind === 'list')
    .map(({ parameter }) => routine.parameters.indexOf(parameter));

export function movedArray(call: Call, machine: Machine): Diagnostic | undefined {
  const { routine, build, passed, values } = call;
  const after = readArguments(machine, build);
  const index = addressParameters(call).find((each) => after[each] !== values[each]);
  if (index === undefined) return undefined;
  const { name, span } = routine.parameters[index]!;
  const argument = passed.find(({ parameter }) => parameter === routine.parameters[index])!;
  const array = argument.kind === 'address' ? `\`${argument.data.name}\`` : 'its list';
  const message = `\`${name}\` must be the address of ${array} (${values[index]}) on return, but is ${after[index]}`;
  return diagnosticAt(span, 'argument-changed', message, { cycle: machine.cycle });
}

export function inRows(words: Contents, [rows = 0, ...inner]: readonly number[]): Contents {
  if (!Array.isArray(words) || inner.length === 0) return words;
  const size = words.length / rows;
  return Array.from({ length: rows }, (_, row) => inRows(words.slice(row * size, (row + 1) * size), inner));
}

/** One for each parameter that the user sees. */
export function argumentsAfter({ routine, build, passed, lists }: Call, machine: Machine): Contents[] {
  const values = readArguments(machine, build);
  return passed.map((each) => {
    switch (each.kind) {
      case 'number':
        return values[routine.parameters.indexOf(each.parameter)]!;
      case 'word':
        return readStatic(machine, each.data);
      case 'address':
        return inRows(readStatic(machine, each.data), each.dimensions);
      case 'list': {
        const room = lists.get(each.parameter)!;
        const data = room.kind === 'stack' ? room : { ...room, length: each.words.length };
        return inRows(readStatic(machine, data), each.dimensions);
      }
    }
  });
}

export function callRoutine(
  program: Program,
  name: string,
  args: readonly Argument[],
  { reversed, statics, maxCycles, engine, checks = true, input }: CallOptions & { reversed: boolean },
): Contents[] {
  const call = prepareCall(program, name, args, reversed);
  const executable = executableOf(call.build);
  const machine = new Machine(executable, { engine, checks, input, keepOutput: false });
  passArguments(machine, call);
  writeWords(machine, staticWords(program.checked, statics));
  const stop = complete(runForward(executable, machine, { maxCycles }));
  const problem = explain(executable, machine, stop) ?? (checks ? movedArray(call, machine) : undefined);
  if (problem) throw new RunError([problem]);
  const results = argumentsAfter(call, machine);
  machine.discard();
  return results;
}
