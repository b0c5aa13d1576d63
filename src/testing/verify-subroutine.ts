import type { Machine } from '../../simulator/machine.js';
import type { Program } from '../run/program.js';
import type { Routine } from '../model/tree.js';
import { findSubroutine } from '../run/arguments.js';
import { prepareCall } from '../run/call.js';
import { staticWords } from '../run/statics.js';
import { pauseAt, type Task } from '../run/task.js';
import { counted, grouped } from '../text/counted.js';
import { diagnosticAt } from '../text/diagnostic.js';
import { countDraws, edgeDraws, everyDraw, randomDraws, shrink, type Draw, type Range } from './draws.js';
import { planArguments } from './plan.js';
import { tryCall, type Setback } from './trial.js';
import { checksThatApply, failureOf, tallyOfOne } from './verdict.js';
import type { Failure, Observer, Tally, Verdict, VerifyOptions } from './verdict.js';

const DEFAULT_RUNS = 300;
const DRAW_BUDGET = 1_000_000;

/** Skipped draws are cheap, so up to this many times `runs` are made. */
const PATIENCE = 10;
const LEAST_SHARE_CHECKED = 0.02;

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

/** A number drawn for a parameter that is meant to be an array points at whatever happens to be there. */
function withAddressAdvice(failure: Failure): Failure {
  if (failure.diagnostic.code !== 'exchange-with-code') return failure;
  const suggestion = 'if a parameter is an address, pass it a static array by name, as with `--arg a=table`';
  return { ...failure, diagnostic: { ...failure.diagnostic, suggestion } };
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

export function* verifySubroutine(
  program: Program,
  name: string,
  options: VerifyOptions,
  observe?: Observer,
): Task<Verdict> {
  const routine = findSubroutine(program.checked, name);
  const { ranges, argumentsFor } = planArguments(routine, options.args);
  const memory = staticWords(program.checked, options.statics);
  const { engine, checks, input, runs = DEFAULT_RUNS, seed = Math.floor(Math.random() * 1e9) } = options;
  const subject = { sub: routine.name, checks: checksThatApply(options, !routine.effects.reads) };
  const failureAt = (draw: Draw, setback: Setback): Failure => {
    const failure = withAddressAdvice(failureOf(setback));
    const named = argumentsFor(draw).map((value, index) => [routine.parameters[index]!.name, value] as const);
    return { ...failure, args: Object.fromEntries(named) };
  };
  const callOn = (draw: Draw) => prepareCall(program, name, argumentsFor(draw), false);

  if (ranges.length === 0) {
    const call = callOn([]);
    const { maxCycles = Infinity } = options;
    const onFinish = observe && ((machine: Machine) => observe(machine, call));
    const trial = { engine, checks, input, maxCycles, onFinish, keepOutput: Boolean(observe) };
    const setback = yield* tryCall(program, call, memory, trial);
    return { ...subject, ...tallyOfOne(setback), failure: setback && failureAt([], setback) };
  }

  const trial = { engine, checks, input, maxCycles: options.maxCycles ?? DRAW_BUDGET, keepOutput: false };
  function* attempt(draw: Draw, tally?: Tally): Task<Setback | undefined> {
    yield pauseAt(
      routine.span,
      tally ? `verifying: ${counted(tally.passed, 'draw')} passed` : 'shrinking a failing case',
    );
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
