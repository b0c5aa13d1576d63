import type { Point } from '../../model/debug-info.js';
import { withLoan } from './loans.js';
import { footprintOf } from '../ir/footprint.js';
import { termsOf } from '../ir/steps.js';
import { visitTerm } from '../ir/terms.js';
import type { Local, Step, StepOf, Steps } from '../ir/types.js';
import { generateIf, generateLoop } from './branches.js';
import { cellFor, close, instruction, mirror, open, valueIn, type Op, type Value } from './code.js';
import { Computation } from './computation.js';
import { callOp, withLocals, type Environment } from './environment.js';
import { operandOf } from './expressions.js';
import { generateCount, MAX_PRESSURE } from './loops.js';
import { changeTarget, swap, updateCell } from './updates.js';

function mark(environment: Environment, point: Point['kind'], forward: boolean): void {
  const { origin, scope, enclosing: statement, hasPoints, runsBackward, output } = environment;
  if (hasPoints && (forward || runsBackward))
    output.push([{ kind: 'point', point, forward, origin, scope, statement }]);
}

/** Generates steps, and marks where each statement starts and where the enclosing one resumes. */
export function generateBlock(environment: Environment, steps: Steps): void {
  const isOwn = (index: number) => (steps[index]?.origin ?? environment.origin) === environment.origin;
  for (let start = 0, end = 0; start < steps.length; start = end) {
    const { origin } = steps[start]!;
    while (steps[end]?.origin === origin) end++;
    const statement = steps.slice(start, end);
    if (origin === environment.origin) {
      for (const step of statement) generateStep(environment, step);
      continue;
    }
    const inner = { ...environment, origin, enclosing: statement };
    if (isOwn(start - 1)) mark(environment, 'resume', false);
    mark(inner, 'start', true);
    for (const step of statement) generateStep(inner, step);
    mark(inner, 'start', false);
    if (isOwn(end)) mark(environment, 'resume', true);
  }
}

function generateStep(environment: Environment, step: Step): void {
  const { output } = environment;
  switch (step.kind) {
    case 'update': {
      const { target, operator, value } = step;
      output.push(
        changeTarget(environment, target, [value], (cell) => updateCell(environment, cell, operator, value)),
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
      generateBlock(withLocals(environment, step.locals, cells.map(valueIn)), step.body);
      output.push(cells.map(close).reverse());
      return;
    }
    case 'bind':
      return generateBind(environment, step);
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
  }
}

function generateBind(environment: Environment, { local, value, steady, body }: StepOf<'bind'>): void {
  const { output, pressure } = environment;
  if (steady) {
    const footprint = footprintOf(body);
    const computation = new Computation(environment, [value], { body: footprint });
    const held = operandOf(computation, value);
    const cells = computation.temporaries.size;
    if (cells <= (footprint.calls ? 2 : Math.max(1, MAX_PRESSURE - pressure))) {
      output.push(computation.code);
      generateBlock(withLocals(environment, [local], [held], cells), body);
      output.push(mirror(computation.code));
      return;
    }
  }
  const cell = cellFor(local);
  const setup = [open(cell), ...updateCell(environment, cell, '<-', value)];
  output.push(setup);
  generateBlock(withLocals(environment, [local], [valueIn(cell)]), body);
  output.push(mirror(setup));
}

function generateCall(environment: Environment, step: StepOf<'call'>): void {
  const { procedure, args, reversed } = step;
  const computation = new Computation(environment, args, { body: footprintOf([step]) });
  const cells = computation.argumentCells(args.map((argument) => operandOf(computation, argument)));
  // With `DIR` flipped, a routine would send the words of each item in the wrong order.
  const needsCopy = reversed && procedure.routine.effects.prints && procedure.role !== 'extern';
  const callee = needsCopy ? environment.linker.invertedCopy(procedure) : procedure;
  const isVisible = procedure.role !== 'runtime';
  environment.output.push(computation.code);
  if (isVisible) mark(environment, 'resume', false);
  environment.output.push([callOp(environment, callee, cells, reversed && !needsCopy)]);
  if (isVisible) mark(environment, 'resume', true);
  environment.output.push(mirror(computation.code));
}

function generateShow(environment: Environment, { words }: StepOf<'show'>): void {
  const show = (value: Value): Op => ({ kind: 'instruction', mnemonic: 'SHOW', sources: [value] });
  const spare = { name: 'word' };
  environment.output.push([open(spare)]);
  for (const word of words) {
    if (word.kind === 'constant') environment.output.push([show({ cell: spare, offset: word.value })]);
    else {
      const computation = new Computation(environment, [word]);
      environment.output.push(
        computation.around(computation.sources(operandOf(computation, word)).map(show)),
      );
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
