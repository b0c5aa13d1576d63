/** Holds the compiler to the oracle, and cuts a program on which they differ down to size. */
import fc from 'fast-check';
import type { Engine } from '../../simulator/machine.js';
import { compile, CompileError, type Program } from '../../src/index.js';
import { observe } from '../conformance/observe.js';
import type { Sample } from './programs.js';

export interface Setting {
  readonly optimise: boolean;
  readonly engine: Engine;
  readonly portable?: boolean;
}

export const SETTINGS = {
  plain: { optimise: false, engine: 'interpreter' },
  optimised: { optimise: true, engine: 'interpreter' },
  wasm: { optimise: true, engine: 'wasm' },
  portable: { optimise: true, engine: 'interpreter', portable: true },
} satisfies Record<string, Setting>;

export interface Disagreement {
  /** The same for all programs that fail in the same way. */
  readonly kind: string;
  readonly detail: string;
}

/** Far more than any statement takes, so that only a run that has gone astray reaches it. */
const CYCLES_PER_STEP = 20_000;

export function disagreement(sample: Sample, setting: Setting): Disagreement | undefined {
  try {
    return compareRuns(sample, setting);
  } catch (error) {
    if (error instanceof CompileError)
      return { kind: `refused as ${error.diagnostics[0]?.code}`, detail: error.message };
    const { message, stack = '' } = error as Error;
    return { kind: `threw ${message.replace(/\d+/g, 'N').slice(0, 60)}`, detail: stack };
  }
}

let latest: { text: string; optimise: boolean; portable: boolean; program: Program } | undefined;

/** Compiling takes most of the time, so the engines share a program. */
function compiled(text: string, { optimise, portable = false }: Setting): Program {
  if (latest?.text !== text || latest.optimise !== optimise || latest.portable !== portable) {
    latest = { text, optimise, portable, program: compile(text, { file: 'program.r', optimise, portable }) };
  }
  return latest.program;
}

function compareRuns({ text, input, expected }: Sample, setting: Setting): Disagreement | undefined {
  const maxCycles = CYCLES_PER_STEP * (expected.steps + 50);
  const seen = observe(compiled(text, setting), { engine: setting.engine, input, maxCycles });
  const [ending, line] = expected.status === 'violation' ? [expected.code, expected.line] : [expected.status];
  const place = `the oracle stops at line ${line ?? '(none)'}, the machine at line ${seen.line ?? '(none)'}`;
  if (seen.ending !== ending) return { kind: `${seen.ending} instead of ${ending}`, detail: place };
  if (seen.line !== line) return { kind: `${ending} at the wrong line`, detail: place };
  if (seen.output !== expected.output) {
    const detail = `oracle:  ${JSON.stringify(expected.output)}\nmachine: ${JSON.stringify(seen.output)}`;
    return { kind: ending === 'finished' ? 'wrong output' : 'wrong output before a violation', detail };
  }
  const left = new Set([...expected.strayWords].map(([address, value]) => `word ${address} = ${value}`));
  const litter = seen.litter.filter((each) => !left.has(each));
  if (litter.length > 0) return { kind: 'garbage left', detail: litter.join(', ') };
  if (seen.unrestored.length > 0) return { kind: 'not restored', detail: seen.unrestored.join(', ') };
  return undefined;
}

const SHRINK_MILLISECONDS = 120_000;

/** The smallest form of the first program from `seed` that still fails in the same way. */
export function smallestFailure(
  programs: fc.Arbitrary<Sample>,
  seed: number,
  setting: Setting,
  kind: string,
): Sample {
  const property = fc.property(programs, (sample) => disagreement(sample, setting)?.kind !== kind);
  const { counterexample } = fc.check(property, {
    seed,
    numRuns: 1,
    unbiased: true,
    interruptAfterTimeLimit: SHRINK_MILLISECONDS,
  });
  if (!counterexample) throw new Error(`seed ${seed} does not fail again with: ${kind}`);
  return counterexample[0];
}

export function sampleAt(programs: fc.Arbitrary<Sample>, seed: number): Sample {
  return fc.sample(programs, { seed, numRuns: 1, unbiased: true })[0]!;
}

/** The program as a conformance case, with the oracle's verdict and then what went wrong in its comments. */
export function asCase(sample: Sample, setting: Setting): string {
  const { text, expected } = sample;
  const lines = text.trimEnd().split('\n');
  if (expected.status === 'violation') lines[expected.line - 1] += ` ; error: ${expected.code}`;
  const output =
    expected.status === 'finished' && expected.output ? expected.output.replace(/\n$/, '').split('\n') : [];
  const found = disagreement(sample, setting);
  const notes = found ? `${found.kind}\n${found.detail}`.split('\n').slice(0, 8) : [];
  return [
    ...lines,
    '',
    ...output.map((line) => `;> ${line}`),
    ...notes.map((line) => `;; ${line.slice(0, 300)}`),
    '',
  ].join('\n');
}
