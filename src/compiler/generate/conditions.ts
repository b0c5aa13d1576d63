/**
 * Conditions as branches. Paths that part must meet again at branches that test the same things, so the code
 * that joins them is the mirror of the code that parted them.
 */
import { withConstantRight } from '../ir/fold.js';
import type { Term } from '../ir/types.js';
import { branch, instruction, mirror, opposite, ZERO, type Op, type Pair, type Test } from './code.js';
import { Computation } from './computation.js';
import type { Environment } from './environment.js';
import { testOf } from './expressions.js';

export interface Fork {
  /** Falls through if the condition holds, and leaves by one of `exits` if not. */
  readonly split: readonly Op[];
  /** Uncomputes what is left after falling through. */
  readonly clean: readonly Op[];
  /** Where the exits land and uncompute. Nothing may fall into it. */
  readonly landing: readonly Op[];
  readonly exits: readonly Pair[];
}

/** A mixture of `&&` and `||` repeats its tests, so a condition with more than this many is computed as a value. */
const MAX_TESTS = 10;

/** The code of a test whose outcome is known, where a comparison need not be made to set its flag. */
function knowing(code: readonly Op[], { mnemonic, sources: [flag, other] }: Test, holds: boolean): Op[] {
  const last = code.at(-1);
  const isFlag =
    last?.kind === 'instruction' &&
    last.changed === flag!.cell &&
    flag!.offset === 0 &&
    other?.cell === ZERO &&
    isFirstChange(code);
  if (!isFlag) return [...code];
  if (mnemonic === (holds ? 'BEQ' : 'BNE')) return last.memory ? [...code] : code.slice(0, -1);
  if (last.mnemonic !== 'SLTX') return [...code];
  return [...code.slice(0, -1), instruction('XORI', last.changed, [], 1, { computes: true })];
}

/** Whether the last instruction changes a cell that the code has opened and not yet used. */
function isFirstChange(code: readonly Op[]): boolean {
  const last = code.at(-1)!;
  const cell = last.kind === 'instruction' ? last.changed : undefined;
  const before = code.findLast(
    (op) =>
      op !== last &&
      (op.kind === 'instruction'
        ? op.changed === cell
        : op.kind === 'call'
          ? op.args.includes(cell!)
          : op.kind === 'open' && op.cell === cell),
  );
  return before?.kind === 'open';
}

function single(computation: Computation, term: Term, holds: boolean): Fork {
  let found!: Test;
  const code = computation.detach(() => (found = testOf(computation, term)));
  const test = holds ? found : opposite(found);
  const pair = {};
  return {
    split: [...code, branch(pair, opposite(test))],
    clean: mirror(knowing(code, test, true)),
    landing: [branch(pair), ...mirror(knowing(code, test, false))],
    exits: [pair],
  };
}

const both = (a: Fork, b: Fork): Fork => ({
  split: [...a.split, ...b.split],
  clean: [...b.clean, ...a.clean],
  landing: [...b.landing, ...mirror(a.split)],
  exits: [...a.exits, ...b.exits],
});

/** `b` is tried only where `unless` falls through, and the exits of `unless` rejoin it. */
const either = (unless: Fork, b: Fork): Fork => ({
  split: [...unless.split, ...b.split, ...b.clean, ...mirror(unless.split)],
  clean: [],
  landing: [...b.landing, ...unless.clean],
  exits: b.exits,
});

/** The term without the `= 0` that negates it. */
function unwrapped(term: Term, holds: boolean): [Term, boolean] {
  const [inner, value] = withConstantRight(term, '=') ?? [];
  return inner && value === 0 ? unwrapped(inner, !holds) : [term, holds];
}

function countTests(term: Term): number {
  const [inner] = unwrapped(term, true);
  const isLogical = inner.kind === 'binary' && (inner.operator === '&&' || inner.operator === '||');
  return isLogical ? countTests(inner.left) + countTests(inner.right) : 1;
}

function build(computation: Computation, written: Term, wanted: boolean): Fork {
  const [term, holds] = unwrapped(written, wanted);
  if (term.kind !== 'binary' || (term.operator !== '&&' && term.operator !== '||'))
    return single(computation, term, holds);
  const { operator, left, right } = term;
  if ((operator === '&&') === holds)
    return both(build(computation, left, holds), build(computation, right, holds));
  return computation.forgetting(() =>
    either(build(computation, left, !holds), build(computation, right, holds)),
  );
}

/** The fork that falls through when the term's truth is `holds`. */
export function forkOn(environment: Environment, term: Term, holds: boolean): Fork {
  return (countTests(term) > MAX_TESTS ? single : build)(new Computation(environment, [term]), term, holds);
}
