/** A proof from start to verdict: the search, the replay of what it finds, and the draws. */
import type { StaticData } from '../../model/tree.js';
import { findSubroutine } from '../../run/arguments.js';
import { reachedRoutines } from '../../run/data-flow.js';
import { Program } from '../../run/program.js';
import type { Task } from '../../run/task.js';
import { counted } from '../../text/counted.js';
import { usageError } from '../../text/usage-error.js';
import { boundsAdvice } from '../advice.js';
import { Draws } from '../draws/draws.js';
import { Examination, LONGEST_DRAW } from '../examination.js';
import { fitArrays } from '../fitting.js';
import { hasOpenSizes, type Draw, type Inputs } from '../inputs.js';
import { Planner } from '../plan.js';
import type { Sizing } from '../supplier.js';
import type { Caller, Verdict, VerifyOptions } from '../verdict.js';
import { checkOptions } from '../verify.js';
import { MOST_CASES, Search, type AsyncTask, type Finding, type SearchOptions } from './search.js';
import type { Solver } from './solver.js';

export interface ProveOptions extends VerifyOptions {
  /** The seconds that the proof may take. The random draws come after it. */
  readonly timeLimit?: number;
}

const DEFAULT_TIME_LIMIT = 30;

const FIRST_WIDEST_SPLIT = 300;
const MOST_ROUNDS = 4096;

/** Sizes that the user has left open grow in steps, so that a counterexample is no longer than it must be. */
const SIZES = ['small', 1000, 30_000, 1_000_000] as const;

/** Once small sizes are proved, a loop that outlasts this most likely runs over a whole array. */
const MOST_ROUNDS_AT_ANY_SIZE = 64;

/** A few draws go first. They find plain faults sooner, and would show one in the prover or the compiler. */
const RUNS_BEFORE_A_PROOF = 30;

const MOST_CASES_RUN = 1 << 16;
const LEAST_SEARCH_MILLISECONDS = 2000;

/** A draw is called and undone in both orders, and each of those is run back. */
const RUNS_IN_A_DRAW = 8;

const NO_DRAWS = { seed: undefined, passed: 0, overBudget: 0, unfinished: undefined };

/** Gives undefined if the task has not ended by then. */
function* before<Result>(deadline: number, task: Task<Result>): Task<Result | undefined> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield step.value;
    if (Date.now() >= deadline) return undefined;
  }
}

function proved({ slots, routine }: Inputs): Pick<Verdict, 'proof' | 'assumed'> {
  const assumed = slots
    .filter(({ supplied }) => supplied === 'guessed' || supplied === 'known')
    .map(({ name, length }) => `\`${name}\` is an array of its own, of at least ${counted(length, 'word')}`);
  if (routine.effects.reads) assumed.push('`read` takes the input that was given');
  return { proof: 'proved', ...(assumed.length > 0 && { assumed }) };
}

const halfwayTo = (deadline: number) => (Date.now() + deadline) / 2;

class Prover {
  readonly #seconds: number;

  constructor(
    readonly planner: Planner,
    readonly options: ProveOptions,
    readonly caller: Caller,
    readonly solver: () => Solver,
  ) {
    this.#seconds = options.timeLimit ?? DEFAULT_TIME_LIMIT;
  }

  #examine(inputs: Inputs): Examination {
    return new Examination(inputs, this.options, this.caller);
  }

  async *run(): AsyncTask<Verdict> {
    const { inputs, room } = yield* fitArrays(this.planner, this.options, this.caller);
    const [spotChecks, started] = [this.#examine(inputs), Date.now()];
    const plainFailure = yield* spotChecks.spotCheck(RUNS_BEFORE_A_PROOF);
    const spotted = spotChecks.verdict('sample', plainFailure);
    if (plainFailure) return { ...spotted, proof: 'refuted' };

    // A few cases can also be proved by running them all. The search gets about as long as that would take.
    const deadline = Date.now() + 1000 * this.#seconds;
    const count = hasOpenSizes(inputs) ? Infinity : new Draws(inputs, 0).count;
    const areFew = count <= MOST_CASES_RUN;
    const allDone =
      Date.now() +
      Math.max(
        LEAST_SEARCH_MILLISECONDS,
        (count * (Date.now() - started)) / (RUNS_IN_A_DRAW * (spotted.passed || 1)),
      );
    const share = spotted.overBudget > 0 ? halfwayTo(deadline) : Math.min(allDone, halfwayTo(deadline));
    const decided = yield* this.#decide(room, hasOpenSizes(inputs), areFew ? share : deadline);
    if (typeof decided !== 'string') return decided;

    const verdict =
      (areFew ? yield* before(deadline, this.#runAll(inputs)) : undefined) ??
      (yield* this.#examine(inputs).run(LONGEST_DRAW));
    if (verdict.failure && verdict.failure.check !== 'inconclusive') return { ...verdict, proof: 'refuted' };
    if (!verdict.failure && areFew && verdict.coverage !== 'sample')
      return { ...verdict, ...proved(inputs), seed: undefined };
    return { ...verdict, proof: 'unknown', reason: decided };
  }

  /** Only assembly can leave garbage, or fail to be undone, in a run that passes every check. */
  #runAll(inputs: Inputs): Task<Verdict> {
    const isCallOnly = !reachedRoutines([inputs.routine]).some(({ extern }) => extern);
    return new Examination(inputs, { ...this.options, isCallOnly }, this.caller).runAll();
  }

  /** Gives the reason if it cannot. */
  async *#decide(room: number, sizesAreOpen: boolean, deadline: number): AsyncTask<Verdict | string> {
    let inputs: Inputs | undefined;
    let hasExample = false;
    let soFar = '';
    for (const sizes of sizesAreOpen ? SIZES : SIZES.slice(0, 1)) {
      let finding: Finding;
      ({ inputs, finding } = yield* this.#searchAllReached({ room, sizes }, deadline));
      if (finding.kind === 'unknown') return soFar + this.#reasonFor(finding, inputs);
      const draw: Draw | undefined =
        finding.kind === 'suspect' ? finding.draw : hasExample ? undefined : finding.example;
      const examination = this.#examine(inputs);
      const replayed = draw && (yield* examination.replay(draw));
      if (typeof replayed === 'object')
        return { ...examination.verdict('sample', replayed), ...NO_DRAWS, proof: 'refuted' };
      if (finding.kind === 'suspect' || replayed === 'skipped')
        return 'the machine did not confirm the case that the solver found';
      hasExample ||= draw !== undefined;
      if (hasExample) soFar = 'it holds for small arrays and stacks, but for larger ones ';
    }
    if (!hasExample) return 'no input within the bounds meets the precondition';
    return { ...this.#examine(inputs!).verdict('every'), ...NO_DRAWS, ...proved(inputs!) };
  }

  /** The plan guesses what static data an address may reach. If the search finds more, it starts again. */
  async *#searchAllReached(
    sizing: Sizing,
    deadline: number,
  ): AsyncTask<{ inputs: Inputs; finding: Finding }> {
    for (const alsoReached: StaticData[] = []; ;) {
      const inputs = this.planner.plan(sizing, alsoReached);
      const finding = yield* typeof sizing.sizes === 'number'
        ? this.#searchOnce(inputs, { mostRounds: MOST_ROUNDS_AT_ANY_SIZE, deadline: () => deadline })
        : this.#search(inputs, deadline);
      if (finding.kind !== 'safe' || finding.unplanned.length === 0) return { inputs, finding };
      alsoReached.push(...finding.unplanned);
    }
  }

  /** If an input of a few thousand values decides a loop, half of the time goes to trying them one by one. */
  async *#search(inputs: Inputs, deadline: number): AsyncTask<Finding> {
    let hasSecondTry = false;
    const halfway = halfwayTo(deadline);
    const finding = yield* this.#searchOnce(inputs, {
      onDeclinedSplit: () => (hasSecondTry = true),
      deadline: () => (hasSecondTry ? halfway : deadline),
    });
    if (finding.kind !== 'unknown' || !hasSecondTry) return finding;
    return yield* this.#searchOnce(inputs, { widestSplit: MOST_CASES, deadline: () => deadline });
  }

  async *#searchOnce(
    inputs: Inputs,
    settings: Partial<SearchOptions> & Pick<SearchOptions, 'deadline'>,
  ): AsyncTask<Finding> {
    const { input = [] } = this.options;
    const solver = this.solver();
    try {
      const options = { input, widestSplit: FIRST_WIDEST_SPLIT, mostRounds: MOST_ROUNDS, ...settings };
      return yield* new Search(inputs, solver, options).run();
    } finally {
      await solver.close();
    }
  }

  #reasonFor({ reason, isTimeUp, unbounded }: Finding & { kind: 'unknown' }, inputs: Inputs): string {
    if (!unbounded) return reason;
    const { face } = this.caller;
    const limit = face === 'command' ? '`--time-limit`' : '`timeLimit`';
    const longer = isTimeUp ? `, or raise ${limit} from ${this.#seconds} s` : '';
    return `${reason}; ${boundsAdvice(face, inputs, unbounded)}${longer}`;
  }
}

function checkProofOptions(program: Program, options: ProveOptions, { face }: Caller): void {
  const { sub, checks, timeLimit = DEFAULT_TIME_LIMIT } = options;
  checkOptions(program, options);
  if (sub === undefined || !(program instanceof Program))
    throw usageError(
      'a proof is about one subroutine',
      `name it with ${face === 'command' ? '`--sub NAME`' : "`{ sub: 'name' }`"}`,
    );
  if (checks === false) throw usageError('a proof shows that no check can fail, so the checks must be on');
  if (!(timeLimit > 0)) throw usageError(`the time limit must be more than 0 seconds, but is ${timeLimit}`);
}

export async function* proveSubroutine(
  program: Program,
  options: ProveOptions,
  caller: Caller,
  solver: () => Solver,
): AsyncTask<Verdict> {
  checkProofOptions(program, options, caller);
  const { args, statics } = options;
  const routine = findSubroutine(program.checked, options.sub!);
  const planner = new Planner(program, routine, { args, statics, drawsData: true });
  return yield* new Prover(planner, options, caller, solver).run();
}
