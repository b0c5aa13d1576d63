import { changing, expression, type Form, fragment, statement, touching } from '../form.js';
import {
  body,
  type Context,
  declaring,
  hiding,
  invertible,
  keeping,
  mayChange,
  nameOf,
  repeating,
  type Variable,
  viewing,
} from './context.js';
import type { Choices } from './dice.js';
import { below, MAX, MIN, operation, value } from './expressions.js';
import { computeAndUse } from './scopes.js';

const MAX_REPEATS = 120;

interface Loop {
  readonly context: Context;
  readonly counter: string;
  readonly rounds: number;
  /** The context of the body, which keeps the counter and what the bounds read. */
  readonly inside: (range: Variable['range'], ...bounds: Form[]) => Context;
}

function constantFor({ context: { dice }, counter, rounds, inside }: Loop): Form {
  const first = dice.pick([0, 0, 0, 0, 1, 1, -1, -rounds, dice.between(-9, 40), MIN, MAX - rounds + 1]);
  const last = first + rounds - 1;
  const limit = last < MAX && dice.chance(0.5) ? `until ${last + 1}` : `to ${last}`;
  return statement`(for ${counter} = ${first} ${limit} ${body(inside([first, last]))})`;
}

function variableFor({ context, counter, rounds, inside }: Loop): Form {
  const { dice } = context;
  const [low, high] = [below(context, rounds), below(context, rounds)];
  const [first, word, limit] = dice.pick([
    [expression`0`, 'to', high],
    [expression`0`, 'until', high],
    [low, 'to', expression`${rounds - 1}`],
    [low, 'until', expression`${rounds}`],
    [low, 'until', high],
  ]);
  return statement`(for ${counter} = ${first} ${word} ${limit} ${body(inside([0, rounds - 1], first, limit))})`;
}

function floatingFor({ context, counter, rounds, inside }: Loop): Form {
  const first = value(context, 1);
  const limit = expression`(${first} + ${below(context, rounds)})`;
  const word = context.dice.pick(['to', 'until']);
  return statement`(for ${counter} = ${first} ${word} ${limit} ${body(inside(undefined, limit))})`;
}

/** The body moves the counter too: by longer strides, downward, or round the end of the numbers. */
function stridingFor({ context, counter, rounds, inside }: Loop): Form {
  const { dice } = context;
  const stride = dice.pick([2, 3, -1, -2, 1]);
  const first = dice.pick([0, 0, 1, 7, MAX - 1, MIN + 1]);
  const last = first + stride * rounds - 1;
  const visited = [first, first + stride * (rounds - 1)].sort((a, b) => a - b) as [number, number];
  const range = visited.every((end) => end === (end | 0)) ? visited : undefined;
  if (dice.chance(0.3)) {
    const mirrored = range && range[0] > MIN ? ([-range[1], -range[0]] as const) : undefined;
    return statement`(for ${counter} = ${-first} downto ${-last | 0} ${body(inside(mirrored))} ${statement`(${counter} -= ${stride - 1})`})`;
  }
  const limit = stride > 0 && last < MAX && dice.chance(0.3) ? `until ${last + 1}` : `to ${last | 0}`;
  return statement`(for ${counter} = ${first} ${limit} ${body(inside(range))} ${statement`(${counter} += ${stride - 1})`})`;
}

function steppingFor({ context, counter, rounds, inside }: Loop): Form {
  const { dice } = context;
  const step = dice.pick([1, 1, 2, 2, 3, 4, 7, 1000, 2 ** 26]);
  const span = step * (rounds - 1);
  const low = dice.pick([0, 0, 1, -3, MIN, MAX - span].filter((each) => each + span <= MAX))!;
  const extra = below(context, rounds);
  const far = dice.chance(0.5) ? expression`${low + span}` : expression`(${low} + (${extra} * ${step}))`;
  const slack = Math.min(dice.between(0, step), MAX - low - span);
  const bounds = dice.pick([
    fragment`${low} to ${far}`,
    fragment`${far} downto ${low}`,
    fragment`${far} downto ${low}`,
    fragment`${low} until (${far} + ${slack})`,
  ]);
  const by = step === 1 && dice.chance(0.7) ? '' : `by ${dice.chance(0.8) ? step : `(${step - 1} + 1)`}`;
  const inner = inside([low, low + span], far);
  const fixed = new Set([...inner.fixed, ...(by ? [counter] : [])]);
  return statement`(for ${counter} = ${bounds} ${by} ${body({ ...inner, fixed })})`;
}

function countingFrom({ context, counter, rounds, inside }: Loop): Form {
  const { dice } = context;
  const end = below(context, rounds);
  const part = () => (dice.chance(0.7) ? body(inside([0, rounds], end)) : []);
  const [up, down] = [statement`(${counter} ++)`, statement`(${counter} --)`];
  const clear = statement`(${counter} -> ${end})`;
  const steps = dice.pick([
    () => [
      statement`(from (${counter} = 0) do ${part()} loop ${part()} ${up} until (${counter} = ${end}))`,
      clear,
    ],
    () => [statement`(from (${counter} <= 0) loop ${up} ${part()} until (${counter} >= ${end}))`, clear],
    () => [statement`(from (! ${counter}) do ${part()} ${up} until (${counter} > ${end}))`, down, clear],
    () => [
      statement`(from (${counter} = 0) do ${part()} ${up} until (${counter} = ${rounds}))`,
      statement`(${counter} -> ${rounds})`,
    ],
    () => {
      const loop = statement`(from (${counter} = 0) do ${part()} ${up} until (${counter} = ${counter}-end))`;
      return [statement`(let (${counter}-end <- (${end} + 1)) ${loop})`, down, clear];
    },
    () => [
      statement`(${counter} <- ${end})`,
      statement`(from (${counter} = ${end}) do ${part()} loop ${down} ${part()} until (${counter} = 0))`,
    ],
  ])();
  return statement`(scope ${counter} ${steps})`;
}

/** The data decides when it stops. */
function searchingFrom({ context, counter, rounds, inside }: Loop): Form {
  const inner = repeating(invertible(inside([0, rounds])), 2);
  const found = expression`((${counter} = ${rounds}) || ((${operation(inner)} & 3) = 1))`;
  const search = statement`(from (${counter} = 0) loop ${body(inner)} ${statement`(${counter} ++)`} until ${found})`;
  return computeAndUse(context, [counter], [search]);
}

/** Each word of an array is updated from a neighbour. */
function sweep({ context, counter, inside }: Loop): Form | undefined {
  const { dice } = context;
  const view = dice.pick(
    context.views.filter(({ owner, length }) => length > 1 && mayChange(context, owner)),
  );
  if (!view) return undefined;
  const { base, owner } = view;
  const length = Math.min(view.length, 9);
  const inner = inside([1, length - 1]);
  const [here, before] = [counter, `(${counter} - 1)`].map((index) =>
    touching(expression`(${base} _ ${index})`, owner),
  );
  const [changed, source] = dice.chance(0.5) ? [here!, before!] : [before!, here!];
  const amount = value({ ...hiding(inner, [owner]), common: [{ ...source, touches: new Set() }] });
  const step = dice.chance(0.2)
    ? statement`(${changed} <-> ${source})`
    : statement`(${changed} += (${source} ^ ${amount}))`;
  return changing(
    statement`(for ${counter} = 1 until ${length} ${step} ${dice.chance(0.4) ? body(inner) : []})`,
    owner,
  );
}

function walkingPointer({ context, counter, rounds, inside }: Loop): Form | undefined {
  const view = context.dice.pick(context.views.filter(({ length }) => length >= rounds));
  if (!view) return undefined;
  const name = context.freshName('p');
  const inner = viewing(inside([0, rounds - 1]), {
    ...view,
    base: expression`${name}`,
    isStatic: false,
    length: view.length - rounds + 1,
  });
  const step = statement`(${name} ++)`;
  const walk = context.dice.chance(0.5)
    ? statement`(for ${counter} = 0 until ${rounds} ${body(inner)} ${step})`
    : statement`(from (${name} = ${view.base}) loop ${statement`(let (${counter} <- (${name} - ${view.base})) ${body(inner)})`} ${step} until (${name} = (${view.base} + ${rounds})))`;
  return statement`(let (${name} <- ${view.base}) ${walk} ${statement`(${name} -= ${rounds})`})`;
}

const KINDS: Choices<Loop, Form> = {
  'for with constant bounds': [10, constantFor],
  'for with variable bounds': [6, variableFor],
  'for with a step': [6, steppingFor],
  'for from anywhere': [1, floatingFor],
  'for that moves its counter': [2, stridingFor],
  'counting from': [3, countingFrom],
  'searching from': [1, searchingFrom],
  sweep: [2, sweep],
  'walking pointer': [2, walkingPointer],
};

export function loop(context: Context): Form | undefined {
  const { dice } = context;
  const rounds = dice.pick([1, 2, 2, 3, 3, 4, 4, 5, 8, 8, 17, 40]);
  if (context.repeats * rounds > MAX_REPEATS) return undefined;
  const counter = context.freshName('i');
  const invariants = dice.chance(0.4) ? [operation(context)] : [];
  // Some of what looks invariant is not.
  const steady = invariants.filter(() => dice.chance(0.7));
  const inside: Loop['inside'] = (range, ...bounds) => {
    const inner = repeating(declaring(context, { name: counter, range }), rounds);
    const kept = [nameOf(counter), ...bounds, ...steady].map(({ touches }) => touches);
    return keeping({ ...inner, common: [...context.common, ...invariants] }, ...kept);
  };
  return dice.choose(KINDS, { context, counter, rounds, inside });
}
