import type { Image } from '../../simulator/image.js';
import { findStatic, findSubroutine } from '../run/arguments.js';
import { executableOf } from '../run/executable.js';
import { Program } from '../run/program.js';
import { staticWords } from '../run/statics.js';
import type { Task } from '../run/task.js';
import { grouped } from '../text/counted.js';
import { usageError } from '../text/usage-error.js';
import { Examination } from './examination.js';
import { fitArrays } from './fitting.js';
import { fixesEverything, Planner } from './plan.js';
import { tryProgram } from './trial.js';
import { checksThatApply, failureOf, tallyOfOne } from './verdict.js';
import type { Caller, Verdict, VerifyOptions } from './verdict.js';

const MOST_RUNS = 100_000;

export function checkOptions(
  target: Program | Image,
  { runs = 1, seed = 0, sub, args, statics }: VerifyOptions,
): void {
  if (!Number.isInteger(runs) || runs < 1 || runs > MOST_RUNS) {
    throw usageError(`the number of runs must be from 1 to ${grouped(MOST_RUNS)}, but is ${runs}`);
  }
  if (!Number.isSafeInteger(seed)) throw usageError(`the seed must be an integer, but is ${seed}`);
  if (args && sub === undefined)
    throw usageError('there are arguments, but no subroutine is named to take them');
  if (!(target instanceof Program) && (sub !== undefined || statics)) {
    throw usageError(
      'assembly has no subroutines or static data by name, so only the whole program can be checked',
    );
  }
}

function refuseBuiltIn({ checked }: Program, names: readonly string[]): void {
  const name = names.find((each) => findStatic(checked, each).hasKnownValue);
  if (name !== undefined)
    throw usageError(
      `optimised code has the value of \`${name}\` built in`,
      'compile with `optimise: false` to set it',
    );
}

function* verifyProgram(target: Program | Image, options: VerifyOptions, { observe }: Caller): Task<Verdict> {
  const { statics, engine, checks, input, maxCycles = Infinity } = options;
  const isCompiled = target instanceof Program;
  const executable = isCompiled ? executableOf(target.build) : { image: target };
  if (isCompiled && target.settings.optimise) refuseBuiltIn(target, Object.keys(statics ?? {}));
  const memory = isCompiled ? staticWords(target.checked, statics) : new Map();
  const trial = { engine, checks, input, maxCycles, onFinish: observe, keepOutput: Boolean(observe) };
  const setback = yield* tryProgram(executable, memory, trial);
  return {
    checks: checksThatApply(options, false),
    coverage: 'one',
    ...tallyOfOne(setback),
    failure: setback && failureOf(setback),
  };
}

/** Makes the reversibility checks on a program, or on one of its subroutines. */
export function* verify(target: Program | Image, options: VerifyOptions, caller: Caller): Task<Verdict> {
  checkOptions(target, options);
  const { sub, args, statics, runs } = options;
  if (sub === undefined || !(target instanceof Program)) return yield* verifyProgram(target, options, caller);
  const routine = findSubroutine(target.checked, sub);
  const drawsData =
    caller.face === 'command' || runs !== undefined || !fixesEverything(routine, args, statics);
  const { inputs } = yield* fitArrays(
    new Planner(target, routine, { args, statics, drawsData }),
    options,
    caller,
  );
  return yield* new Examination(inputs, options, caller).run();
}
