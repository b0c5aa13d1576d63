/** A proof from start to verdict: the search, the replay of what it finds, and the draws. */
import { findSubroutine } from '../../run/arguments.js';
import { Program } from '../../run/program.js';
import { usageError } from '../../text/usage-error.js';
import { exampleBound } from '../advice.js';
import { Examination } from '../examination.js';
import type { Inputs } from '../inputs.js';
import { planInputs } from '../plan.js';
import type { Caller, Verdict, VerifyOptions } from '../verdict.js';
import { checkOptions } from '../verify.js';
import { MOST_CASES, Search, type AsyncTask, type Finding } from './search.js';
import type { Solver } from './solver.js';

export interface ProveOptions extends VerifyOptions {
  /** The seconds that the search may take. The random draws come after it. */
  readonly timeLimit?: number;
}

export const DEFAULT_TIME_LIMIT = 30;

/** The words in an array, or the most items on a stack, whose size is left open. */
const SUPPLIED_SIZE = 4;

const FIRST_WIDEST_SPLIT = 300;

/** A few draws go first. They find plain faults sooner, and would show one in the prover or the compiler. */
const RUNS_BEFORE_A_PROOF = 30;

/** Where the search gives up, this many cases can still be proved by running them all. */
const MOST_CASES_RUN = 4096;

/** If an input of a few thousand values decides a loop, half of the time goes to trying them one by one. */
export async function* searchInputs(
  inputs: Inputs,
  solver: () => Solver,
  input: ArrayLike<number>,
  seconds: number,
): AsyncTask<Finding> {
  const started = Date.now();
  for (const widestSplit of [FIRST_WIDEST_SPLIT, MOST_CASES]) {
    const hasSecondTry = () => widestSplit === FIRST_WIDEST_SPLIT && search.hasDeclinedSplit;
    const deadline = () => started + seconds * (hasSecondTry() ? 500 : 1000);
    const search: Search = new Search(inputs, solver(), { input, widestSplit, deadline });
    try {
      const finding = yield* search.run();
      if (finding.kind !== 'unknown' || !hasSecondTry()) return finding;
    } finally {
      await search.solver.close();
    }
  }
  throw new Error('the second search has no second try');
}

function reasonFor(
  finding: Finding & { kind: 'unknown' },
  inputs: Inputs,
  { face }: Caller,
  seconds: number,
): string {
  const { reason, isTimeUp, unbounded } = finding;
  if (!unbounded) return reason;
  const blamed = unbounded.map((position) => inputs.slotAt(position));
  const width = ({ start }: (typeof blamed)[number]) => inputs.rangeAt(start).max - inputs.rangeAt(start).min;
  const example = exampleBound(
    face,
    blamed.filter((slot) => width(slot) > 20).sort((a, b) => width(b) - width(a)),
    20,
  );
  const longer = isTimeUp
    ? `, or raise ${face === 'command' ? '`--time-limit`' : '`timeLimit`'} from ${seconds} s`
    : '';
  return `${reason}; bound the inputs${example}${longer}`;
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
  const { args, statics, input = [], timeLimit = DEFAULT_TIME_LIMIT } = options;
  const routine = findSubroutine(program.checked, options.sub!);
  const inputs = planInputs(program, routine, { args, statics, drawsData: true, largest: SUPPLIED_SIZE });
  const examination = new Examination(inputs, options, caller);
  const plainFailure = yield* examination.spotCheck(RUNS_BEFORE_A_PROOF);
  if (plainFailure) return { ...examination.verdict('sample', plainFailure), proof: 'refuted' };

  const finding = yield* searchInputs(inputs, solver, input, timeLimit);
  const draw =
    finding.kind === 'suspect' ? finding.draw : finding.kind === 'safe' ? finding.example : undefined;
  const replayed = draw && (yield* examination.replay(draw));
  const noDraws = { seed: undefined, overBudget: 0, unfinished: undefined };
  if (typeof replayed === 'object')
    return { ...examination.verdict('sample', replayed), ...noDraws, proof: 'refuted' };
  if (finding.kind === 'safe' && replayed && replayed !== 'skipped')
    return { ...examination.verdict('every'), ...noDraws, proof: 'proved' };

  const verdict = yield* new Examination(inputs, options, caller).run(MOST_CASES_RUN);
  if (verdict.failure && verdict.failure.check !== 'inconclusive') return { ...verdict, proof: 'refuted' };
  if (!verdict.failure && verdict.coverage !== 'sample') return { ...verdict, proof: 'proved' };
  const reason =
    finding.kind === 'unknown'
      ? reasonFor(finding, inputs, caller, timeLimit)
      : draw
        ? 'the machine did not confirm the case that the solver found'
        : 'no input within the bounds meets the precondition';
  return { ...verdict, proof: 'unknown', reason };
}
