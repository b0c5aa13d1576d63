/**
 * Marks the points of a block: where each statement starts, and where the enclosing one resumes. The optimiser
 * may hold a value across several statements, from the middle of one to the middle of another. The step that holds
 * it is no statement, so the points go by the steps inside it.
 */
import type { Origin, Point } from '../../model/debug-info.js';
import { isWithin } from '../../text/source.js';
import type { Step, StepOf, Steps } from '../ir/types.js';
import type { Environment } from './environment.js';

export function mark(environment: Environment, point: Point['kind'], forward: boolean): void {
  const { origin, scope, enclosing: statement, hasPoints, runsBackward, output } = environment;
  if (hasPoints && (forward || runsBackward))
    output.push([{ kind: 'point', point, forward, origin, scope, statement }]);
}

export const holdsForOthers = (step: Step): step is StepOf<'bind' | 'scope'> =>
  step.kind === 'bind'
    ? step.local.spansStatements === true
    : step.kind === 'scope' && step.locals.length > 0 && step.locals.every((local) => local.spansStatements);

/** The swap that takes a held word out of memory, or puts it back. */
const movesHeldWord = (step: Step): boolean =>
  step.kind === 'swap' &&
  step.lends === 'right' &&
  step.left.kind === 'local' &&
  !!step.left.local.spansStatements;

interface Statement {
  readonly origin: Origin;
  readonly steps: Step[];
}

/** The statement of each step, in the order of the code. A held word moves with the nearest statement that it is held for. */
function statementsOfSteps(block: Steps): Statement[] {
  const found: Statement[] = [];
  const firstWork = (step: Step): Step | undefined =>
    holdsForOthers(step) ? step.body.map(firstWork).find(Boolean) : movesHeldWord(step) ? undefined : step;
  function visit(step: Step): void {
    const latest = found.at(-1);
    const { origin } = firstWork(step) ?? latest ?? step;
    const statement = latest?.origin === origin ? latest : { origin, steps: [] };
    found.push(statement);
    if (holdsForOthers(step)) step.body.forEach(visit);
    else statement.steps.push(step.origin === origin ? step : { ...step, origin });
  }
  block.forEach(visit);
  return found;
}

function liesWithin(inner: Origin, outer: Origin): boolean {
  if (inner.inlined !== outer.inlined)
    return inner.inlined !== undefined && liesWithin(inner.inlined.at, outer);
  return isWithin(inner.span, outer.span);
}

/** An `if` that the optimiser has joined to another begins, in one direction, with the other's statements. */
function beginsAsAnother({ origin, steps }: Statement, forward: boolean): boolean {
  const branches = steps.flatMap((step) => (step.kind === 'if' ? [step.then, step.else] : []));
  return branches.some((branch) => {
    const first = statementsOfSteps(branch).at(forward ? 0 : -1);
    return first !== undefined && !liesWithin(first.origin, origin);
  });
}

/** `passed` has run just before it. If that was a part of it, the optimiser has left only its end here. */
function markStart(
  environment: Environment,
  statement: Statement,
  passed: Statement | undefined,
  forward: boolean,
): void {
  if (!environment.optimise) return mark(environment, 'start', forward);
  if (beginsAsAnother(statement, forward)) return;
  mark(environment, passed && liesWithin(passed.origin, statement.origin) ? 'resume' : 'start', forward);
}

/** A joined `if` does not resume after the other's statements, since its own names are out of date by then. */
function markResume(environment: Environment, passed: Statement, forward: boolean): void {
  const { optimise, enclosing, origin } = environment;
  const isJoined =
    optimise && enclosing?.some(({ kind }) => kind === 'if') && !liesWithin(passed.origin, origin);
  if (!isJoined) mark(environment, 'resume', forward);
}

/** Follows the generator through one block. */
export class PointMarker {
  readonly #statements: readonly Statement[];
  #next = 0;

  constructor(
    private readonly block: Environment,
    steps: Steps,
  ) {
    this.#statements = statementsOfSteps(steps);
  }

  /** Marks any points before the next step, or at the end of the block. Gives the environment of that step. */
  advance(environment: Environment): Environment {
    const [last, next] = [this.#statements[this.#next - 1], this.#statements[this.#next++]];
    const [before, after] = [this.#within(environment, last), this.#within(environment, next)];
    if (last === next) return after;
    const isInner = ({ origin }: Environment) => origin !== this.block.origin;
    if (isInner(before)) markStart(before, last!, next, false);
    if (isInner(before) && !isInner(after)) markResume(after, last!, true);
    if (isInner(after) && !isInner(before)) markResume(before, next!, false);
    if (isInner(after)) markStart(after, next!, last, true);
    return after;
  }

  #within(environment: Environment, statement: Statement | undefined): Environment {
    const isOwn = !statement || statement.origin === this.block.origin;
    const { origin, enclosing } = isOwn
      ? this.block
      : { origin: statement.origin, enclosing: statement.steps };
    const isSame = environment.origin === origin && environment.enclosing === enclosing;
    return isSame ? environment : { ...environment, origin, enclosing };
  }
}
