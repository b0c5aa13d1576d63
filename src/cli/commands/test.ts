import { displayName } from '../../io/files.js';
import { expandFolder, fileKey, readSource, type Source } from '../../io/sources.js';
import { unplaced, usageError } from '../../text/usage-error.js';
import { kindOf } from '../../run/languages.js';
import { pauseAt, type Task } from '../../run/task.js';
import { runTest, type TestResult } from '../../testing/run-test.js';
import { CompileError } from '../../text/diagnostic.js';
import { drive, Interrupted } from '../drive.js';
import { loadInput, loadRoutines } from '../load.js';
import type { Options } from '../options.js';
import type { Outcome } from '../outcome.js';
import { wantsColour, type Terminal } from '../terminal.js';
import { readableReport, tapReport } from '../test-report.js';

export interface TestCommandOptions extends Options {
  readonly tap?: boolean;
}

/** A file that does not compile counts as one failed test, and the other files still run. */
function* testFiles(
  sources: readonly Source[],
  input: ArrayLike<number>,
  options: Options,
  record: (result: TestResult) => void,
): Task<void> {
  const testOptions = { engine: options.engine, maxCycles: options.maxCycles, input };
  const seen = new Set<string>();
  for (const source of sources) {
    try {
      const program = loadRoutines(source, options);
      for (const test of program.checked.tests) {
        // A test in an included file runs once, however many files include it.
        const identity = `${test.span.start}:${fileKey(test.span.source.name)}`;
        if (seen.has(identity)) continue;
        seen.add(identity);
        yield pauseAt(test.span, `testing: ${seen.size - 1} done`);
        record(yield* runTest(program, test, testOptions));
      }
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { diagnostics } = error;
      const place = { file: source.file, line: 1 };
      record({ name: '(does not compile)', ...place, passed: false, cycles: 0, output: '', diagnostics });
    }
  }
}

export async function test(
  paths: readonly string[],
  options: TestCommandOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (!options.checks)
    throw usageError('with `--no-checks` no `assert` could fail, so tests always make the checks');
  // Read first: Ctrl-C could not end a wait for standard input once the tests are being driven.
  const sources = paths.flatMap(expandFolder).map(readSource);
  const input = loadInput(options, terminal);
  const report = options.tap ? tapReport() : readableReport(wantsColour(process.stdout));
  const tests: TestResult[] = [];
  const record = (result: TestResult) => {
    tests.push(result);
    if (!options.json) terminal.write(report.entry(result));
  };
  let interruption: Interrupted | undefined;
  try {
    await drive(testFiles(sources, input, options, record), terminal);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    interruption = error;
  }

  const failed = tests.filter(({ passed }) => !passed).length;
  const fields = { passed: tests.length - failed, failed, tests };
  const shown = tests.flatMap(({ diagnostics }) => diagnostics);
  if (interruption) {
    const diagnostics = [...shown, interruption.diagnostic];
    return { status: 'fault', diagnostics, shown, fields, text: report.abandon('interrupted') };
  }
  if (tests.length === 0) {
    const message = `found no tests in ${paths.map(displayName).join(', ')}`;
    const hasR = sources.some(({ file, text }) => kindOf(file, text) === 'r') || sources.length === 0;
    const advice = hasR
      ? 'a test is `(deftest name (assert …))`'
      : 'Janus has none: use `assert` in `main`, or `pendulum verify`';
    const diagnostics = [unplaced('', 'no-tests', message, advice)];
    return { status: 'error', diagnostics, fields, text: report.abandon('no tests') };
  }
  const text = report.summary(fields.passed, failed);
  return { status: failed > 0 ? 'failed' : 'passed', diagnostics: shown, shown, fields, text };
}
