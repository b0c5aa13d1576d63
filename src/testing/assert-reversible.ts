/** The library's two ways to ask whether a routine is reversible. */
import type { Image } from '../../simulator/image.js';
import { visibleStatics, type Contents, type Value } from '../run/arguments.js';
import { argumentsAfter } from '../run/call.js';
import { Program } from '../run/program.js';
import { readStatic } from '../run/statics.js';
import { complete } from '../run/task.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { renderDiagnostic } from '../text/render.js';
import { debugCommand, describeVerdict } from './describe.js';
import type { Case } from './inputs.js';
import type { ProveOptions } from './proof/prove.js';
import type { Solver } from './proof/solver.js';
import { hasPassed, type Coverage, type Observer, type Proof, type Tally } from './verdict.js';
import type { Verdict, VerifyOptions } from './verdict.js';
import { verify } from './verify.js';

/** What a run left, before it was undone. A matrix is given row by row. */
export interface RunResult {
  readonly args: Value[];
  readonly statics: Record<string, Value>;
  readonly output: string;
  readonly cycles: number;
}

/** The `RunResult` is there if no argument was drawn, and the seed if anything was. */
export interface Verified extends Readonly<Tally>, Partial<RunResult> {
  readonly coverage: Coverage;
  readonly seed?: number;
}

/** `args` and `statics` are the counterexample. */
export interface ProofResult extends Partial<Case> {
  readonly proof: Proof;
  /** Why it is `unknown`. */
  readonly reason?: string;
  /** What a proof takes for granted, such as the length of an array that was left open. */
  readonly assumed?: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** The whole verdict, as the command prints it. */
  readonly message: string;
}

export interface AssertReversible {
  /** Rejects unless the subroutine is proved reversible. */
  (target: Program, options: ProveOptions & { readonly prove: true }): Promise<ProofResult>;
  /** Throws an `AssertionError` that names the failed check, unless the program or subroutine is reversible. */
  (target: Program | Image, options?: VerifyOptions): Verified;
}

interface AssertionDetails {
  readonly message: string;
  readonly operator: string;
  readonly stackStartFn: (...args: never[]) => unknown;
}

export type AssertionErrorClass = new (details: AssertionDetails) => Error;

/** Stands in for the class of `node:assert` where there is no Node. */
class PlainAssertionError extends Error {
  override readonly name = 'AssertionError';

  constructor({ message }: AssertionDetails) {
    super(message);
  }
}

function messageOf(verdict: Verdict, target: Program | Image, { input }: VerifyOptions): string {
  const { failure, sub } = verdict;
  const flags = target instanceof Program && target.settings.wrap ? ['--wrap'] : [];
  if (input?.length) flags.push('--input', 'INPUT');
  const name = target instanceof Program && sub !== undefined ? target.checked.sources[0]!.name : undefined;
  const debug = name && debugCommand(verdict, name.startsWith('<') ? 'FILE' : name, flags);
  return [describeVerdict(verdict, debug), ...(failure ? [renderDiagnostic(failure.diagnostic)] : [])].join(
    '\n',
  );
}

async function proofVerdict(target: Program, options: ProveOptions, solver: () => Solver): Promise<Verdict> {
  const { proveSubroutine } = await import('./proof/prove.js');
  const task = proveSubroutine(target, options, { face: 'library' }, solver);
  for (;;) {
    const step = await task.next();
    if (step.done) return step.value;
  }
}

function proofResult(verdict: Verdict, target: Program, options: ProveOptions): ProofResult {
  const { proof = 'unknown', reason, assumed, failure } = verdict;
  return {
    proof,
    ...(reason !== undefined && { reason }),
    ...(assumed && { assumed }),
    ...(proof === 'refuted' && { args: failure?.args, statics: failure?.statics }),
    diagnostics: failure ? [failure.diagnostic] : [],
    message: messageOf(verdict, target, options),
  };
}

const noSolver = (): Solver => ({
  run: () => Promise.reject(new Error('it needs Node, and `prove` from `pendulum-r`')),
  close: () => Promise.resolve(),
});

/** Makes `prove`, which decides for every input that meets a subroutine's precondition whether a check can fail. */
export function proverWith(solver: () => Solver) {
  return async function prove(program: Program, options: ProveOptions): Promise<ProofResult> {
    return proofResult(await proofVerdict(program, options, solver), program, options);
  };
}

const flattened = (value: Contents): Value => (Array.isArray(value) ? value.flatMap(flattened) : value);

function observed(target: Program | Image, options: VerifyOptions): { verdict: Verdict; result?: RunResult } {
  const data = target instanceof Program ? visibleStatics(target.checked) : [];
  let result: RunResult | undefined;
  const observe: Observer = (machine, call) => {
    result = {
      args: call ? argumentsAfter(call, machine).map(flattened) : [],
      statics: Object.fromEntries(data.map((each) => [each.name, readStatic(machine, each)])),
      output: machine.output,
      cycles: machine.cycle,
    };
  };
  const verdict = complete(verify(target, options, { face: 'library', observe }));
  return { verdict, result };
}

/** Makes `assertReversible`, which throws errors of the given class. */
export function reversibilityAssertion(
  AssertionError: AssertionErrorClass,
  solver = noSolver,
): AssertReversible {
  function errorFor(verdict: Verdict, target: Program | Image, options: VerifyOptions): Error {
    const { failure, seed, proof } = verdict;
    const message = messageOf(verdict, target, options);
    // With any other operator, Jest shows an expected and a received value, and there are none.
    const error = new AssertionError({ message, operator: 'fail', stackStartFn: assertReversible });
    const { check = 'inconclusive', args, statics } = failure ?? {};
    const diagnostics = failure ? [failure.diagnostic] : [];
    return Object.assign(error, { check, args, statics, seed, diagnostics }, proof && { proof });
  }

  async function assertProved(program: Program, options: ProveOptions): Promise<ProofResult> {
    const verdict = await proofVerdict(program, options, solver);
    if (!hasPassed(verdict)) throw errorFor(verdict, program, options);
    return proofResult(verdict, program, options);
  }

  function assertReversible(target: Program | Image, options: VerifyOptions & { prove?: boolean } = {}) {
    if (options.prove) return assertProved(target as Program, options);
    const { verdict, result } = observed(target, options);
    if (!hasPassed(verdict)) throw errorFor(verdict, target, options);
    const { passed, skipped, overBudget, coverage, seed } = verdict;
    return { passed, skipped, overBudget, coverage, ...result, ...(seed !== undefined && { seed }) };
  }
  return assertReversible as AssertReversible;
}

export const assertReversible = reversibilityAssertion(PlainAssertionError);

export const prove = proverWith(noSolver);
