import { NO_REGISTER, STACK_POINTER, type Instruction } from '../instructions.js';
import { inverseOf } from '../operations.js';
import { truthOf } from './facts.js';
import { FUEL, ROUTE, type Step, type Test } from './graph.js';
import { show, testFuel } from './header.js';
import type { Effect } from './layout.js';
import { isFamiliar, load, store } from './memory-access.js';
import { Path } from './path.js';
import type { Place } from './place.js';
import { runProbes } from './probes.js';
import type { Statement } from './statements.js';
import { isConstant, type Value } from './values.js';

function operandOf(path: Path, { left, right, number, operation }: Instruction): Value {
  const operand = right === NO_REGISTER ? path.algebra.constant(number) : path.read(right);
  return operation ? path.algebra.apply(operation, path.read(left), operand) : operand;
}

export function conditionOf(path: Path, test: Test): Value {
  if (test.kind === 'taken') return operandOf(path, test.instruction);
  return path.algebra.apply('=', path.read(test.register), path.algebra.constant(test.value));
}

/**
 * Where a test has shown two registers equal, gives both the older value. A loop's counter then equals its
 * limit, and clearing it leaves a known 0.
 */
export function learnEquality(path: Path, test: Test, outcome: boolean): void {
  if (test.kind === 'equals') {
    if (outcome) path.registers[test.register] = path.algebra.constant(test.value);
    return;
  }
  const { operation, left, right } = test.instruction;
  if (operation !== (outcome ? '=' : '!=')) return;
  const [a, b] = [path.read(left), path.read(right)];
  const age = (value: Value): number => (isConstant(value) ? -1 : value.id);
  path.registers[left] = path.registers[right] = age(a) < age(b) ? a : b;
}

function leaveToHost(
  path: Path,
  at: Place,
  effect: Effect,
  value: Value,
  address = path.algebra.zero,
): Value {
  const refused = path.algebra.opaque();
  const result = path.algebra.opaque();
  path.statements.push({ kind: 'effect', effect, value, address, refused, result });
  path.guard(refused, { at, checked: true, cause: 'plain' });
  return result;
}

function execute(path: Path, at: Place, instruction: Instruction): void {
  const { algebra, registers } = path;
  const { job } = path.analysis;
  const { kind, changed, update } = instruction;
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
    case 'exchange': {
      const address = operandOf(path, instruction);
      if (job.profile.reachesFar(at)) {
        registers[changed] = leaveToHost(path, at, kind, path.read(changed), address);
        path.words = [];
        break;
      }
      // An element that is taken into an empty register may have been 0 only because its array was new.
      const borrows =
        path.read(changed) === algebra.zero &&
        instruction.right !== STACK_POINTER &&
        !isFamiliar(path, address);
      const guessZero = !borrows && job.profile.findsOnlyZero(at);
      const word = load(path, address, { at, checked: true, guessZero });
      if (!path.ended) store(path, address, path.read(changed));
      registers[changed] = word;
      break;
    }
    case 'swap-branch':
      registers[changed] = algebra.constant(at.br * at.dir);
      break;
    case 'show':
      show(path, at, operandOf(path, instruction));
      break;
    case 'emit':
    case 'read':
      registers[changed] = leaveToHost(path, at, kind, path.read(changed));
      if (kind === 'emit' && job.time > 0) registers[changed] = algebra.zero;
      break;
  }
  path.spendCycle(at.pc);
}

function choose(path: Path, { fork, arms }: Step & { kind: 'choice' }): void {
  const { algebra, registers } = path;
  const condition = conditionOf(path, fork.test);
  const truth = truthOf(path.facts, condition);
  if (truth !== undefined) return runSteps(path, arms[truth ? 0 : 1]);

  const [yes, no] = arms.map((steps, index) => {
    const arm = new Path(path.analysis, path);
    arm.objection = algebra.zero;
    arm.assume(condition, index === 0);
    runToEnd(arm, steps);
    return arm;
  }) as [Path, Path];
  const objection = algebra.select(condition, yes.objection!, no.objection!);
  path.guard(objection, { at: fork.at, checked: true, cause: 'surprise' });
  if (path.ended) return;

  for (let register = 0; register < FUEL; register++) {
    if (yes.registers[register] === registers[register] && no.registers[register] === registers[register])
      continue;
    registers[register] = algebra.select(condition, yes.read(register), no.read(register));
  }
  path.bill.addEither(condition, yes.bill.settle(), no.bill.settle());

  const countsOf = (arm: Path, taken: (amount: Value) => Value): Statement[] =>
    arm.statements.map((count) =>
      count.kind === 'count' ? { ...count, amount: taken(count.amount) } : count,
    );
  path.statements.push(
    ...countsOf(yes, (amount) => algebra.select(condition, amount, algebra.zero)),
    ...countsOf(no, (amount) => algebra.select(condition, algebra.zero, amount)),
  );
}

function runStep(path: Path, step: Step): void {
  const { algebra } = path;
  switch (step.kind) {
    case 'budget':
      return testFuel(path, step.at);
    case 'probe':
      return runProbes(path, step);
    case 'require': {
      const { at, test, outcome, cause } = step;
      const condition = conditionOf(path, test);
      const proven = truthOf(path.facts, condition) === outcome;
      path.guard(outcome ? algebra.not(condition) : condition, { at, checked: true, cause });
      if (!proven && !path.objection) learnEquality(path, test, outcome);
      return;
    }
    case 'execute':
      return execute(path, step.at, step.instruction);
    case 'choice':
      return choose(path, step);
    case 'route':
      path.registers[ROUTE] = algebra.constant(step.value);
      return;
    case 'leave':
      return path.guard(algebra.constant(1), step);
  }
}

function runSteps(path: Path, steps: readonly Step[]): void {
  for (const step of steps) if (!path.ended) runStep(path, step);
}

/** Runs a whole block or arm, and counts it for the profiler. */
export function runToEnd(path: Path, steps: readonly Step[]): void {
  runSteps(path, steps);
  if (path.trail && !path.ended) {
    path.statements.push({ kind: 'count', trail: path.trail, amount: path.algebra.constant(1) });
  }
}
