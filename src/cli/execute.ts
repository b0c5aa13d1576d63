/** The run that `run`, `call` and `profile` share. */
import { instructionCount } from '../../simulator/image.js';
import { Machine } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import { changedData, dumpLine } from '../run/dump.js';
import { diagnosticAtMachine, explain, runForward, type Executable } from '../run/executable.js';
import { findGarbage } from '../run/garbage.js';
import { runBackAndCompare, snapshot, type Snapshot } from '../run/round-trip.js';
import type { Task } from '../run/task.js';
import { counted } from '../text/counted.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { drive, Interrupted } from './drive.js';
import { loadInput } from './load.js';
import type { Options } from './options.js';
import type { Outcome, Status } from './outcome.js';
import type { Terminal } from './terminal.js';

/** JSON is one string, and an escaped byte takes up to six characters of the longest that Node allows. */
const MAX_JSON_OUTPUT = 64 << 20;

export interface Execution {
  readonly executable: Executable;
  readonly counts?: Float64Array;
  /** For a command that has read it already. */
  readonly input?: ArrayLike<number>;
  /** Whether the program's output is thrown away. */
  readonly silent?: boolean;
  prepare?(machine: Machine): void;
  /** Reads a finished machine before it is run back. It may still find a violation. */
  finish?(machine: Machine): Diagnostic | undefined;
}

export type Executed = Outcome & {
  readonly fields: { readonly cycles: number; readonly restored?: boolean };
};

/** The fields that scripts expect of a run, for one that never began. */
export const NO_RUN = { cycles: 0, pc: 0, br: 0, registers: Array<number>(32).fill(0), output: '' };

function stateFields({ cycle, pc, br, registers }: Machine) {
  return { cycles: cycle, pc, br, registers: [...registers] };
}

function statistics(machine: Machine, milliseconds: number) {
  const { total, places } = findGarbage(machine);
  const instructions = instructionCount(machine.image);
  const cyclesPerSecond = Math.round((1000 * machine.cycle) / milliseconds);
  const remarks = [
    `cycles: ${machine.cycle}`,
    `instructions: ${instructions}`,
    `garbage words: ${total}${total > 0 ? ` (${places.join(', ')})` : ''}`,
    `speed: ${(cyclesPerSecond / 1e6).toFixed(1)} million cycles a second`,
  ];
  return { fields: { instructions, garbage: total, cyclesPerSecond }, remarks };
}

/** Gives undefined if `shouldStop` ended it. */
function* until<Result>(shouldStop: () => boolean, task: Task<Result>): Task<Result | undefined> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield step.value;
    if (shouldStop()) return undefined;
  }
}

async function driveOrInterrupt<Result>(
  task: Task<Result>,
  terminal: Terminal,
): Promise<Result | Interrupted> {
  try {
    return await drive(task, terminal);
  } catch (error) {
    if (error instanceof Interrupted) return error;
    throw error;
  }
}

function judge(execution: Execution, machine: Machine, stop: Stop | Interrupted | undefined): Outcome {
  const { executable, finish } = execution;
  const ended = (status: Status, problem?: Diagnostic): Outcome =>
    problem ? { status, diagnostics: [problem] } : { status: 'finished', diagnostics: [] };
  if (stop instanceof Interrupted) return ended('fault', stop.diagnostic);
  if (stop?.reason === 'finished') return ended('violation', finish?.(machine));
  if (stop)
    return ended(stop.reason === 'violation' ? 'violation' : 'fault', explain(executable, machine, stop));
  const message = `the output is past the ${MAX_JSON_OUTPUT >> 20} MiB that \`--json\` can hold`;
  return ended('fault', diagnosticAtMachine(executable, machine, 'limit', message));
}

function withInputAdvice(diagnostic: Diagnostic, { input }: Options): Diagnostic {
  if (diagnostic.code !== 'input-exhausted' || input !== undefined) return diagnostic;
  return {
    ...diagnostic,
    suggestion: 'there is no input: give `--input FILE`, or `--input -` for standard input',
  };
}

function outputNote({ unknownHeader, outputLooksLike1997 }: Machine): string[] {
  if (outputLooksLike1997)
    return ["note: this looks like the first compiler's output stream: try `--output 1997`"];
  if (unknownHeader === undefined) return [];
  return [
    `note: ${unknownHeader} is no header of the output protocol, so the rest is shown as with \`--output words\``,
  ];
}

/** Where the program's output goes: to the terminal as it comes, or into the JSON object. */
function outputSink({ json }: Options, terminal: Terminal) {
  const kept: Uint8Array[] = [];
  let keptBytes = 0;
  return {
    take(bytes: Uint8Array): void {
      if (!json) return terminal.write(bytes);
      kept.push(bytes);
      keptBytes += bytes.length;
    },
    isFull: () => terminal.isClosed || keptBytes > MAX_JSON_OUTPUT,
    text: () => Buffer.concat(kept).toString('utf8', 0, MAX_JSON_OUTPUT),
  };
}

/** Gives the reason if the machine does not come back to `start`. */
async function roundTrip(
  executable: Executable,
  machine: Machine,
  start: Snapshot,
  terminal: Terminal,
): Promise<Diagnostic | undefined> {
  const difference = await driveOrInterrupt(runBackAndCompare(executable, machine, start), terminal);
  if (difference instanceof Interrupted) return difference.diagnostic;
  return difference ? diagnosticAtMachine(executable, machine, 'not-restored', difference) : undefined;
}

export async function execute(execution: Execution, options: Options, terminal: Terminal): Promise<Executed> {
  const { executable, counts, silent } = execution;
  const { engine, checks, maxCycles, output: outputMode } = options;
  const sink = outputSink(options, terminal);
  const onOutput = silent ? undefined : sink.take;
  const input = execution.input ?? loadInput(options, terminal);
  const machine = new Machine(executable, { engine, checks, input, outputMode, onOutput, keepOutput: false });
  execution.prepare?.(machine);
  const start = options.roundTrip ? snapshot(machine) : undefined;

  const started = process.hrtime.bigint();
  const forward = runForward(executable, machine, { maxCycles, counts });
  const stop = await driveOrInterrupt(until(sink.isFull, forward), terminal);
  const milliseconds = Number(process.hrtime.bigint() - started) / 1e6;
  const state = stateFields(machine);
  if (!stop && terminal.isClosed) return { status: 'finished', diagnostics: [], fields: state };

  const { status, diagnostics: problems } = judge(execution, machine, stop);
  const diagnostics = problems.map((problem) => withInputAdvice(problem, options));
  const stats = options.stats || options.json ? statistics(machine, milliseconds) : undefined;
  const remarks = [...outputNote(machine), ...(options.stats ? stats!.remarks : [])];
  const data = options.dump ? changedData(executable, machine) : undefined;
  if (data && !options.json) terminal.writeLines(data.map(dumpLine).join(''));
  const fields = {
    ...state,
    data: data && Object.fromEntries(data),
    output: silent ? undefined : sink.text(),
    ...stats?.fields,
    restored: start && false,
  };
  if (!start || stop instanceof Interrupted) return { status, diagnostics, fields, remarks };

  const mishap = await roundTrip(executable, machine, start, terminal);
  if (mishap) {
    return {
      status: status === 'finished' ? 'fault' : status,
      diagnostics: [...diagnostics, mishap],
      fields,
      remarks,
    };
  }
  if (!options.json)
    remarks.push(`round trip: undid ${counted(state.cycles, 'cycle')} and restored the loaded state`);
  return { status, diagnostics, fields: { ...fields, restored: true }, remarks };
}
