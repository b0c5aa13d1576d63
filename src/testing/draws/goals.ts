/** What in a routine's text says where its faults may be: its constants and its conditions. */
import type { Block, Expression, Routine, Statement, Variable } from '../../model/tree.js';
import { blocksOf, expressionsOf, operandsOf } from '../../model/walk.js';
import { reachedStatements } from '../../run/data-flow.js';

/** An expression, with what its variables stand for where they are not the subroutine's own parameters. */
export interface Goal {
  readonly expression: Expression;
  readonly scope: ReadonlyMap<Variable, Goal>;
}

const MOST_GOALS = 200;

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

function conditionsOf(statement: Statement): readonly Expression[] {
  const decides = statement.kind === 'if' || statement.kind === 'from' || statement.kind === 'assert';
  return decides ? expressionsOf(statement) : [];
}

/** The conditions that the routine tests, read as if nothing had changed since it began. */
export function goalsOf(routine: Routine): Goal[] {
  const goals: Goal[] = [];
  const entered = new Set([routine]);
  function search(block: Block, outer: Goal['scope']): void {
    for (const statement of block) {
      if (goals.length >= MOST_GOALS) return;
      const here = (expression: Expression): Goal => ({ expression, scope: outer });
      goals.push(...conditionsOf(statement).map(here));
      if (statement.kind === 'call' && !entered.has(statement.routine)) {
        const { body, parameters } = statement.routine;
        entered.add(statement.routine);
        search(
          body,
          new Map(parameters.map((parameter, index) => [parameter, here(statement.args[index]!)])),
        );
      }
      const isBinding = statement.kind === 'let' || statement.kind === 'for' || statement.kind === 'borrow';
      const scope = isBinding
        ? new Map([...outer, [statement.variable, here(expressionsOf(statement)[0]!)]])
        : outer;
      for (const inner of blocksOf(statement)) search(inner, scope);
    }
  }
  search(routine.body, new Map());
  return goals;
}
