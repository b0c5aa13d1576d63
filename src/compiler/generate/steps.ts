/** Generates the steps of a body, one inside another. */
import { footprintOf, footprintOfStep, type Footprint } from '../ir/footprint.js';
import { termsOf } from '../ir/steps.js';
import { same, visitTerm } from '../ir/terms.js';
import type { Local, Step, StepOf, Steps } from '../ir/types.js';
import {
  cellFor,
  close,
  instruction,
  mirror,
  open,
  valueIn,
  type Naming,
  type Op,
  type Value,
} from './code.js';
import { Computation } from './computation.js';
import { forkOn, forksOf } from './conditions.js';
import { countAround } from './counters.js';
import { callOp, ConstantPool, withLocals, type Environment } from './environment.js';
import { operandOf } from './expressions.js';
import { withLoan } from './loans.js';
import { holdsForOthers, mark, PointMarker } from './points.js';
import { changeTarget, setUp, swap, updateCell } from './updates.js';

/** With more cells open than this, keeping a value is more likely to cause a spill than to save work. */
const MAX_PRESSURE = 20;

/** What it costs to put a cell on the stack and fetch it back. */
const SPILL = 4;

/** About what a call of an arithmetic routine costs. */
const CALL = 80;

const ROUNDS_GUESSED = 8;
const MAX_WEIGHT = ROUNDS_GUESSED ** 6;

/** With a `marker`, the steps are a part of the block that it follows. */
export function generateBlock(environment: Environment, steps: Steps, marker?: PointMarker): void {
  const points = marker ?? new PointMarker(environment, steps);
  for (const step of steps)
    generateStep(points.advance(environment), step, holdsForOthers(step) ? points : undefined);
  if (!marker) points.advance(environment);
}

function generateStep(environment: Environment, step: Step, marker?: PointMarker): void {
  const { output } = environment;
  switch (step.kind) {
    case 'update': {
      const { target, operator, value } = step;
      output.push(
        changeTarget(environment, target, [value], (cell, begin) => updateCell(begin, cell, operator, value)),
      );
      return;
    }
    case 'negate':
    case 'read':
      output.push(
        changeTarget(environment, step.target, [], (cell) => [
          instruction(step.kind === 'read' ? 'READ' : 'NEG', cell),
        ]),
      );
      return;
    case 'swap':
      output.push(withLoan(swap(environment, step), step, environment.values));
      return;
    case 'scope': {
      const cells = step.locals.map(cellFor);
      output.push(cells.map(open));
      generateBlock(withLocals(environment, step.locals, cells.map(valueIn)), step.body, marker);
      output.push(cells.map(close).reverse());
      return;
    }
    case 'bind':
      return generateBind(environment, step, marker);
    case 'if':
      return generateIf(environment, step);
    case 'loop':
      return generateLoop(environment, step);
    case 'count':
      return generateCount(environment, step);
    case 'call':
      return generateCall(environment, step);
    case 'print':
      return generateBlock(environment, step.body);
    case 'show':
      return generateShow(environment, step);
    case 'check':
      // Even code that never runs in reverse keeps both kinds, for going back from a debugger's edit.
      output.push([checkOp(environment, step)]);
      return;
    default:
      step satisfies never;
  }
}

const costOf = (code: readonly Op[]): number =>
  code.reduce((total, { kind }) => total + (kind === 'call' ? CALL : Number(kind === 'instruction')), 0);

function generateBind(
  environment: Environment,
  { local, value, steady, body }: StepOf<'bind'>,
  marker?: PointMarker,
): void {
  const { output, pressure, held } = environment;
  if (steady) {
    const footprint = footprintOf(body);
    const computation = new Computation(environment, [value], { body: footprint, isNamed: true });
    const operand = operandOf(computation, value);
    const cells = computation.temporaries.size;
    // The other way keeps one cell, and computes and uncomputes the rest at both ends.
    const spilled = cells - (footprint.calls ? 1 : Math.max(1, MAX_PRESSURE - pressure));
    if (spilled * SPILL <= 2 * costOf(computation.code)) {
      const namings = (kind: Naming['kind']) => [...computation.temporaries].map((cell) => ({ kind, cell }));
      output.push(computation.code, namings('name'));
      for (const cell of computation.temporaries) held.add(cell);
      generateBlock(withLocals(environment, [local], [operand], cells), body, marker);
      for (const cell of computation.temporaries) held.delete(cell);
      output.push(namings('unname'), mirror(computation.code));
      return;
    }
  }
  const cell = cellFor(local);
  const setup = [open(cell), ...setUp(environment, cell, value)];
  output.push(setup);
  generateBlock(withLocals(environment, [local], [valueIn(cell)]), body, marker);
  output.push(mirror(setup));
}

function generateIf(environment: Environment, step: StepOf<'if'>): void {
  const { output } = environment;
  if (same(step.entry, step.exit) && (step.then.length === 0 || step.else.length === 0)) {
    const isThen = step.else.length === 0;
    const { split, clean } = forkOn(environment, step.entry, isThen);
    output.push(split, clean);
    generateBlock(environment, isThen ? step.then : step.else);
    output.push(mirror(clean), mirror(split));
    return;
  }
  const { entry, exit } = forksOf(environment, step);
  output.push(entry.split, entry.clean);
  generateBlock(environment, step.then);
  output.push(mirror(exit.landing), entry.landing);
  generateBlock(environment, step.else);
  output.push(mirror(exit.clean), mirror(exit.split));
}

/** Generates a loop, with the constants that it needs loaded once outside it. */
function inLoop(outer: Environment, loop: Footprint, generate: (environment: Environment) => void): void {
  const pool = outer.optimise && !loop.calls ? new ConstantPool() : undefined;
  const setup = pool?.setup ?? [];
  outer.output.push(setup);
  generate({ ...outer, pool, isHot: true, weight: Math.min(outer.weight * ROUNDS_GUESSED, MAX_WEIGHT) });
  outer.output.push(mirror(setup));
}

function generateLoop(outer: Environment, step: StepOf<'loop'>): void {
  inLoop(outer, footprintOfStep(step), (environment) => {
    const { output } = environment;
    const [entry, exit] = [forkOn(environment, step.entry, true), forkOn(environment, step.exit, false)];
    for (const pair of entry.exits) pair.isLoop = true;
    output.push(mirror(entry.clean), mirror(entry.split));
    generateBlock(environment, step.do);
    output.push(exit.split, exit.clean);
    generateBlock(environment, step.loop);
    output.push(mirror(entry.landing), exit.landing);
  });
}

function generateCount(outer: Environment, step: StepOf<'count'>): void {
  const body = footprintOf(step.body);
  const { output } = outer;
  const counter = cellFor(step.local);
  inLoop(outer, body, (environment) => {
    const start = output.push([]);
    generateBlock(withLocals(environment, [step.local], [valueIn(counter)], 3), step.body);
    const { before, after } = countAround(
      { ...outer, pool: undefined },
      step,
      counter,
      body,
      (isStart, count) =>
        isStart ? output.slice(start, start + count) : output.slice(Math.max(start, output.length - count)),
    );
    output[start - 1] = before;
    output.push(after);
  });
}

function generateCall(environment: Environment, step: StepOf<'call'>): void {
  const { procedure, args, reversed } = step;
  const computation = new Computation(environment, args, { body: footprintOf([step]) });
  const values = computation.arguments(args.map((argument) => operandOf(computation, argument)));
  // With `DIR` flipped, a routine would send the words of each item in the wrong order.
  const needsCopy = reversed && procedure.routine.effects.prints && procedure.role !== 'extern';
  const callee = needsCopy ? environment.linker.invertedCopy(procedure) : procedure;
  const isVisible = procedure.role !== 'runtime';
  environment.output.push(computation.code);
  if (isVisible) mark(environment, 'resume', false);
  environment.output.push([callOp(environment, callee, values, reversed && !needsCopy)]);
  if (isVisible) mark(environment, 'resume', true);
  environment.output.push(mirror(computation.code));
}

function generateShow(environment: Environment, { words }: StepOf<'show'>): void {
  const show = (value: Value): Op => instruction('SHOW', undefined, [value]);
  const spare = { name: 'word', isConstant: true };
  environment.output.push([open(spare)]);
  for (const word of words) {
    if (word.kind === 'constant') environment.output.push([show({ cell: spare, offset: word.value })]);
    else {
      const computation = new Computation(environment, [word]);
      const sources = computation.sources(operandOf(computation, word));
      environment.output.push(computation.around(sources.map(show)));
    }
  }
  environment.output.push([close(spare)]);
}

function checkOp({ origin, scope, values: all }: Environment, step: StepOf<'check'>): Op {
  const values = new Map<Local, Value>();
  for (const term of termsOf(step)) {
    visitTerm(term, (part) => {
      if (part.kind === 'local') values.set(part.local, all.get(part.local)!);
    });
  }
  return { kind: 'check', origin, scope, step, values };
}
