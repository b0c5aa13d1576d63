/**
 * Conditions as branches. Paths that part must meet again at branches that test the same things, so the code
 * that joins them is the mirror of the code that parted them.
 */
import { exponentOf, withConstantRight } from '../ir/fold.js';
import { same } from '../ir/terms.js';
import type { StepOf, Term } from '../ir/types.js';
import { branch, instruction, mirror, open, opposite, valueIn, ZERO } from './code.js';
import type { Cell, Op, OpOf, Pair, Test } from './code.js';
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

/** A condition that one branch tests. It holds if the test does. */
interface Simple {
  readonly code: readonly Op[];
  readonly test: Test;
  /** Set if the test compares a cell with 0, and only the last instruction of the code has changed that cell. */
  readonly flag?: Flag;
}

interface Flag {
  readonly cell: Cell;
  readonly setter: OpOf<'instruction'>;
  /** What the cell holds when it is not 0, if that is known. */
  readonly value?: number;
}

function flagOf(code: readonly Op[], { mnemonic, sources: [tested, other] }: Test): Flag | undefined {
  const setter = code.at(-1);
  const { cell, offset } = tested!;
  if (setter?.kind !== 'instruction' || setter.changed !== cell || setter.memory) return undefined;
  if (offset !== 0 || other?.cell !== ZERO || (mnemonic !== 'BEQ' && mnemonic !== 'BNE')) return undefined;
  const before = code.findLast(
    (op) =>
      op !== setter &&
      (op.kind === 'instruction'
        ? op.changed === cell
        : op.kind === 'call'
          ? op.args.includes(cell)
          : op.kind === 'open' && op.cell === cell),
  );
  if (before?.kind !== 'open') return undefined;
  const isOneBit = setter.mnemonic === 'ANDIX' && exponentOf(setter.number!) !== undefined;
  return { cell, setter, value: setter.mnemonic === 'SLTX' ? 1 : isOneBit ? setter.number : undefined };
}

function simple(computation: Computation, term: Term, holds: boolean): Simple {
  let found!: Test;
  const code = computation.detach(() => (found = testOf(computation, term)));
  return { code, test: holds ? found : opposite(found), flag: flagOf(code, found) };
}

const setFlag = (cell: Cell, value: number): Op => instruction('XORI', cell, [], value, { computes: true });

/** The code of a test whose outcome is known, where a comparison need not be made to set its flag. */
function knowing({ code, test, flag }: Simple, holds: boolean): readonly Op[] {
  if (!flag) return code;
  const before = code.slice(0, code.lastIndexOf(flag.setter));
  if (test.mnemonic === (holds ? 'BEQ' : 'BNE')) return before;
  return flag.value === undefined ? code : [...before, setFlag(flag.cell, flag.value)];
}

function forkAt(condition: Simple): Fork {
  const pair = {};
  return {
    split: [...condition.code, branch(pair, opposite(condition.test))],
    clean: mirror(knowing(condition, true)),
    landing: [branch(pair), ...mirror(knowing(condition, false))],
    exits: [pair],
  };
}

const single = (computation: Computation, term: Term, holds: boolean): Fork =>
  forkAt(simple(computation, term, holds));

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

/** The condition with its flag in another cell, and flipped if the test is to be the opposite one. */
function reflagged({ code, test }: Simple, flag: Flag, cell: Cell, mnemonic: Test['mnemonic']): Simple {
  const setter = { ...flag.setter, changed: cell };
  const moved = code.map((op) =>
    op === flag.setter ? setter : op.kind === 'open' && op.cell === flag.cell ? open(cell) : op,
  );
  return {
    code: mnemonic === test.mnemonic ? moved : [...moved, setFlag(cell, flag.value!)],
    test: { mnemonic, sources: [valueIn(cell), valueIn(ZERO)] },
    flag: { ...flag, cell, setter },
  };
}

/**
 * The forks at the two ends of an `if`: the first falls through into `then`, and the second into `else`. Where
 * both test a flag, they use one cell, which an arm then need not clear and set again.
 */
export function forksOf(environment: Environment, step: StepOf<'if'>): Record<'entry' | 'exit', Fork> {
  if (
    !environment.optimise ||
    same(step.entry, step.exit) ||
    countTests(step.entry) + countTests(step.exit) > 2
  )
    return { entry: forkOn(environment, step.entry, true), exit: forkOn(environment, step.exit, false) };
  const test = (term: Term, holds: boolean) => simple(new Computation(environment, [term]), term, holds);
  const [entry, exit] = [test(step.entry, true), test(step.exit, false)];
  const { cell, value } = entry.flag ?? {};
  const isFree = !exit.code.some((op) => op.kind === 'open' && op.cell === cell);
  if (!cell || !isFree || value === undefined || exit.flag?.value !== value)
    return { entry: forkAt(entry), exit: forkAt(exit) };
  // A flip costs both paths an instruction, and saves the jumps round an `else` that would only flip.
  const { mnemonic } = step.else.every(({ kind }) => kind === 'check') ? opposite(entry.test) : exit.test;
  return { entry: forkAt(entry), exit: forkAt(reflagged(exit, exit.flag, cell, mnemonic)) };
}
