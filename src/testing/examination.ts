/** Runs the cases of one subroutine on the machine, and turns what happens into a verdict. */
import type { Machine } from '../../simulator/machine.js';
import type { Routine } from '../model/tree.js';
import { pauseAt, type Task } from '../run/task.js';
import { counted, grouped } from '../text/counted.js';
import { diagnosticAt } from '../text/diagnostic.js';
import { describeBounds, exampleBound, failureAdvice, unfinishedAdvice } from './advice.js';
import { Draws } from './draws/draws.js';
import { shrink, sizeOf } from './draws/shrink.js';
import { isDrawn, type Draw, type Inputs } from './inputs.js';
import { PRECONDITION_CODES, preconditionOf } from './precondition.js';
import { tryCall, type Setback, type TrialOptions } from './trial.js';
import { checksThatApply, failureOf, tallyOfOne } from './verdict.js';
import type { Caller, Coverage, Failure, Tally, Verdict, VerifyOptions } from './verdict.js';

const DEFAULT_RUNS = 300;
const DRAW_BUDGET = 1_000_000;

/** A draw that runs past its budget is tried again at the end, with this many times as much. */
const SECOND_CHANCE = 32;
export const LONGEST_DRAW = SECOND_CHANCE * DRAW_BUDGET;

const RUNS_TO_FIT_ARRAYS = 60;

/** After this many such draws, later ones are put off to the end sooner. */
const PATIENCE_WITH_LONG_DRAWS = 8;

/** Skipped draws are cheap, so up to this many times `runs` are made. */
const PATIENCE_WITH_SKIPS = 10;
const LEAST_SHARE_CHECKED = 0.02;

const MOST_SHRINK_ATTEMPTS = 3000;
const MOST_SHRINK_CYCLES = 3e8;
const CYCLES_TO_PASS_A_WORD = 150;
const MOST_ATTEMPTS_TO_SHRINK_UNFINISHED = 6;

type Failed = Setback & { kind: 'failed' };
type Result = Setback | { readonly kind: 'passed' | 'skipped' };

export class Examination {
  readonly #tally: Tally = { passed: 0, skipped: 0, overBudget: 0 };
  readonly #budget: number;
  readonly #seed: number;
  readonly #precondition: Routine;
  #unfinished: Draw[] = [];

  constructor(
    readonly inputs: Inputs,
    readonly options: VerifyOptions & Pick<TrialOptions, 'isCallOnly'>,
    readonly caller: Caller,
  ) {
    this.#budget = options.maxCycles ?? DRAW_BUDGET;
    this.#precondition = preconditionOf(inputs.routine);
    this.#seed = options.seed ?? Math.floor(Math.random() * 1e9);
  }

  get #drawsNothing(): boolean {
    return !this.inputs.slots.some(isDrawn);
  }

  verdict(coverage: Coverage, failure?: Failure): Verdict {
    const { inputs } = this;
    const { routine, undrawn } = inputs;
    const [smallest] = this.#bySize(this.#unfinished);
    return {
      sub: routine.name,
      checks: checksThatApply(this.options, !routine.effects.reads),
      coverage,
      bounds: describeBounds(inputs),
      notation: { shapes: inputs.shapes, inverseCall: inputs.program.checked.language.terms.inverseCall },
      ...(undrawn.length > 0 && { undrawn }),
      ...this.#tally,
      overBudget: this.#tally.overBudget + this.#unfinished.length,
      ...(coverage !== 'one' && { seed: this.#seed }),
      ...(smallest && failure?.check === 'inconclusive' && { unfinished: inputs.caseOf(smallest) }),
      failure,
    };
  }

  #bySize(draws: readonly Draw[]): Draw[] {
    return draws.toSorted((a, b) => sizeOf(this.inputs, a) - sizeOf(this.inputs, b));
  }

  *#try(draw: Draw, maxCycles: number, more?: Partial<TrialOptions>): Task<Setback | undefined> {
    const { inputs, caller } = this;
    const { engine, checks, input, isCallOnly } = this.options;
    const call = inputs.callOn(draw);
    const drawsArguments = inputs.slots.some((slot) => slot.role.kind !== 'static' && isDrawn(slot));
    const observe = draw.size === 0 && !drawsArguments ? caller.observe : undefined;
    const onFinish = observe && ((machine: Machine) => observe(machine, call));
    const trial = {
      engine,
      checks,
      input,
      isCallOnly,
      maxCycles,
      onFinish,
      keepOutput: Boolean(observe),
      ...more,
    };
    return yield* tryCall(call, inputs.staticWords(draw), trial);
  }

  *#attempt(draw: Draw, maxCycles: number, activity: string, more?: Partial<TrialOptions>): Task<Result> {
    const { routine } = this.inputs;
    yield pauseAt(routine.span, activity);
    const setback = yield* this.#try(draw, maxCycles, more);
    if (setback?.kind !== 'failed' || setback.check !== 'violation') return setback ?? { kind: 'passed' };
    return (yield* this.#missesPrecondition(draw, setback)) ? { kind: 'skipped' } : setback;
  }

  *#missesPrecondition(draw: Draw, { diagnostic }: Failed): Task<boolean> {
    if (!PRECONDITION_CODES.includes(diagnostic.code) || this.#precondition.body.length === 0) return false;
    const call = this.inputs.callOn(draw, this.#precondition);
    const trial = { maxCycles: Infinity, isCallOnly: true, keepOutput: false };
    return (yield* tryCall(call, this.inputs.staticWords(draw), trial)) !== undefined;
  }

  #failureAt(draw: Draw, setback: Setback): Failure {
    const failure = { ...failureOf(setback), ...this.inputs.caseOf(draw) };
    const advice = failureAdvice(this.caller.face, this.inputs, draw, failure.diagnostic);
    return advice.length > 0 ? { ...failure, advice } : failure;
  }

  *#shrunk(draw: Draw, found: Failed): Task<Failure> {
    const maxCycles = Math.max(this.#budget, 2 * (found.diagnostic.cycle ?? 0));
    let [failed, attempts, cycles] = [found, 0, 0];
    const more = { isCallOnly: found.check === 'violation', onCycles: (spent: number) => (cycles += spent) };
    const attempt = (smaller: Draw) => {
      for (const slot of this.inputs.slots)
        if (slot.role.kind !== 'static')
          cycles += CYCLES_TO_PASS_A_WORD * this.inputs.lengthIn(smaller, slot);
      return this.#attempt(smaller, maxCycles, 'shrinking a failing case', more);
    };
    const smallest = yield* shrink(this.inputs, draw, function* (smaller) {
      if (++attempts > MOST_SHRINK_ATTEMPTS || cycles > MOST_SHRINK_CYCLES) return undefined;
      const result = yield* attempt(smaller);
      if (result.kind !== 'failed' || result.diagnostic.code !== found.diagnostic.code) return false;
      failed = result;
      return true;
    });
    return this.#failureAt(smallest, failed);
  }

  /** Runs one case that came from elsewhere. If it fails, that is shrunk. */
  *replay(draw: Draw): Task<Failure | Exclude<Result['kind'], 'failed'>> {
    const result = yield* this.#attempt(draw, SECOND_CHANCE * this.#budget, 'running a case from the solver');
    return result.kind === 'failed' ? yield* this.#shrunk(draw, result) : result.kind;
  }

  *#cases(draws: Draws, runs: number): Generator<Draw> {
    yield* draws.planned();
    const counted = () => this.#tally.passed + this.#unfinished.length;
    const enough = counted() + runs;
    for (let made = 0; made < PATIENCE_WITH_SKIPS * runs && counted() < enough; made++) yield draws.random();
  }

  *#record(draw: Draw, result: Result): Task<Failure | undefined> {
    if (result.kind === 'failed') return yield* this.#shrunk(draw, result);
    if (result.kind === 'over-budget') this.#unfinished.push(draw);
    else this.#tally[result.kind]++;
    return undefined;
  }

  *#tryAll(cases: Iterable<Draw>, fullBudget = this.#budget): Task<Failure | undefined> {
    const seen = new Set<string>();
    for (const each of cases) {
      const draw = this.inputs.tidied(each);
      if (seen.size === seen.add([...draw].join()).size) continue;
      const isHasty = this.#unfinished.length >= PATIENCE_WITH_LONG_DRAWS;
      const budget = Math.ceil(isHasty ? fullBudget / SECOND_CHANCE : fullBudget);
      const result = yield* this.#attempt(
        draw,
        budget,
        `verifying: ${counted(this.#tally.passed, 'draw')} passed`,
      );
      const failure = yield* this.#record(draw, result);
      if (failure) return failure;
    }
    return undefined;
  }

  /** Looks for a failure in the planned draws and a few random ones, and leaves any long ones unfinished. */
  *spotCheck(runs: number): Task<Failure | undefined> {
    if (this.#drawsNothing) return undefined;
    const draws = new Draws(this.inputs, this.#seed);
    const planned = [...draws.planned()].slice(0, 2 * runs);
    return yield* this.#tryAll(
      [...planned, ...Array.from({ length: runs }, () => draws.random())],
      this.#budget / SECOND_CHANCE,
    );
  }

  /** Whether the first failure among some quick draws is a step outside an array. */
  *overruns(): Task<boolean> {
    const draws = new Draws(this.inputs, this.#seed);
    for (const draw of [
      ...Array.from({ length: RUNS_TO_FIT_ARRAYS }, () => draws.random()),
      ...draws.edges(),
    ]) {
      const result = yield* this.#attempt(this.inputs.tidied(draw), this.#budget, 'sizing the arrays', {
        isCallOnly: true,
        onFinish: undefined,
      });
      if (result.kind === 'failed') return ['out-of-bounds', 'bad-pointer'].includes(result.diagnostic.code);
    }
    return false;
  }

  /** Gives each unfinished draw a larger budget, smallest first, until one does not finish in that either. */
  *#finishLongDraws(): Task<Failure | undefined> {
    const budget = SECOND_CHANCE * this.#budget;
    for (const draw of (this.#unfinished = this.#bySize(this.#unfinished))) {
      const activity = `verifying: ${counted(this.#unfinished.length, 'long draw')} to go`;
      const result = yield* this.#attempt(draw, budget, activity);
      if (result.kind === 'over-budget') return yield* this.#neverFinished(draw, result, budget);
      this.#unfinished = this.#unfinished.slice(1);
      const failure = yield* this.#record(draw, result);
      if (failure) return failure;
    }
    return undefined;
  }

  /** Each attempt may take the whole budget, so this only puts back the inputs that play no part. */
  *#neverFinished(start: Draw, found: Setback, budget: number): Task<Failure> {
    const { inputs } = this;
    let [draw, setback] = [start, found];
    const slots = new Set([...draw.keys()].map((position) => inputs.slotAt(position)));
    for (const slot of [...slots].slice(-MOST_ATTEMPTS_TO_SHRINK_UNFINISHED).reverse()) {
      const smaller = inputs.tidied(
        new Map([...draw].filter(([position]) => inputs.slotAt(position) !== slot)),
      );
      const result = yield* this.#attempt(smaller, budget, 'shrinking a draw that does not finish', {
        isCallOnly: true,
      });
      if (result.kind === 'over-budget') [draw, setback] = [smaller, result];
    }
    this.#unfinished[0] = draw;
    const failure = failureOf(setback);
    const suggestion = unfinishedAdvice(this.caller.face, inputs, draw);
    return { ...failure, diagnostic: { ...failure.diagnostic, suggestion }, ...inputs.caseOf(draw) };
  }

  #tooFewDraws(coverage: Coverage): Failure | undefined {
    const { passed, skipped } = this.#tally;
    if (passed > 0 && (coverage === 'every' || passed >= LEAST_SHARE_CHECKED * (passed + skipped)))
      return undefined;
    const message = `nearly all draws were skipped, as they missed the precondition: ${grouped(skipped)} of ${grouped(passed + skipped)}`;
    const suggestion = `bound the inputs to values that meet it${exampleBound(this.caller.face, this.inputs.slots.filter(isDrawn))}`;
    return {
      check: 'inconclusive',
      diagnostic: diagnosticAt(this.inputs.routine.span, 'too-few-draws', message, { suggestion }),
    };
  }

  /** With nothing to draw, a missed precondition is a failure. */
  *#tryTheOneCase(budget: number): Task<Verdict> {
    const draw = new Map<number, number>();
    const setback = yield* this.#try(draw, this.options.maxCycles ?? budget);
    Object.assign(this.#tally, tallyOfOne(setback));
    return this.verdict('one', setback && this.#failureAt(draw, setback));
  }

  *#runCases(cases: Iterable<Draw>, coverage: Coverage): Task<Verdict> {
    const failure = (yield* this.#tryAll(cases)) ?? (yield* this.#finishLongDraws());
    return failure ? this.verdict('sample', failure) : this.verdict(coverage, this.#tooFewDraws(coverage));
  }

  /** Runs every case, however many there are. */
  runAll(): Task<Verdict> {
    const draws = new Draws(this.inputs, this.#seed);
    return this.#drawsNothing ? this.run() : this.#runCases(draws.every(draws.count)!, 'every');
  }

  /** If there are no more cases than `runs`, it runs them all. */
  run(budgetOfOneCase = Infinity): Task<Verdict> {
    if (this.#drawsNothing) return this.#tryTheOneCase(budgetOfOneCase);
    const { runs = DEFAULT_RUNS } = this.options;
    const draws = new Draws(this.inputs, this.#seed);
    const every = draws.every(runs);
    return every ? this.#runCases(every, 'every') : this.#runCases(this.#cases(draws, runs), 'sample');
  }
}
