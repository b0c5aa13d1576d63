/**
 * Which static data each variable may point into, whatever the order of the statements. Adding to a
 * pointer is taken to stay in its array; anything else that is done to it may lead anywhere.
 */
import { nowhere, only, union } from '../ir/regions.js';
import type { Regions } from '../ir/types.js';
import type { Expression, Place, Routine, Statement, Variable } from '../tree.js';
import { placesChanged, settle, type Uses } from './uses.js';

export interface Pointers {
  /** Where the expression's value may point. */
  targetsOf(expression: Expression): Regions;
  /** The memory that the place may be. For a parameter, that is what its callers pass. */
  homeOf(place: Place): Regions;
}

function sumTargets(a: Regions, b: Regions): Regions {
  return a === 'anywhere' ? b : b === 'anywhere' ? a : union(a, b);
}

const isPointer = (regions: Regions): boolean => regions !== 'anywhere' && regions.size > 0;

export function analysePointers(root: Routine, uses: Uses): Pointers {
  const targets = new Map<Variable, Regions>(root.parameters.map((parameter) => [parameter, 'anywhere']));
  const homes = new Map<Variable, Regions>();

  function targetsOf(expression: Expression): Regions {
    if (expression.kind === 'number') return expression.data ? only(expression.data) : 'anywhere';
    if (expression.kind === 'variable') return targets.get(expression.variable) ?? nowhere;
    if (expression.kind !== 'binary') return 'anywhere';
    const { operator, left, right } = expression;
    if (operator === '+') return sumTargets(targetsOf(left), targetsOf(right));
    return operator === '-' && !isPointer(targetsOf(right)) ? targetsOf(left) : 'anywhere';
  }

  function homeOf(place: Expression): Regions {
    if (place.kind === 'variable') return homes.get(place.variable) ?? nowhere;
    if (place.kind === 'static') return only(place.data);
    if (place.kind === 'dereference') return targetsOf(place.address);
    return place.kind === 'element' ? sumTargets(targetsOf(place.base), targetsOf(place.index)) : nowhere;
  }

  /** What the statement makes its routine's own variables point to. */
  function assignments(statement: Statement): [Variable, Regions][] {
    if (statement.kind === 'call') {
      const { parameters, effects } = statement.routine;
      return statement.args.flatMap((argument, index): [Variable, Regions][] => {
        if (argument.kind !== 'variable' || !effects.changesParameter[index]) return [];
        const result = statement.routine.extern ? 'anywhere' : targets.get(parameters[index]!);
        return [[argument.variable, result ?? nowhere]];
      });
    }
    if (statement.kind === 'let') {
      return [[statement.variable, statement.operator === '-=' ? 'anywhere' : targetsOf(statement.value)]];
    }
    if (statement.kind === 'for') return [[statement.variable, targetsOf(statement.first)]];
    const steps = statement.kind === 'update' && (statement.operator === '+=' || statement.operator === '-=');
    if (steps && !isPointer(targetsOf(statement.value))) return [];
    const changed = placesChanged(statement).flatMap((place) =>
      place.kind === 'variable' ? [place.variable] : [],
    );
    if (statement.kind === 'borrow') changed.push(statement.variable);
    return (statement.kind === 'scope' ? statement.variables : changed).map((variable) => [
      variable,
      'anywhere',
    ]);
  }

  settle(uses, (routine, again) => {
    const widen = (table: Map<Variable, Regions>, owner: Routine, variable: Variable, more: Regions) => {
      const known = table.get(variable) ?? nowhere;
      const all = union(known, more);
      if (all === known) return;
      table.set(variable, all);
      again(owner);
      if (owner.effects.changesParameter[owner.parameters.indexOf(variable)])
        uses.get(owner)!.callers.forEach(again);
    };
    const { statements, calls } = uses.get(routine)!;
    for (const statement of statements) {
      for (const [variable, regions] of assignments(statement)) widen(targets, routine, variable, regions);
    }
    for (const { routine: callee, args } of calls) {
      args.forEach((argument, index) => {
        widen(targets, callee, callee.parameters[index]!, targetsOf(argument));
        widen(homes, callee, callee.parameters[index]!, homeOf(argument));
      });
    }
  });
  return { targetsOf, homeOf };
}
