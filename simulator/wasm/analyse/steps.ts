import { NO_REGISTER, REGISTER_COUNT, type Instruction } from '../../instructions.js';
import { inverseOf } from '../../operations.js';
import type { Execute, Step } from '../graph/graph.js';
import { truthOf } from '../values/facts.js';
import { isConstant, type Value } from '../values/values.js';
import { call, returnFromRoutine } from './calls.js';
import { awaitsStores, exchange } from './memory-access.js';
import { Path } from './path.js';
import { runProbes } from './probes.js';
import { show, useHostTape } from './tapes.js';

/** For a branch, whether it is taken. */
export function operandOf(path: Path, { left, right, number, operation }: Instruction): Value {
  const operand = right === NO_REGISTER ? path.algebra.constant(number) : path.read(right);
  return operation ? path.algebra.apply(operation, path.read(left), operand) : operand;
}

/**
 * Where a branch has shown two registers equal, gives both the older value. A loop's counter then equals its
 * limit, and clearing it leaves a known 0.
 */
export function learnEquality(path: Path, { operation, left, right }: Instruction, isTaken: boolean): void {
  if (operation !== (isTaken ? '=' : '!=')) return;
  const [a, b] = [path.read(left), path.read(right)];
  const age = (value: Value): number => (isConstant(value) ? -1 : value.id);
  path.registers[left] = path.registers[right] = age(a) < age(b) ? a : b;
}

function requireOutcome(path: Path, instruction: Instruction, isTaken: boolean): void {
  const condition = operandOf(path, instruction);
  if (truthOf(path.facts, condition) === isTaken) return;
  path.guard(isTaken ? path.algebra.not(condition) : condition);
  if (!path.choiceFailure) learnEquality(path, instruction, isTaken);
}

function execute(path: Path, step: Execute): void {
  const { algebra, registers } = path;
  const { at, instruction, expected } = step;
  const { kind, changed, update } = instruction;
  if (path.mustCommit || (kind === 'exchange' && awaitsStores(path, at, instruction))) {
    path.commit();
    path.begin(at);
  }
  if (step.probes.length > 0) runProbes(path, step);
  if (path.ended) return;
  switch (kind) {
    case 'update':
      registers[changed] = algebra.apply(
        at.dir > 0 ? update : inverseOf[update],
        path.read(changed),
        operandOf(path, instruction),
      );
      break;
    case 'negate':
      registers[changed] = algebra.apply('-', algebra.zero, path.read(changed));
      break;
    case 'exchange':
      registers[changed] = exchange(path, at, operandOf(path, instruction), path.read(changed));
      break;
    case 'branch':
      if (expected !== undefined) requireOutcome(path, instruction, expected !== 0);
      break;
    case 'swap-branch':
      path.guard(algebra.apply('!=', path.read(changed), algebra.constant(expected!)));
      registers[changed] = algebra.constant(at.br * at.dir);
      break;
    case 'show':
      show(path, operandOf(path, instruction));
      break;
    case 'emit':
    case 'read':
      registers[changed] = useHostTape(path, kind, path.read(changed));
      break;
    case 'reversing-branch':
    case 'start':
    case 'finish':
    case 'nothing':
  }
  path.spendCycle(at.pc);
}

function choose(path: Path, { branch, arms }: Step & { kind: 'choice' }): void {
  const { algebra, registers } = path;
  const condition = operandOf(path, branch);
  const truth = truthOf(path.facts, condition);
  if (truth !== undefined) return runSteps(path, arms[truth ? 0 : 1]);

  const runArm = (isTaken: boolean): Path => {
    const arm = new Path(path.analysis, path);
    arm.choiceFailure = algebra.zero;
    arm.assume(condition, isTaken);
    runSteps(arm, arms[isTaken ? 0 : 1]);
    return arm;
  };
  const yes = runArm(true);
  const no = runArm(false);
  path.guard(algebra.select(condition, yes.choiceFailure!, no.choiceFailure!));

  for (let register = 0; register < REGISTER_COUNT; register++) {
    if (yes.registers[register] === registers[register] && no.registers[register] === registers[register])
      continue;
    registers[register] = algebra.select(condition, yes.read(register), no.read(register));
  }
  path.cycles.addEither(condition, yes.cycles.take(), no.cycles.take());
  path.untested = Math.max(yes.untested, no.untested);
  if (!path.analysis.job.counting) return;
  path.counts.push(
    ...yes
      .takeCounts()
      .map((count) => ({ ...count, amount: algebra.select(condition, count.amount, algebra.zero) })),
    ...no
      .takeCounts()
      .map((count) => ({ ...count, amount: algebra.select(condition, algebra.zero, count.amount) })),
  );
}

function runStep(path: Path, step: Step): void {
  switch (step.kind) {
    case 'execute':
      return execute(path, step);
    case 'choice':
      return choose(path, step);
    case 'call':
      return call(path, step.at);
    case 'return':
      if (path.mustCommit) {
        path.commit();
        path.begin(step.at);
      }
      return returnFromRoutine(path);
    case 'leave':
      path.commit();
      path.begin(step.at);
      return path.guard(path.algebra.constant(1));
  }
}

export function runSteps(path: Path, steps: readonly Step[]): void {
  for (let index = 0; index < steps.length && !path.ended; index++) runStep(path, steps[index]!);
}
