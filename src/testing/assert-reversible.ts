import type { Image } from '../../simulator/image.js';
import { Program } from '../run/program.js';
import type { Value } from '../run/arguments.js';
import { argumentsAfter } from '../run/call.js';
import { readStatic } from '../run/statics.js';
import { complete } from '../run/task.js';
import { renderDiagnostic } from '../text/render.js';
import { describeVerdict } from './describe.js';
import type { Observer, Tally, VerifyOptions } from './verdict.js';
import { verify } from './verify.js';

/** What a run left, before it was undone. */
export interface RunResult {
  readonly args: Value[];
  readonly statics: Record<string, Value>;
  readonly output: string;
  readonly cycles: number;
}

/** The `RunResult` is there if no argument was drawn, and the seed if any was. */
export interface Verified extends Readonly<Tally>, Partial<RunResult> {
  readonly seed?: number;
}

interface AssertionDetails {
  readonly message: string;
  readonly operator: string;
  readonly stackStartFn: (...args: never[]) => unknown;
}

export type AssertionErrorClass = new (details: AssertionDetails) => Error;

/** Stands in for the class of `node:assert` where there is no Node. */
export class PlainAssertionError extends Error {
  override readonly name = 'AssertionError';

  constructor({ message }: AssertionDetails) {
    super(message);
  }
}

/** Makes `assertReversible`, which throws errors of the given class. */
export function reversibilityAssertion(AssertionError: AssertionErrorClass) {
  return function assertReversible(target: Program | Image, options: VerifyOptions = {}): Verified {
    const data = target instanceof Program ? target.checked.statics : [];
    let result: RunResult | undefined;
    const observe: Observer = (machine, call) => {
      result = {
        args: call ? argumentsAfter(call, machine) : [],
        statics: Object.fromEntries(data.map((each) => [each.name, readStatic(machine, each)])),
        output: machine.output,
        cycles: machine.cycle,
      };
    };
    const verdict = complete(verify(target, options, observe));
    const { failure, passed, skipped, overBudget, seed } = verdict;
    if (!failure) return { passed, skipped, overBudget, ...(result ?? { seed }) };

    const message = `${describeVerdict(verdict)}\n${renderDiagnostic(failure.diagnostic)}`;
    // With any other operator, Jest shows an expected and a received value, and there are none.
    const error = new AssertionError({ message, operator: 'fail', stackStartFn: assertReversible });
    throw Object.assign(error, {
      check: failure.check,
      args: failure.args,
      seed,
      diagnostics: [failure.diagnostic],
    });
  };
}

export const assertReversible = reversibilityAssertion(PlainAssertionError);
