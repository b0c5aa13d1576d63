/**
 * Which static data each variable may point into, whatever the order of the statements. Adding to a
 * pointer, or subtracting a plain number, is taken to stay in its array; all else may lead anywhere.
 */
import { nowhere, only, union } from '../ir/regions.js';
import type { Regions } from '../ir/types.js';
import type { Expression, Place, Routine, Statement, StaticData, Variable } from '../../model/tree.js';
import { placesChanged, settle, type Uses } from './uses.js';

export interface Pointers {
  /** Where the expression's value may point. */
  targetsOf(expression: Expression): Regions;
  /** The memory that the place may be. For a parameter, that is what its callers pass. */
  homeOf(place: Place): Regions;
}

/** `number` is a value that no address went into. `nowhere` means that nothing is known yet. */
type Pointing = Regions | 'number';

const isPointer = (value: Pointing): value is ReadonlySet<StaticData> => typeof value !== 'string';

const regionsOf = (value: Pointing): Regions => (value === 'number' ? 'anywhere' : value);

function join(known: Pointing, more: Pointing): Pointing {
  if (more === nowhere || known === more) return known;
  return known === nowhere ? more : union(regionsOf(known), regionsOf(more));
}

function combine(operator: string, a: Pointing, b: Pointing): Pointing {
  if (a === nowhere || b === nowhere) return nowhere;
  if (a === 'number' && b === 'number') return 'number';
  if (operator === '+' && isPointer(a) !== isPointer(b)) return isPointer(a) ? a : b;
  return operator === '-' && b === 'number' ? a : 'anywhere';
}

export function analysePointers(root: Routine, uses: Uses): Pointers {
  const values = new Map<Variable, Pointing>(root.parameters.map((parameter) => [parameter, 'anywhere']));
  const homes = new Map<Variable, Pointing>();

  function valueOf(expression: Expression): Pointing {
    switch (expression.kind) {
      case 'number':
        return expression.data ? only(expression.data) : 'number';
      case 'variable':
        return values.get(expression.variable) ?? nowhere;
      case 'unary':
        return combine('', valueOf(expression.operand), 'number');
      case 'binary':
        return combine(expression.operator, valueOf(expression.left), valueOf(expression.right));
      default:
        return 'anywhere';
    }
  }

  function homeOf(place: Expression): Regions {
    if (place.kind === 'variable') return regionsOf(homes.get(place.variable) ?? nowhere);
    if (place.kind === 'static') return only(place.data);
    if (place.kind === 'dereference') return regionsOf(valueOf(place.address));
    return place.kind === 'element'
      ? regionsOf(combine('+', valueOf(place.base), valueOf(place.index)))
      : nowhere;
  }

  /** What the statement makes its routine's own variables point to. */
  function assignments(statement: Statement): [Variable, Pointing][] {
    switch (statement.kind) {
      case 'call': {
        const { parameters, effects, extern } = statement.routine;
        return statement.args.flatMap((argument, index): [Variable, Pointing][] => {
          if (argument.kind !== 'variable' || !effects.changesParameter[index]) return [];
          return [[argument.variable, extern ? 'anywhere' : (values.get(parameters[index]!) ?? nowhere)]];
        });
      }
      case 'scope':
        return statement.variables.map((variable) => [variable, 'number']);
      case 'let':
        return [
          [
            statement.variable,
            combine(statement.operator === '-=' ? '-' : '+', 'number', valueOf(statement.value)),
          ],
        ];
      case 'for':
        return [[statement.variable, valueOf(statement.first)]];
      case 'update': {
        const { target, operator, value } = statement;
        if (target.kind !== 'variable') return [];
        // The statement may be undone, so its inverse counts too.
        const [before, operand] = [valueOf(target), valueOf(value)];
        const keepsPointer =
          (operator === '+=' || operator === '-=') && isPointer(before) && operand === 'number';
        return [[target.variable, keepsPointer ? before : combine('', before, operand)]];
      }
      default: {
        const changed = placesChanged(statement).flatMap((place) =>
          place.kind === 'variable' ? [place.variable] : [],
        );
        if (statement.kind === 'borrow') changed.push(statement.variable);
        return changed.map((variable) => [variable, 'anywhere']);
      }
    }
  }

  settle(uses, (routine, again) => {
    const widen = (table: Map<Variable, Pointing>, owner: Routine, variable: Variable, more: Pointing) => {
      const known = table.get(variable) ?? nowhere;
      const all = join(known, more);
      if (all === known) return;
      table.set(variable, all);
      again(owner);
      if (owner.effects.changesParameter[owner.parameters.indexOf(variable)])
        uses.get(owner)!.callers.forEach(again);
    };
    const { statements, calls } = uses.get(routine)!;
    for (const statement of statements) {
      for (const [variable, regions] of assignments(statement)) widen(values, routine, variable, regions);
    }
    for (const { routine: callee, args } of calls) {
      args.forEach((argument, index) => {
        widen(values, callee, callee.parameters[index]!, valueOf(argument));
        widen(homes, callee, callee.parameters[index]!, homeOf(argument));
      });
    }
  });
  return { targetsOf: (expression) => regionsOf(valueOf(expression)), homeOf };
}
