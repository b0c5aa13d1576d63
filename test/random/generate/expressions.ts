import { BINARY } from '../../oracle/arithmetic.js';
import { definition, expression, type Form, touching } from '../form.js';
import { roundabout } from './addresses.js';
import {
  changeableVariable,
  type Context,
  dares,
  hiding,
  mayChange,
  nameOf,
  type Target,
  type View,
} from './context.js';
import type { Choices, Dice } from './dice.js';

export const MIN = -(2 ** 31);
export const MAX = 2 ** 31 - 1;

const NUMBERS: Choices<Dice, number> = {
  'small number': [8, (dice) => dice.between(-3, 12)],
  'edge number': [4, (dice) => dice.pick([0, 0, 1, -1, 2, MIN, MAX, MIN + 1, MAX - 1, 31, 32, 33, -32])],
  'near a power of two': [
    4,
    (dice) => (dice.pick([1, 1, -1]) * 2 ** dice.between(0, 31) + dice.pick([0, 0, -1, 1])) | 0,
  ],
  'middling number': [2, (dice) => dice.between(-1000, 1000)],
  'any number': [3, (dice) => dice.between(MIN, MAX)],
};

export const number = (dice: Dice): number => dice.choose(NUMBERS, dice);

export function constant({ dice }: Context): Form {
  if (dice.chance(0.04))
    return expression`${dice.pick(['k', '0.5', '-0.25', '0.001', '-1.0', '#\\a', '(length a0)', 'a0', '(a0 + 1)'])}`;
  const value = number(dice);
  return expression`${dice.chance(0.05) ? `#x${(value >>> 0).toString(16)}` : value}`;
}

/** An expression from 0 to `length` − 1. */
export function below(context: Context, length: number): Form {
  return context.dice.choose(INDICES, { context, length });
}

const INDICES: Choices<{ context: Context; length: number }, Form> = {
  'constant index': [4, ({ context, length }) => expression`${context.dice.between(0, length - 1)}`],
  'counter as index': [
    12,
    ({ context: { dice, variables, hidden }, length }) => {
      const fits = variables.filter(
        ({ name, range }) => range && range[1] - range[0] < length && !hidden.has(name),
      );
      const counter = dice.pickRecent(fits);
      if (!counter?.range) return undefined;
      const [low, high] = counter.range;
      const slack = dice.pick([0, dice.between(0, length - 1 - (high - low))]);
      if (dice.chance(0.2)) return expression`(${(high + slack) | 0} - ${nameOf(counter.name)})`;
      return slack === low
        ? nameOf(counter.name)
        : expression`(${nameOf(counter.name)} + ${(slack - low) | 0})`;
    },
  ],
  'masked index': [
    3,
    ({ context, length }) => expression`(${value(context, 1)} & ${2 ** Math.floor(Math.log2(length)) - 1})`,
  ],
  'index on a ring': [
    2,
    ({ context, length }) => {
      const turned = expression`(${value(context, 0)} + ${context.dice.pick([0, 1, -1, 2, length])})`;
      return expression`(${turned} & ${2 ** Math.floor(Math.log2(length)) - 1})`;
    },
  ],
  'remainder as index': [1, ({ context, length }) => expression`((${value(context, 1)} >> 1) % ${length})`],
};

/** The view's base, now and then worked out from another's. */
export function baseOf(context: Context, view: View): Form {
  const other = context.dice.chance(0.12) ? context.dice.pick(context.views) : undefined;
  const addressOf = ({ base, isStatic }: View) => ({ form: base, isConstant: isStatic });
  return other ? roundabout(context, addressOf(view), addressOf(other)) : view.base;
}

export function element(context: Context, view: View): Form {
  const { dice } = context;
  const { owner, length } = view;
  const base = baseOf(context, view);
  const offset = dice.chance(0.15) ? dice.between(-1, length) : 0;
  const index = below(context, length + (dares(context) ? 1 : 0));
  if (dice.chance(0.06)) {
    const name = context.freshName('cell');
    const word = dice.pick(['(row _ i)', '(* (row + i))', '((row - 1) _ (i + 1))']);
    context.define(definition`(deffun ${name} (row i) ${word})`);
    return touching(expression`(${name} ${base} ${index})`, owner);
  }
  if (offset !== 0) return touching(expression`((${base} + ${offset}) _ (${index} - ${offset}))`, owner);
  if (dice.chance(0.85)) return touching(expression`(${base} _ ${index})`, owner);
  return touching(dice.chance(0.3) ? expression`(* ${base})` : expression`(* (${base} + ${index}))`, owner);
}

/** An element whose index names it, but on a side that is skipped. The static word `one` is always 1. */
function namingItself(dice: Dice, { base, owner, length }: View): Form {
  const index = dice.between(0, length - 1);
  return touching(expression`(${base} _ ((one || (${base} _ ${index})) + ${index - 1}))`, owner);
}

/** A place that may be changed here. */
export function target(context: Context): Target | undefined {
  const { dice } = context;
  const again = dice.chance(0.5) ? dice.pickRecent(context.commonTargets) : undefined;
  if (again && mayChange(context, again.owner) && !isHidden(context, again.form)) return again;
  const name = changeableVariable(context);
  const view = dice.pickRecent(context.views.filter(({ owner }) => mayChange(context, owner)));
  if (view && (name === undefined || dice.chance(0.35))) {
    const form = dice.chance(0.1) ? namingItself(dice, view) : element(hiding(context, [view.owner]), view);
    return { form, owner: view.owner };
  }
  return name === undefined ? undefined : { form: nameOf(name), owner: name };
}

const PLACES: Choices<Context, Form> = {
  variable: [
    12,
    ({ dice, variables, hidden }) => {
      const variable = dice.pickRecent(variables.filter(({ name }) => !hidden.has(name)));
      return variable && nameOf(variable.name);
    },
  ],
  element: [
    4,
    (context) => {
      // Two words of one array seldom coincide, and the compiler must cope when it cannot tell.
      const anyArray = context.dice.chance(0.25);
      const view = context.dice.pickRecent(
        context.views.filter(({ owner }) => anyArray || !context.hidden.has(owner)),
      );
      const nested = { ...context, views: context.dice.chance(0.3) ? context.views : [] };
      return view && element(nested, view);
    },
  ],
};

const LEAVES: Choices<Context, Form> = { ...PLACES, constant: [4, constant] };

interface Request {
  readonly context: Context;
  /** Makes an operand. */
  readonly part: () => Form;
}

const RELATIONS = ['=', '!=', '<', '<=', '>', '>=', '=', '!=', '<u', '<=u', '>u', '>=u'] as const;

function infix(...operators: [string, ...string[]]) {
  return ({ context, part }: Request) => {
    const { dice } = context;
    const left = dice.chance(0.1) ? constant(context) : part();
    const right = dice.chance(0.35) ? constant(context) : dice.chance(0.05) ? left : part();
    return expression`(${left} ${dice.pick(operators)}${dice.chance(0.03) ? '\n' : ' '}${right})`;
  };
}

const CONDITIONS: Choices<Request, Form> = {
  relation: [6, infix(...RELATIONS)],
  'relation at the edge of a range': [
    3,
    ({ context: { dice, variables, hidden } }) => {
      const counter = dice.pickRecent(variables.filter(({ name, range }) => range && !hidden.has(name)));
      if (!counter?.range) return undefined;
      const [operator, operand] = [
        dice.pick(['+', '-', '*', '/', '%', '<<', '>>', 'asr', '<<<', '>>>', '&', '|', '^']),
        dice.between(1, 4),
      ];
      const result = BINARY.get(operator)!(dice.pick(counter.range), operand);
      const edge = (result + dice.between(-1, 1)) | 0;
      return expression`((${nameOf(counter.name)} ${operator} ${operand}) ${dice.pick(RELATIONS)} ${edge})`;
    },
  ],
  'relation with 0': [2, ({ context, part }) => expression`(${part()} ${context.dice.pick(RELATIONS)} 0)`],
  'bit test': [
    2,
    ({ context, part }) => expression`(${part()} & ${2 ** context.dice.pick([0, 0, 1, 2, 31])})`,
  ],
  not: [1, ({ part }) => expression`(! ${part()})`],
  'and, or': [2, infix('&&', '||')],
  'guarded element': [
    1,
    ({ context, part }) => {
      const view = context.dice.pick(context.views.filter(({ owner }) => !context.hidden.has(owner)));
      if (!view) return undefined;
      const index = context.dice.chance(0.5) ? part() : below(context, view.length + 3);
      const word = touching(expression`(${view.base} _ ${index})`, view.owner);
      return context.dice.chance(0.5)
        ? expression`(((${index} >= 0) && (${index} < ${view.length})) && (${word} > ${part()}))`
        : expression`((${index} < 0) || ((${index} >= ${view.length}) || (${word} & 1)))`;
    },
  ],
  'guarded division': [
    1,
    ({ context, part }) => {
      const divisor = context.dice.chance(0.5) ? part() : below(context, 2);
      return context.dice.chance(0.5)
        ? expression`(${divisor} && (${part()} / ${divisor}))`
        : expression`((${divisor} = 0) || (${part()} % ${divisor}))`;
    },
  ],
};

function chain({ context: { dice }, part }: Request): Form {
  const operators = dice.pick([['+', '-'], ['+', '-'], ['*'], ['&'], ['|'], ['^'], ['&&'], ['||']]);
  return expression`(${part()} ${dice.several(2, 4, () => [dice.pick(operators)!, part()])})`;
}

/** A function that is made for the purpose. It may read static data, and use other functions. */
function functionUse({ context, part }: Request): Form {
  const { dice, freshName } = context;
  const name = freshName('h');
  const parameters = dice.several(1, 3, () => freshName('x'));
  const variables = [
    ...context.variables.filter(({ isStatic }) => isStatic).map(({ name }) => ({ name, isStatic: true })),
    ...parameters.map((name) => ({ name })),
  ];
  const views = context.views.filter(({ isStatic }) => isStatic);
  const result = operation({ ...context, variables, views, common: [] }, dice.pick([1, 1, 2]));
  context.define(definition`(deffun ${name} (${parameters}) ${result})`);
  return touching(expression`(${name} ${parameters.map(part)})`, ...result.touches);
}

const OPERATIONS: Choices<Request, Form> = {
  sum: [10, infix('+', '-')],
  bitwise: [6, infix('&', '|', '^')],
  shift: [4, infix('<<', '>>', 'asr')],
  rotation: [1, infix('<<<', '>>>')],
  chain: [2, chain],
  function: [2, functionUse],
  product: [3, infix('*')],
  'fractional product': [2, infix('*/')],
  'division by a constant': [
    2,
    ({ context: { dice }, part }) => expression`(${part()} ${dice.pick(['/', '%'])} ${number(dice) || 7})`,
  ],
  division: [
    1,
    ({ context, part }) => {
      const divisor = context.dice.chance(0.5)
        ? part()
        : expression`(${part()} | ${number(context.dice) || 1})`;
      return expression`(${part()} ${context.dice.pick(['/', '%'])} ${divisor})`;
    },
  ],
  'negation, complement': [
    2,
    ({ context, part }) => expression`(${context.dice.pick(['-', '~'])} ${part()})`,
  ],
  'truth value': [3, (request) => request.context.dice.choose(CONDITIONS, request)],
};

function isHidden({ hidden }: Context, { touches }: Form): boolean {
  return [...touches].some((name) => hidden.has(name));
}

function commonExpression(context: Context): Form | undefined {
  const { dice, common } = context;
  if (common.length === 0 || dice.chance(0.6)) return undefined;
  return dice.pickRecent(common.filter((form) => !isHidden(context, form)));
}

export function value(context: Context, depth = context.dice.pick([0, 1, 1, 2, 2, 3])): Form {
  const isLeaf = depth <= 0 || context.dice.chance(0.2);
  return (
    commonExpression(context) ?? (isLeaf ? context.dice.choose(LEAVES, context) : operation(context, depth))
  );
}

/** An expression that is not a place, and so is passed by value. */
export function operation(context: Context, depth = context.dice.between(1, 2)): Form {
  return context.dice.choose(OPERATIONS, { context, part: () => value(context, depth - 1) });
}

export function condition(context: Context, depth = context.dice.pick([1, 1, 1, 2, 2, 3])): Form {
  const { dice } = context;
  if (dice.chance(0.1)) return value(context);
  const part = () =>
    depth > 1 && dice.chance(0.5) ? condition(context, depth - 1) : value(context, depth - 1);
  return commonExpression(context) ?? dice.choose(CONDITIONS, { context, part });
}

/** A chain with more intermediate values than there are registers. */
export function deepValue(context: Context): Form {
  const { dice } = context;
  let chain = value(context);
  for (let length = dice.between(10, 45); length > 0; length--) {
    const operator = dice.pick(['+', '-', '^', '+', '-', '^', '|', '&', '*']);
    const side = value(context, dice.between(0, 1));
    chain = dice.chance(0.5)
      ? expression`(${chain} ${operator} ${side})`
      : expression`(${side} ${operator} ${chain})`;
  }
  return chain;
}
