import { Machine, type MachineOptions } from '../../simulator/machine.js';
import type { Program } from '../run/program.js';
import type { Routine } from '../model/tree.js';
import { executableOf, explain, runForward } from '../run/executable.js';
import type { Task } from '../run/task.js';
import { CompileError, type Diagnostic } from '../text/diagnostic.js';
import { spanLine } from '../text/source.js';

export interface TestOptions extends Pick<MachineOptions, 'engine' | 'input'> {
  readonly maxCycles?: number;
}

export interface TestResult {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly passed: boolean;
  readonly cycles: number;
  /** The end of what the test printed. */
  readonly output: string;
  readonly diagnostics: readonly Diagnostic[];
}

const KEPT_OUTPUT = 4096;

/** Runs one `deftest` on freshly loaded static data. It fails at a violation, a fault or the cycle limit. */
export function* runTest(program: Program, test: Routine, options: TestOptions = {}): Task<TestResult> {
  const { engine, input, maxCycles } = options;
  const decoder = new TextDecoder();
  let output = '';
  const onOutput = (bytes: Uint8Array) => {
    output = (output + decoder.decode(bytes, { stream: true })).slice(-KEPT_OUTPUT);
  };
  const result = (cycles: number, diagnostics: readonly Diagnostic[]): TestResult => {
    const [file, line] = [test.span.source.name, spanLine(test.span)];
    return { name: test.name, file, line, passed: diagnostics.length === 0, cycles, output, diagnostics };
  };
  try {
    const executable = executableOf(program.buildEntry(test));
    const machine = new Machine(executable, { engine, input, onOutput, keepOutput: false });
    const problem = explain(executable, machine, yield* runForward(executable, machine, { maxCycles }));
    return result(machine.cycle, problem ? [problem] : []);
  } catch (error) {
    if (error instanceof CompileError) return result(0, error.diagnostics);
    throw error;
  }
}
