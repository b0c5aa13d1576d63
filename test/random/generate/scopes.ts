/** Statements that bind locals or undo their own work. */
import { changing, expression, type Form, fragment, statement } from '../form.js';
import {
  body,
  changeableVariable,
  type Context,
  declaring,
  hiding,
  invertible,
  keeping,
  mayChange,
  nameOf,
  repeating,
  viewing,
} from './context.js';
import type { Choices } from './dice.js';
import { below, element, operation, target, value } from './expressions.js';
import { update } from './simple.js';

const freshNames = (context: Context, low: number, high: number) =>
  context.dice.several(low, high, () => context.freshName('t'));

const declaringAll = (context: Context, names: string[]) =>
  declaring(context, ...names.map((name) => ({ name })));

/** Compute, use, uncompute: `setup` may leave anything in the locals `names`. */
export function computeAndUse(context: Context, names: string[], setup: Form[]): Form {
  const inner = keeping(declaringAll(context, names), names, ...setup.map(({ touches }) => touches));
  const total = names.map(nameOf).reduce((sum, name) => expression`(${name} - ${sum})`, expression`0`);
  const sink = target({ ...inner, daring: 0 });
  const use = sink
    ? changing(statement`(${sink.form} += ${total})`, sink.owner)
    : statement`(printword ${total})`;
  return statement`(scope (${names}) ${statement`(with (${setup}) ${use} ${body(inner)})`})`;
}

function scratchLocals(context: Context, names: string[]): Form {
  const starts = names.map((name) => changing(statement`(${name} <- ${value(context, 1)})`, name));
  const inner = repeating(invertible(declaringAll(context, names)), 2);
  return computeAndUse(context, names, [...starts.filter(() => context.dice.chance(0.8)), ...body(inner)]);
}

function plainLet(context: Context): Form {
  const { dice } = context;
  const name = context.freshName('v');
  const length = dice.pick([0, 0, 0, 2, 4, 8]);
  const bound = length > 0 ? below(context, length) : value(context);
  const operator = length > 0 ? '<-' : dice.pick(['<-', '<-', '<-', '+=', '-=', '^=']);
  const inner = declaring(context, { name, range: length > 0 ? [0, length - 1] : undefined });
  return statement`(let (${name} ${operator} ${bound}) ${body(keeping(inner, [name], bound.touches))})`;
}

function severalBindings(context: Context): Form {
  let inner = context;
  const bindings = context.dice.several(1, 4, () => {
    const [name, bound] = [context.freshName('v'), value(inner)];
    inner = keeping(declaring(inner, { name }), [name], bound.touches);
    return fragment`(${name} ${context.dice.pick(['<-', '<-', '+=', '-=', '^='])} ${bound})`;
  });
  return statement`(let (${bindings}) ${body(inner)})`;
}

function localArray(context: Context): Form {
  const { dice, freshName } = context;
  const [name, length] = [freshName('l'), dice.pick([1, 2, 4, 4, 8, 9])];
  const size = dice.chance(0.5) ? expression`${length}` : expression`(${below(context, 4)} + ${length})`;
  const words = freshNames(context, 0, 2);
  const entries = [
    ...words.slice(0, 1),
    fragment`(${name} ${size})`,
    ...words.slice(1),
    ...(dice.chance(0.1) ? [`(${name}-empty 0)`] : []),
  ];
  const view = { base: expression`${name}`, owner: name, length };
  const seeing = viewing(declaringAll(keeping(context, size.touches), words), view);
  const inner = {
    ...seeing,
    common: [...seeing.common, ...(dice.chance(0.2) ? [expression`(length ${name})`] : [])],
  };
  const counter = freshName('i');
  const fill = statement`(for ${counter} = 0 until (length ${name}) ${statement`((${name} _ ${counter}) += (${counter} + ${value(context, 1)}))`})`;
  const setup = [...(dice.chance(0.7) ? [fill] : []), ...body(repeating(invertible(inner), 2))];
  const kept = keeping(inner, [name], words, ...setup.map(({ touches }) => touches));
  const shown = statement`(printword ${element(kept, view)})`;
  return statement`(scope (${entries}) ${statement`(with (${setup}) ${shown} ${body(kept)})`})`;
}

/** The factors are small enough, or nearly, for the product to fit. */
function scaling(context: Context): Form {
  const { dice } = context;
  const name = context.freshName('t');
  const bits = dice.between(1, 30);
  const start = expression`(${value(context, 1)} asr ${31 - bits})`;
  const factor = dice.chance(0.5)
    ? expression`${dice.pick([-1, 1]) * dice.pick([1, 2, 3, 10, 2 ** (31 - bits), dice.between(1, 2 ** (31 - bits))])}`
    : expression`((${value(context, 1)} asr ${bits}) | 1)`;
  const grow = dice.chance(0.5)
    ? [statement`(${name} <- ${start})`, statement`(${name} *= ${factor})`]
    : [statement`(${name} <- (${start} * ${factor}))`, statement`(${name} /= ${factor})`];
  return computeAndUse(context, [name], grow);
}

function manyLets(context: Context, count: number): Form[] {
  if (count === 0) {
    const shown = context.variables.filter(() => context.dice.chance(0.3));
    return [
      ...body(context),
      ...body(context),
      ...shown.map(({ name }) => statement`(printword ${nameOf(name)})`),
    ];
  }
  const name = context.freshName('v');
  const sources = context.variables.filter(({ name }) => context.kept.has(name));
  const bound = value({ ...context, variables: sources, views: [], common: [] }, 1);
  const rest = manyLets(keeping(declaring(context, { name }), [name]), count - 1);
  return [statement`(let (${name} <- ${bound}) ${rest})`];
}

function borrow(context: Context): Form | undefined {
  const place = target(context);
  if (!place) return undefined;
  const name = context.freshName('b');
  const inner = keeping(declaring(context, { name }), place.form.touches);
  return changing(statement`(let (${name} <-> ${place.form}) ${body(inner)})`, place.owner);
}

/** The parts of the bound expression change, and the local follows them or its value stays. */
function letWithMovingParts(context: Context): Form | undefined {
  const first = changeableVariable(context);
  const second = first && changeableVariable(hiding(context, [first]));
  if (!first || !second) return undefined;
  const name = context.freshName('v');
  const amount = value(hiding(context, [first, second]));
  const [operator, change, answer] = context.dice.pick([
    ['+', '+=', '-='],
    ['-', '+=', '+='],
    ['^', '^=', '^='],
  ]);
  const moves = context.dice.pick([
    [statement`(${first} ${change} ${amount})`, statement`(${second} ${answer} ${amount})`],
    [statement`(${first} ${change} ${amount})`, statement`(${name} ${change} ${amount})`],
    operator === '-' ? [] : [statement`(${first} <-> ${second})`],
  ]);
  const inner = keeping(declaring(context, { name }), [name, first, second]);
  const made = statement`(let (${name} <- (${first} ${operator} ${second})) ${body(inner)} ${moves} ${body(inner)})`;
  return changing(made, first, second);
}

function shadowing(context: Context): Form | undefined {
  const word = context.dice.pick(context.variables.filter(({ isStatic }) => isStatic));
  if (!word) return undefined;
  const { name } = word;
  const variables = context.variables.map((each) => (each === word ? { name } : each));
  const views = context.views.filter(({ owner }) => owner !== name);
  const inner = keeping({ ...context, variables, views, common: [], commonTargets: [] }, [name]);
  return statement`(let (${name} <- (${nameOf(name)} + 1)) ${statement`(register ${name})`} ${body(inner)})`;
}

/** Changes, for a while, what must be kept. */
function temporaryChange(context: Context): Form {
  const released = new Set([...context.kept].filter(() => context.dice.chance(0.5)));
  const variables = context.variables.map((each) =>
    released.has(each.name) ? { ...each, range: undefined } : each,
  );
  const kept = new Set([...context.kept].filter((name) => !released.has(name)));
  const setup = body(repeating(invertible({ ...context, variables, kept }), 2));
  const inner = keeping({ ...context, variables }, ...setup.map(({ touches }) => touches));
  return statement`(with (${setup}) ${body(inner)})`;
}

/** A local that is cleared by another expression than the one that set it. */
function bindAndUnbind(context: Context): Form {
  const name = context.freshName('v');
  const [left, right] = [value(context, 1), value(context, 1)];
  const [set, clear] = context.dice.pick([
    [expression`(${left} + ${right})`, expression`(${right} + ${left})`],
    [expression`(${left} - ${right})`, expression`(- (${right} - ${left}))`],
    [expression`(${left} * 2)`, expression`(${left} << 1)`],
    [left, left],
  ]);
  const inner = body(keeping(declaring(context, { name }), [name], set.touches));
  return statement`(scope ${name} ${statement`(${name} <- ${set})`} ${inner} ${statement`(${name} -> ${clear})`})`;
}

/** A variable is moved out, so that it can be set afresh. */
function overwrite(context: Context): Form | undefined {
  const place = target(context);
  if (!place) return undefined;
  const name = context.freshName('v');
  const amount = value(hiding(context, [place.owner]));
  const steps = [
    statement`(${name} <-> ${place.form})`,
    statement`(${place.form} <- (${amount} - ${name}))`,
    statement`(${name} -> (${amount} - ${place.form}))`,
  ];
  return changing(statement`(scope ${name} ${steps})`, place.owner);
}

/** The body uses one expression many times, and may or may not change its parts. */
function sharedExpression(context: Context): Form {
  const shared = operation(context);
  const inner = { ...context, common: [...context.common, shared] };
  const uses = context.dice.several(1, 3, () => update(inner) ?? []).flat();
  return statement`(${uses} ${body(context.dice.chance(0.5) ? keeping(inner, shared.touches) : inner)})`;
}

function sharedElement(context: Context): Form | undefined {
  const view = context.dice.pick(context.views.filter(({ owner }) => mayChange(context, owner)));
  if (!view) return undefined;
  const shared = { form: element(hiding(context, [view.owner]), view), owner: view.owner };
  const inner = {
    ...context,
    common: [...context.common, shared.form],
    commonTargets: [...context.commonTargets, shared],
  };
  return statement`(${update(inner) ?? []} ${body(inner)} ${update(inner) ?? []})`;
}

/** The same statements run forward and backward, with or without others between. */
function doAndUndo(context: Context): Form {
  const steps = body(repeating(invertible(context), 2));
  const again = context.dice.chance(0.7) ? statement`(undo ${steps})` : steps;
  return statement`(${steps} ${context.dice.chance(0.7) ? body(context) : []} ${again})`;
}

export const SCOPES: Choices<Context, Form> = {
  let: [10, plainLet],
  'let with several bindings': [3, severalBindings],
  'local array': [5, localArray],
  scaling: [2, scaling],
  borrow: [6, borrow],
  'let with moving parts': [2, letWithMovingParts],
  'bind and unbind': [2, bindAndUnbind],
  overwrite: [1, overwrite],
  'scratch locals': [5, (context) => scratchLocals(context, freshNames(context, 1, 3))],
  'more locals than registers': [
    1,
    (context) => {
      if (context.variables.length > 40) return undefined;
      if (context.dice.chance(0.5)) return scratchLocals(context, freshNames(context, 20, 48));
      return manyLets(context, context.dice.between(20, 48))[0];
    },
  ],
  'temporary change': [4, temporaryChange],
  with: [2, (context) => statement`(with (${body(repeating(invertible(context), 2))}) ${body(context)})`],
  undo: [4, (context) => statement`(undo ${body(invertible(context))})`],
  'do and undo': [2, doAndUndo],
  'local over a static word': [1, shadowing],
  'shared element': [5, sharedElement],
  'shared expression': [5, sharedExpression],
};
