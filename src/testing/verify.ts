import type { Image } from '../../simulator/image.js';
import type { Machine, MachineOptions } from '../../simulator/machine.js';
import { Program } from '../compiler/program.js';
import type { Routine } from '../compiler/tree.js';
import { usageError } from '../io/usage-error.js';
import { findSubroutine, type Argument } from '../run/arguments.js';
import { prepareCall, type Call } from '../run/call.js';
import { executableOf } from '../run/executable.js';
import { staticWords, type Statics } from '../run/statics.js';
import type { Task } from '../run/task.js';
import { counted, grouped } from '../text/counted.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { countDraws, edgeDraws, everyDraw, randomDraws, shrink, type Draw, type Range } from './draws.js';
import { planArguments, type ArgumentChoices } from './plan.js';
import { tryCall, tryProgram, type Check, type Setback } from './trial.js';

export interface VerifyOptions extends Pick<MachineOptions, 'engine' | 'input'> {
  /** The subroutine to check. Without it, the whole program is run. */
  readonly sub?: string;
  readonly args?: ArgumentChoices;
  /** Set before each run. */
  readonly statics?: Statics;
  readonly seed?: number;
  /** How many random draws to check, besides the edge values. */
  readonly runs?: number;
  /** The budget of each run. */
  readonly maxCycles?: number;
}

export interface Tally {
  passed: number;
  /** Draws that missed the precondition. */
  skipped: number;
  overBudget: number;
}

export interface Failure {
  /** `inconclusive` if too little ran to its end to tell. */
  readonly check: Check | 'inconclusive';
  readonly diagnostic: Diagnostic;
  /** The arguments that it fails for, by name. */
  readonly args?: Readonly<Record<string, Argument>>;
}

export interface Verdict extends Readonly<Tally> {
  readonly sub?: string;
  /** The checks that apply. */
  readonly checks: readonly Check[];
  /** Absent if nothing was drawn. */
  readonly seed?: number;
  readonly failure?: Failure;
}

/** Sees the finished machine of a run that was given in full, with nothing drawn. */
export type Observer = (machine: Machine, call?: Call) => void;

export const DEFAULT_RUNS = 300;
export const MOST_RUNS = 100_000;
export const DRAW_BUDGET = 1_000_000;

/** Skipped draws are cheap, so up to this many times `runs` are made. */
const PATIENCE = 10;
const LEAST_SHARE_CHECKED = 0.02;

const RUN_CHECKS: readonly Check[] = ['violation', 'garbage', 'run-back'];
const CALL_CHECKS: readonly Check[] = [
  'violation',
  'garbage',
  'rcall-after-call',
  'call-after-rcall',
  'run-back',
];

function failureOf(setback: Setback): Failure {
  if (setback.kind === 'failed') return { check: setback.check, diagnostic: setback.diagnostic };
  return { check: 'inconclusive', diagnostic: setback.diagnostic() };
}

const tallyOfOne = (setback: Setback | undefined): Tally => ({
  passed: Number(!setback),
  skipped: 0,
  overBudget: Number(setback?.kind === 'over-budget'),
});

/** Whether one of the `assert`s that open the routine failed, in the outermost call. */
function missesPrecondition({ body }: Routine, setback: Setback): boolean {
  if (setback.kind !== 'failed' || setback.check !== 'violation') return false;
  const { code, file, line, column, stack = [] } = setback.diagnostic;
  if (code !== 'assertion' || stack.length > 1) return false;
  for (const { kind, span } of body) {
    if (kind !== 'assert') break;
    const offset = span.source.lineStart(line) + column - 1;
    if (span.source.name === file && offset >= span.start && offset < span.end) return true;
  }
  return false;
}

function inconclusive(routine: Routine, { passed, skipped, overBudget }: Tally): Failure | undefined {
  const drawn = passed + skipped + overBudget;
  if (passed >= LEAST_SHARE_CHECKED * drawn) return undefined;
  const [count, cause, suggestion] =
    skipped >= overBudget
      ? [
          skipped,
          'were skipped, as they missed the precondition',
          'bound the arguments to values that meet it',
        ]
      : [overBudget, 'ran past the cycle budget', 'bound the arguments, or raise the budget'];
  const message = `nearly all draws ${cause}: ${grouped(count)} of ${grouped(drawn)}`;
  return {
    check: 'inconclusive',
    diagnostic: diagnosticAt(routine.span, 'too-few-draws', message, { suggestion }),
  };
}

/** The edge values and then random draws until enough have run; or every draw, if there are that few. */
function* drawsToTry(ranges: readonly Range[], seed: number, runs: number, tally: Tally): Generator<Draw> {
  if (countDraws(ranges) <= runs) return yield* everyDraw(ranges);
  yield* edgeDraws(ranges);
  const enough = tally.passed + tally.overBudget + runs;
  for (let batch = 0; batch < PATIENCE; batch++) {
    for (const draw of randomDraws(ranges, (seed + batch * 0x9e3779b9) | 0, runs)) {
      if (tally.passed + tally.overBudget >= enough) return;
      yield draw;
    }
  }
}

function* verifySubroutine(
  program: Program,
  name: string,
  options: VerifyOptions,
  observe?: Observer,
): Task<Verdict> {
  const routine = findSubroutine(program.checked, name);
  const { ranges, argumentsFor } = planArguments(routine, options.args);
  const memory = staticWords(program.checked, options.statics);
  const { engine, input, runs = DEFAULT_RUNS, seed = Math.floor(Math.random() * 1e9) } = options;
  const subject = { sub: routine.name, checks: routine.effects.reads ? RUN_CHECKS : CALL_CHECKS };
  const failureAt = (draw: Draw, setback: Setback): Failure => {
    const named = argumentsFor(draw).map((value, index) => [routine.parameters[index]!.name, value] as const);
    return { ...failureOf(setback), args: Object.fromEntries(named) };
  };
  const callOn = (draw: Draw) => prepareCall(program, name, argumentsFor(draw), false);

  if (ranges.length === 0) {
    const call = callOn([]);
    const { maxCycles = Infinity } = options;
    const onFinish = observe && ((machine: Machine) => observe(machine, call));
    const trial = { engine, input, maxCycles, onFinish, keepOutput: Boolean(observe) };
    const setback = yield* tryCall(program, call, memory, trial);
    return { ...subject, ...tallyOfOne(setback), failure: setback && failureAt([], setback) };
  }

  const trial = { engine, input, maxCycles: options.maxCycles ?? DRAW_BUDGET, keepOutput: false };
  function* attempt(draw: Draw, tally?: Tally): Task<Setback | undefined> {
    // Most draws end within one slice, so the pause is made here.
    const activity = tally
      ? `verifying: ${counted(tally.passed, 'draw')} passed`
      : 'shrinking a failing case';
    yield {
      cycle: 0,
      backward: false,
      activity,
      here: (code, text) => diagnosticAt(routine.span, code, text),
    };
    const setback = yield* tryCall(program, callOn(draw), memory, trial);
    const skipped = setback && missesPrecondition(routine, setback);
    if (setback?.kind === 'failed' && !skipped) return setback;
    if (tally) tally[skipped ? 'skipped' : setback ? 'overBudget' : 'passed']++;
    return undefined;
  }

  const tally: Tally = { passed: 0, skipped: 0, overBudget: 0 };
  for (const draw of drawsToTry(ranges, seed, runs, tally)) {
    const failure = yield* attempt(draw, tally);
    if (!failure) continue;
    const smallest = yield* shrink(ranges, { draw, failure }, attempt);
    return { ...subject, ...tally, seed, failure: failureAt(smallest.draw, smallest.failure) };
  }
  return { ...subject, ...tally, seed, failure: inconclusive(routine, tally) };
}

function checkOptions({ runs = DEFAULT_RUNS, seed = 0, sub, args }: VerifyOptions): void {
  if (!Number.isInteger(runs) || runs < 1 || runs > MOST_RUNS) {
    throw usageError(`the number of runs must be from 1 to ${grouped(MOST_RUNS)}, but is ${runs}`);
  }
  if (!Number.isSafeInteger(seed)) throw usageError(`the seed must be an integer, but is ${seed}`);
  if (args && sub === undefined)
    throw usageError('there are arguments, but no subroutine is named to take them');
}

/** Makes the reversibility checks on a program, or on one of its subroutines. */
export function* verify(
  target: Program | Image,
  options: VerifyOptions = {},
  observe?: Observer,
): Task<Verdict> {
  checkOptions(options);
  const { sub, statics, engine, input, maxCycles = Infinity } = options;
  const isR = target instanceof Program;
  if (isR && sub !== undefined) return yield* verifySubroutine(target, sub, options, observe);
  if (!isR && (sub !== undefined || statics)) {
    throw usageError(
      'assembly has no subroutines or static data by name, so only the whole program can be checked',
    );
  }
  const executable = isR ? executableOf(target.build) : { image: target };
  const memory = isR ? staticWords(target.checked, statics) : new Map();
  const trial = { engine, input, maxCycles, onFinish: observe, keepOutput: Boolean(observe) };
  const setback = yield* tryProgram(executable, memory, trial);
  return { checks: RUN_CHECKS, ...tallyOfOne(setback), failure: setback && failureOf(setback) };
}
