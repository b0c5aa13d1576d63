/** `if` and `from … until`. A branch's partner tests the same thing, so `BR` returns to 0. */
import { footprintOf, footprintOfStep, footprintOfTerms, isSteady } from '../ir/footprint.js';
import { same } from '../ir/terms.js';
import type { StepOf, Steps, Term } from '../ir/types.js';
import { mirror, opposite, ZERO, type Op, type Test } from './code.js';
import { Computation, type Surroundings } from './computation.js';
import { testOf } from './conditions.js';
import type { Environment } from './environment.js';
import { inLoop, MAX_PRESSURE } from './loops.js';
import { generateBlock } from './steps.js';

interface Condition {
  readonly code: readonly Op[];
  readonly test: Test;
  readonly temporaries: number;
}

function conditionOf(environment: Environment, term: Term, surroundings?: Surroundings): Condition {
  const computation = new Computation(environment, [term], surroundings);
  const test = testOf(computation, term);
  return { code: computation.code, test, temporaries: computation.temporaries.size };
}

/** The condition's code where its outcome is known: a flag that would come out 0 need not be computed. */
function codeKnowing({ code, test }: Condition, holds: boolean): readonly Op[] {
  const [flag, other] = test.sources;
  const last = code.at(-1);
  const isZero = test.mnemonic === (holds ? 'BEQ' : 'BNE') && other?.cell === ZERO && flag?.offset === 0;
  if (!isZero || last?.kind !== 'instruction' || last.changed !== flag.cell || last.mnemonic === 'EXCH')
    return code;
  const changes = code.filter(
    (op) => op.kind === 'call' || (op.kind === 'instruction' && op.changed === flag.cell),
  );
  const isFresh = code.some((op) => op.kind === 'open' && op.cell === flag.cell);
  return isFresh && changes.length === 1 ? code.slice(0, -1) : code;
}

const branch = (pair: object, test?: Test): Op => ({ kind: 'branch', pair, test });

/** The condition, if its temporaries can be kept while the branches run. */
function steadyCondition(environment: Environment, step: StepOf<'if'>): Condition | undefined {
  if (!environment.optimise || !same(step.entry, step.exit)) return undefined;
  const body = footprintOf([...step.then, ...step.else]);
  if (body.calls || !isSteady(step.entry, body)) return undefined;
  // A word that the branches use would have to be copied, which costs what it would save.
  if (footprintOfTerms([step.entry]).accesses.length > 0 && body.accesses.length > 0) return undefined;
  const condition = conditionOf(environment, step.entry, { body });
  return environment.pressure + condition.temporaries <= MAX_PRESSURE ? condition : undefined;
}

export function generateIf(environment: Environment, step: StepOf<'if'>): void {
  const { output } = environment;
  const steady = steadyCondition(environment, step);
  const entry = steady ?? conditionOf(environment, step.entry);
  const exit = same(step.entry, step.exit) ? entry : conditionOf(environment, step.exit);
  const inner = { ...environment, pressure: environment.pressure + (steady?.temporaries ?? 0) };
  const arm = (body: Steps, holds: boolean) => {
    if (!steady) output.push(mirror(codeKnowing(entry, holds)));
    generateBlock(inner, body);
    if (!steady) output.push(codeKnowing(exit, holds));
  };

  output.push(entry.code);
  const isBare = entry.code.length + exit.code.length === 0 && !clash(entry.test, exit.test);
  const onlyArm = step.else.length === 0 ? true : step.then.length === 0 ? false : undefined;
  if (onlyArm !== undefined && (entry === exit || isBare)) {
    const pair = {};
    const skip = ({ test }: Condition) => [branch(pair, onlyArm ? opposite(test) : test)];
    output.push(skip(entry));
    arm(onlyArm ? step.then : step.else, onlyArm);
    output.push(skip(exit));
  } else {
    const [toElse, toEnd] = [{}, {}];
    output.push([branch(toElse, opposite(entry.test))]);
    arm(step.then, true);
    output.push([branch(toEnd), branch(toElse)]);
    arm(step.else, false);
    output.push([branch(toEnd, exit.test)]);
  }
  output.push(mirror(exit.code));
}

/** Partners share the state of the registers, so they cannot want one register at two offsets. */
function clash(a: Test, b: Test): boolean {
  return a.sources.some((first) =>
    b.sources.some(({ cell, offset }) => cell === first.cell && offset !== first.offset),
  );
}

export function generateLoop(outer: Environment, step: StepOf<'loop'>): void {
  inLoop(outer, footprintOfStep(step), (environment) => {
    const { output } = environment;
    const entry = conditionOf(environment, step.entry);
    const exit = conditionOf(environment, step.exit);
    const [round, out] = [{}, {}];
    output.push(entry.code, [branch(round, opposite(entry.test))], mirror(entry.code));
    generateBlock(environment, step.do);
    if (step.loop.length + entry.code.length + exit.code.length === 0 && !clash(entry.test, exit.test)) {
      output.push([branch(round, opposite(exit.test))]);
      return;
    }
    output.push(exit.code, [branch(out, exit.test)], mirror(codeKnowing(exit, false)));
    generateBlock(environment, step.loop);
    output.push(codeKnowing(entry, false), [branch(round), branch(out)], mirror(exit.code));
  });
}
