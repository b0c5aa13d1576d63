import { changing, expression, type Form, fragment, statement, touching } from '../form.js';
import {
  type Context,
  dares,
  hiding,
  invertible,
  mayChange,
  nameOf,
  type Parameter,
  type Routine,
} from './context.js';
import { baseOf, below, constant, element, operation, target, value } from './expressions.js';
import { computeAndUse } from './scopes.js';

const MAX_COST = 2500;

/** A routine of the standard library or of externs.pal. */
function providedRoutine(name: string, ...uses: Parameter['use'][]): Routine {
  const parameters = uses.map((use) => ({ name: '', use, length: 0 }));
  return { name, parameters, readsInput: false, touches: new Set(), changes: new Set(), cost: 20 };
}

const PROVIDED = [
  providedRoutine('stir', 'changed', 'changed'),
  providedRoutine('smf', 'read', 'read', 'changed'),
  providedRoutine('mult', 'read', 'read', 'changed'),
  providedRoutine('mult-wide', 'read', 'read', 'changed', 'changed'),
  providedRoutine('divmod', 'read', 'read', 'changed', 'changed'),
];

export const tied = (form: Form, { name }: Parameter): Form => ({
  ...fragment`${form}`,
  tie: name || undefined,
});

export function call(context: Context): Form | undefined {
  const { dice } = context;
  const affordable = context.routines.filter(({ cost }) => cost * context.repeats < MAX_COST);
  const routine = dice.chance(0.12) ? dice.pick(PROVIDED) : dice.pickRecent(affordable);
  return routine && callOf(context, routine);
}

/** `depth` is the argument that makes a recursion shallower. */
export function callOf(context: Context, routine: Routine, depth?: Form): Form | undefined {
  const { dice } = context;
  if (routine.readsInput && !context.mayReadInput) return undefined;
  if (![...routine.changes].every((name) => mayChange(context, name))) return undefined;

  const { args, changed, scratch } = chooseArguments(context, routine, depth);
  if (args.includes(undefined) || (routine.readsInput && scratch.length > 0)) return undefined;
  context.progress.cost += context.repeats * routine.cost;
  const keyword = routine.readsInput || dice.chance(0.6) ? 'call' : 'rcall';
  const tiedArgs = routine.parameters.map((parameter, index) => tied(args[index]!, parameter));
  const made = changing(
    touching(statement`(${keyword} ${routine.name} ${tiedArgs})`, ...routine.touches),
    ...routine.changes,
    ...changed,
  );
  if (scratch.length === 0) return made;
  const starts = scratch.map((name) => statement`(${name} += ${value(invertible(context), 1)})`);
  return computeAndUse(context, scratch, [...starts, made]);
}

/** What is changed is chosen first, so that the other arguments can stay clear of it. */
function chooseArguments(context: Context, routine: Routine, depth: Form | undefined) {
  const { dice } = context;
  const args: (Form | undefined)[] = routine.parameters.map(() => undefined);
  const changed = new Set<string>();
  /** Locals made for the call, when nothing else can be changed. */
  const scratch: string[] = [];
  /** Passing a variable twice, where either use may change it, does not compile. */
  const passed = new Set(depth?.touches);
  const needed = new Set(passed);
  const unless = (names: Iterable<string>) => (dares(context) ? [] : names);

  function changeable(parameter: Parameter): Form | undefined {
    const free = hiding(context, [...passed, ...unless([...routine.touches, ...needed])]);
    if (parameter.use === 'changed-array') {
      const view = dice.pick(
        context.views.filter((each) => each.length >= parameter.length && mayChange(free, each.owner)),
      );
      if (!view) return undefined;
      changed.add(view.owner);
      needed.add(view.owner);
      return dice.chance(0.7)
        ? baseOf(context, view)
        : expression`(${view.base} + ${view.length - parameter.length})`;
    }
    const place = dice.chance(0.1)
      ? undefined
      : target(parameter.use === 'restored' ? { ...free, kept: new Set() } : free);
    if (!place) {
      if (parameter.use === 'restored') return undefined;
      scratch.push(context.freshName('t'));
      return nameOf(scratch.at(-1)!);
    }
    for (const name of place.form.touches) needed.add(name);
    if (context.variables.some(({ name }) => name === place.owner)) passed.add(place.owner);
    changed.add(place.owner);
    // Other words of the same array may still be passed.
    if (!passed.has(place.owner) && dice.chance(0.4)) needed.delete(place.owner);
    return place.form;
  }

  function unchanged({ use, length }: Parameter): Form | undefined {
    const clear = hiding(context, unless([...routine.changes, ...changed]));
    const view = dice.pick(
      context.views.filter((each) => each.length >= length && !clear.hidden.has(each.owner)),
    );
    if (use === 'depth') return depth ?? expression`(${below(clear, 4)} + 0)`;
    if (use === 'read-array')
      return (
        view &&
        touching(
          dice.chance(0.7)
            ? view.base
            : expression`(${view.base} + ${below(clear, view.length - length + 1)})`,
          view.owner,
        )
      );
    const variable = dice.pickRecent(
      context.variables.filter(({ name }) => !passed.has(name) && !clear.hidden.has(name)),
    );
    if (use === 'read' && variable && dice.chance(0.5)) return nameOf(variable.name);
    if (use === 'read' && view && dice.chance(0.3)) return element(clear, view);
    return dice.chance(0.4) ? constant(clear) : operation(clear);
  }

  routine.parameters.forEach((parameter, index) => {
    const { use } = parameter;
    const byValue = use === 'restored' ? dice.chance(0.5) : use === 'changed' && dares(context);
    if (!byValue && (use === 'restored' || use.startsWith('changed'))) args[index] = changeable(parameter);
  });
  routine.parameters.forEach((parameter, index) => {
    if (parameter.use !== 'changed-array') args[index] ??= unchanged(parameter);
  });
  return { args, changed, scratch };
}
