import type { Image } from '../../simulator/image.js';
import { Program } from '../run/program.js';
import { usageError } from '../text/usage-error.js';
import { executableOf } from '../run/executable.js';
import { staticWords } from '../run/statics.js';
import type { Task } from '../run/task.js';
import { grouped } from '../text/counted.js';
import { tryProgram } from './trial.js';
import { checksThatApply, failureOf, tallyOfOne } from './verdict.js';
import type { Observer, Verdict, VerifyOptions } from './verdict.js';
import { verifySubroutine } from './verify-subroutine.js';

const MOST_RUNS = 100_000;

function checkOptions({ runs = 1, seed = 0, sub, args }: VerifyOptions): void {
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
  const { sub, statics, engine, checks, input, maxCycles = Infinity } = options;
  const isR = target instanceof Program;
  if (isR && sub !== undefined) return yield* verifySubroutine(target, sub, options, observe);
  if (!isR && (sub !== undefined || statics)) {
    throw usageError(
      'assembly has no subroutines or static data by name, so only the whole program can be checked',
    );
  }
  const executable = isR ? executableOf(target.build) : { image: target };
  const memory = isR ? staticWords(target.checked, statics) : new Map();
  const trial = { engine, checks, input, maxCycles, onFinish: observe, keepOutput: Boolean(observe) };
  const setback = yield* tryProgram(executable, memory, trial);
  return {
    checks: checksThatApply(options, false),
    ...tallyOfOne(setback),
    failure: setback && failureOf(setback),
  };
}
