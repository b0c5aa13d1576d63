/** What in a routine's text says where its faults may be: its constants and its conditions. */
import { updates } from '../../model/operators.js';
import type { Block, Expression, Routine, Statement, StatementOf } from '../../model/tree.js';
import { blocksOf, expressionsOf, namedWord, operandsOf, type NamedWord } from '../../model/walk.js';
import { reachedStatements } from '../../run/data-flow.js';

/** What the words stand for that are not as they were when the subroutine began. */
export type Scope = ReadonlyMap<NamedWord, Goal>;

/** An expression at some point of the routine. `size` counts its nodes, with those that its words stand for. */
export interface Goal {
  readonly expression: Expression;
  readonly scope: Scope;
  readonly size: number;
}

/** Conditions that should all hold: those that lead to a statement, and then one of its own. */
export type Target = readonly Goal[];

const MOST_TARGETS = 400;
const LARGEST_GOAL = 100;
const MOST_ENCLOSING = 6;

/** The numbers written in the routine and in those that it calls, its own first. */
export function constantsOf(routine: Routine): number[] {
  const constants = new Set<number>();
  function collect(expression: Expression): void {
    if (expression.kind === 'number')
      constants.add(expression.data ? expression.data.length : expression.value);
    operandsOf(expression).forEach(collect);
  }
  for (const statement of reachedStatements([routine])) expressionsOf(statement).forEach(collect);
  return [...constants];
}

function sizeIn(expression: Expression, scope: Scope): number {
  const meant = scope.get(namedWord(expression)!);
  return meant?.size ?? operandsOf(expression).reduce((sum, operand) => sum + sizeIn(operand, scope), 1);
}

export const goalOf = (expression: Expression, scope: Scope = new Map()): Goal => ({
  expression,
  scope,
  size: sizeIn(expression, scope),
});

const negated = (operand: Expression): Expression => ({
  kind: 'unary',
  operator: '!',
  operand,
  span: operand.span,
});

/** Each place gets its value, as that was before any of them changed. */
function assigned(
  scope: Scope,
  ...changes: readonly (readonly [NamedWord | undefined, Expression])[]
): Scope {
  const after = new Map(scope);
  for (const [word, value] of changes) {
    const goal = goalOf(value, scope);
    if (word && goal.size <= LARGEST_GOAL) after.set(word, goal);
  }
  return after;
}

/** Follows the plain updates of named words. What a branch, a loop or a call changes is taken to be unchanged. */
class Finder {
  readonly targets: Target[] = [];
  readonly #entered = new Set<Routine>();

  call(routine: Routine, scope: Scope, path: Target): void {
    if (this.#entered.size < this.#entered.add(routine).size) this.#block(routine.body, scope, path);
  }

  #block(block: Block, scope: Scope, path: Target): Scope {
    for (const statement of block) {
      if (this.targets.length >= MOST_TARGETS) break;
      scope = this.#statement(statement, scope, path.slice(-MOST_ENCLOSING));
    }
    return scope;
  }

  #statement(statement: Statement, scope: Scope, path: Target): Scope {
    const { span } = statement;
    if (statement.kind === 'update') {
      const { target: left, operator, value: right } = statement;
      const value: Expression = { kind: 'binary', operator: updates[operator].applies, left, right, span };
      return assigned(scope, [namedWord(left), value]);
    }
    if (statement.kind === 'negate')
      return assigned(scope, [
        namedWord(statement.target),
        { kind: 'unary', operator: '-', operand: statement.target, span },
      ]);
    if (statement.kind === 'swap')
      return assigned(
        scope,
        [namedWord(statement.left), statement.right],
        [namedWord(statement.right), statement.left],
      );
    if (statement.kind === 'if') this.#branch(statement, scope, path);
    else if (statement.kind === 'call') {
      const { routine, args } = statement;
      this.call(
        routine,
        assigned(scope, ...args.map((each, index) => [routine.parameters[index], each] as const)),
        path,
      );
    } else if (statement.kind === 'with') {
      this.#block(statement.body, this.#block(statement.setup, scope, path), path);
    } else {
      if (statement.kind === 'from' || statement.kind === 'assert') {
        for (const condition of expressionsOf(statement))
          for (const each of [condition, negated(condition)])
            this.targets.push([...path, goalOf(each, scope)]);
      }
      const isBinding = statement.kind === 'let' || statement.kind === 'for' || statement.kind === 'borrow';
      const inner = isBinding ? assigned(scope, [statement.variable, expressionsOf(statement)[0]!]) : scope;
      const after = blocksOf(statement).map((block) => this.#block(block, inner, path));
      if (statement.kind === 'let' || statement.kind === 'scope') return after[0]!;
    }
    return scope;
  }

  /** Each side is a target, and so is each side with the wrong answer from the condition at the end. */
  #branch({ condition, exit = condition, ...sides }: StatementOf<'if'>, scope: Scope, path: Target): void {
    for (const [entry, body, wrongExit] of [
      [condition, sides.then, negated(exit)],
      [negated(condition), sides.else, exit],
    ] as const) {
      const inside = [...path, goalOf(entry, scope)];
      this.targets.push(inside);
      const after = this.#block(body, scope, inside);
      if (after !== scope || exit !== condition) this.targets.push([...inside, goalOf(wrongExit, after)]);
    }
  }
}

/** Ways through the routine, after the first `skipped` statements. */
export function targetsOf(routine: Routine, skipped: number): Target[] {
  const finder = new Finder();
  finder.call({ ...routine, body: routine.body.slice(skipped) }, new Map(), []);
  return finder.targets;
}
