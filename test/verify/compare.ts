// Holds the prover's search, with none of the replays and draws that follow it, against running every case.
import { compile, CompileError } from '../../src/index.js';
import { startSolver } from '../../src/io/solver.js';
import { EVERY_WORD } from '../../src/run/named-arguments.js';
import { complete } from '../../src/run/task.js';
import { Examination } from '../../src/testing/examination.js';
import { Planner } from '../../src/testing/plan.js';
import { Search } from '../../src/testing/proof/search.js';
import { randomRoutine } from './routines.js';

const SECONDS = 20;

export async function finish(task) {
  for (;;) {
    const step = await task.next();
    if (step.done) return step.value;
  }
}

async function search(inputs, seed) {
  // These ranges are so small that splitting and drawn witnesses would leave the solver little to do.
  const settings = seed % 4 === 0 ? { widestSplit: 300 } : { widestSplit: 0, drawsWitnesses: false };
  const end = Date.now() + 1000 * SECONDS;
  const solver = startSolver();
  try {
    return await finish(
      new Search(inputs, solver, { input: [], mostRounds: 4096, deadline: () => end, ...settings }).run(),
    );
  } finally {
    await solver.close();
  }
}

/** `outcome` is `proved`, `refuted`, `unknown` or `refused`, unless the prover is wrong. */
export async function compareWithEveryCase(seed) {
  const isWide = seed % 7 < 3;
  const { source, options, wide } = randomRoutine(seed, isWide);
  let program;
  try {
    program = compile(source, { requireMain: false, optimise: seed % 2 === 0, wrap: seed % 5 === 0 });
  } catch (error) {
    if (error instanceof CompileError) return { outcome: 'refused', detail: error.message, source };
    throw error;
  }
  const plan = (args, sizes) =>
    new Planner(program, program.checked.findRoutine('f'), { ...options, args, drawsData: false }).plan({
      room: 4,
      sizes,
    });
  const examine = (inputs) =>
    new Examination(
      inputs,
      { runs: 1000, maxCycles: 100_000, isCallOnly: seed % 8 !== 0 },
      { face: 'library' },
    );
  const inputs = plan(
    isWide ? { x: EVERY_WORD, y: EVERY_WORD, ...wide } : options.args,
    seed % 2 === 0 ? 'small' : 1_000_000,
  );
  const finding = await search(inputs, seed);
  const result = (outcome, detail = '') => ({ outcome, detail, source, options });
  if (finding.kind === 'unknown') return result('unknown', finding.reason);
  if (finding.kind === 'suspect') {
    const replayed = complete(examine(inputs).replay(finding.draw));
    return typeof replayed === 'object'
      ? result('refuted', replayed.diagnostic.code)
      : result('false alarm', JSON.stringify(inputs.caseOf(finding.draw)));
  }
  const { failure, coverage, passed } = complete(examine(plan(options.args, 'small')).run());
  if (passed === 0 && !finding.example && failure.diagnostic.code === 'too-few-draws')
    return result('unknown', 'no input meets the precondition');
  return !failure && coverage === 'every' && finding.example
    ? result('proved')
    : result('false proof', JSON.stringify({ failure, coverage, passed }));
}
