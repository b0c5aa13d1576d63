/** The reversibility checks, on one run of a program or one set of a subroutine's arguments. */
import { Machine, type MachineOptions } from '../../simulator/machine.js';
import { movedArray, writeWords, type Call } from '../run/call.js';
import {
  diagnosticAtMachine,
  executableOf,
  explain,
  runForward,
  type Executable,
} from '../run/executable.js';
import { findGarbage } from '../run/garbage.js';
import { runBackAndCompare, snapshot } from '../run/round-trip.js';
import type { Words } from '../run/statics.js';
import type { Task } from '../run/task.js';
import { counted } from '../text/counted.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { firstDifference, firstState, loadState, stateOf, type CallState } from './call-state.js';

export type Check = 'violation' | 'garbage' | 'rcall-after-call' | 'call-after-rcall' | 'run-back';

export interface TrialOptions extends Pick<MachineOptions, 'engine' | 'checks' | 'input' | 'keepOutput'> {
  /** The budget of each run in the trial. */
  readonly maxCycles: number;
  /** Sees the machine when the first run has finished, before it is run back. */
  readonly onFinish?: (machine: Machine) => void;
  /** Hears how long each forward run was. */
  readonly onCycles?: (cycles: number) => void;
  /** Only a violation in the call itself is looked for. */
  readonly isCallOnly?: boolean;
}

export type Setback =
  | { readonly kind: 'failed'; readonly check: Check; readonly diagnostic: Diagnostic }
  /** Finding the place takes a walk of the stack, so it is left until it is wanted. */
  | { readonly kind: 'over-budget'; diagnostic(): Diagnostic };

const failed = (check: Check, diagnostic: Diagnostic): Setback => ({ kind: 'failed', check, diagnostic });

/** Runs a loaded machine to its end, lets `inspect` read the result, and runs it back. */
function* thereAndBack(
  executable: Executable,
  machine: Machine,
  { maxCycles, onCycles, isCallOnly }: TrialOptions,
  inspect: () => Diagnostic | undefined | void,
): Task<Setback | undefined> {
  const start = snapshot(machine);
  const stop = yield* runForward(executable, machine, { maxCycles });
  onCycles?.(machine.cycle);
  const why = () => explain(executable, machine, stop)!;
  if (stop.reason === 'cycle-limit') return { kind: 'over-budget', diagnostic: why };
  const violation = stop.reason === 'finished' ? inspect() : why();
  if (violation) return failed('violation', violation);
  if (isCallOnly) return undefined;
  const { total, places } = findGarbage(machine);
  if (total > 0) {
    const message = `the run leaves ${counted(total, 'word')} of garbage: ${places.join(', ')}`;
    return failed('garbage', diagnosticAtMachine(executable, machine, 'garbage', message));
  }
  const difference = yield* runBackAndCompare(executable, machine, start);
  if (!difference) return undefined;
  return failed('run-back', diagnosticAtMachine(executable, machine, 'not-restored', difference));
}

export function tryProgram(executable: Executable, memory: Words, options: TrialOptions) {
  const machine = new Machine(executable, options);
  writeWords(machine, memory);
  return thereAndBack(executable, machine, options, () => options.onFinish?.(machine));
}

interface Leg {
  readonly kind: 'finished';
  readonly before: CallState;
  readonly after: CallState;
  readonly cycles: number;
}

function* runLeg(call: Call, before: CallState, options: TrialOptions): Task<Leg | Setback> {
  const { build } = call;
  const machine = new Machine(build, options);
  loadState(machine, build, before);
  let leg: Leg | undefined;
  const setback = yield* thereAndBack(executableOf(build), machine, options, () => {
    leg = { kind: 'finished', before, after: stateOf(machine, build), cycles: machine.cycle };
    options.onFinish?.(machine);
    return options.checks === false ? undefined : movedArray(call, machine);
  });
  return setback ?? leg!;
}

/** Whether `inverse`, given what `leg` left, gives back what `leg` was given. */
function* undoLeg(
  check: 'rcall-after-call' | 'call-after-rcall',
  leg: Leg,
  inverse: Call,
  options: TrialOptions,
): Task<Setback | undefined> {
  const undone = yield* runLeg(inverse, leg.after, options);
  if (undone.kind === 'failed' && undone.check === 'violation') return { ...undone, check };
  if (undone.kind !== 'finished') return undone;
  const { build, routine } = inverse;
  const difference = firstDifference(build, routine, leg.before, undone.after);
  if (!difference) return undefined;
  const calls = ['call', build.program.language.terms.inverseCall];
  const [first, second] = check === 'rcall-after-call' ? calls : calls.toReversed();
  const message = `after \`${first}\` and then \`${second}\`, ${difference}`;
  return failed(check, diagnosticAt(routine.span, 'not-inverse', message));
}

/** An `rcall` on arguments that no `call` gives may never end, so it gets about as long as the `call` took. */
const patienceAfter = (cycles: number) => 10 * cycles + 10_000;

export function* tryCall(call: Call, memory: Words, options: TrialOptions): Task<Setback | undefined> {
  const called = yield* runLeg(
    call,
    firstState(call.build, call.values, new Map([...memory, ...call.memory])),
    options,
  );
  if (called.kind !== 'finished') return called;
  if (call.routine.effects.reads || options.isCallOnly) return undefined;

  const rcall = { ...call, build: call.program.buildEntry(call.entry, true) };
  const later = { ...options, onFinish: undefined, keepOutput: false };
  const setback = yield* undoLeg('rcall-after-call', called, rcall, later);
  if (setback) return setback;

  // If `rcall` does not take these arguments, the other order is already shown for the call's results:
  // `rcall` has just led from them to the arguments, and `call` from the arguments to them.
  const maxCycles = Math.min(options.maxCycles, patienceAfter(called.cycles));
  const uncalled = yield* runLeg(rcall, called.before, { ...later, maxCycles });
  if (uncalled.kind === 'finished') return yield* undoLeg('call-after-rcall', uncalled, call, later);
  return uncalled.kind === 'failed' && uncalled.check !== 'violation' ? uncalled : undefined;
}
