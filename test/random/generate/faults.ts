/** Statements that compile but are likely to break a rule when they run, by the code that they aim at. */
import type { ViolationCode } from '../../oracle/halt.js';
import { changing, definition, expression, type Form, statement, touching } from '../form.js';
import { body, type Context, declaring, keeping, type View } from './context.js';
import { below, condition, number, operation, value } from './expressions.js';
import { pointerMaze } from './pointer-maze.js';
import { withTarget } from './simple.js';

type Fault = (context: Context) => Form | undefined;

const nudge = ({ dice }: Context, place: Form | string) =>
  statement`(${place} ${dice.pick(['++', '--', '^= 4', '+= -2147483648'])})`;

/** Ordinary statements around the wrong one. */
function among(context: Context, wrong: Form): Form[] {
  const others = () => (context.dice.chance(0.4) ? body({ ...context, hidden: new Set() }) : []);
  return [...others(), wrong, ...others()];
}

function withLocal(make: (name: string, context: Context) => Form | undefined): Fault {
  return (context) => make(context.freshName('x'), context);
}

function withArray(
  make: (at: (index: Form | string | number) => Form, view: View, context: Context) => Form,
): Fault {
  return (context) => {
    const view = context.dice.pick(context.views.filter(({ owner }) => !context.fixed.has(owner)));
    if (!view) return undefined;
    const at = (index: Form | string | number) => touching(expression`(${view.base} _ ${index})`, view.owner);
    return changing(make(at, view, context), view.owner);
  };
}

/** A call of a routine that is made for the purpose. */
function helper(context: Context, parameters: string, steps: string[], args: (Form | string)[]): Form {
  const name = context.freshName('g');
  context.define(definition`(defsub ${name} (${parameters}) ${steps.map((step) => statement`${step}`)})`);
  return statement`(${context.dice.pick(['call', 'rcall'])} ${name} ${args})`;
}

function twoWays(context: Context, first: string, second: string): string[] {
  return context.dice.pick([
    [`(${first} += ${second})`],
    [`(${second} ++)`],
    [`(${first} ++)`, `(printword ${second})`],
    [`(printword ${second})`, `(${first} ^= 0)`],
    [`(${first} <-> ${second})`],
    [`(with (${first} ++))`, `(if ${second} then)`],
    [`(call mult 3 ${second} ${first})`],
  ]);
}

const strayPointers: Fault = (context) => pointerMaze(context, context.dice.pick([0.1, 0.3]));

/** The oracle does not know how much of the stack a call takes. */
export type Breakable = Exclude<ViolationCode, 'stack-overflow'>;

export const FAULTS: Record<Breakable, Fault[]> = {
  'not-zero': [
    withLocal((name, context) => {
      const word = expression`(${name} _ ${below(context, 4)})`;
      return statement`(scope ((${name} (one + 3))) ${among(context, nudge(context, word))})`;
    }),
    withLocal(
      (name, context) =>
        statement`(let (${name} <- ${value(context)}) ${among(context, nudge(context, name))})`,
    ),
    withLocal(
      (name, context) =>
        statement`(scope ${name} ${among(context, statement`(${name} += ${value(context)})`)})`,
    ),
    withTarget((place, rest) => statement`(${place} ${rest.dice.pick(['<-', '->'])} ${value(rest)})`),
    withTarget((place, rest) => {
      const operator = rest.dice.pick(['<-', '<->', '+=', '^=']);
      return statement`(let (${rest.freshName('x')} ${operator} ${place}) ${among(rest, nudge(rest, place))})`;
    }),
  ],
  'condition-changed': [
    withTarget((place, rest) => {
      const flip = () => among(rest, statement`(${place} ^= 1)`);
      return statement`(if (${place} & 1) then ${flip()} else ${flip()})`;
    }),
    withTarget(
      (place, rest) =>
        statement`(if (${place} ${rest.dice.pick(['>', '<', '>='])} 0) then ${statement`(- ${place})`})`,
    ),
    (context) => statement`(if ${condition(context)} then ${body(context)} fi ${condition(context)})`,
  ],
  'bound-changed': [
    withTarget(
      (place, rest) =>
        statement`(scope ((${rest.freshName('l')} (${place} & 3))) ${among(rest, statement`(${place} ^= 2)`)})`,
    ),
    withTarget((place, rest) => {
      const bounds = rest.dice.pick([
        expression`0 to (${place} & 6)`,
        expression`(${place} & 6) to 6`,
        expression`-1 until (${place} & 6)`,
      ]);
      return statement`(for ${rest.freshName('i')} = ${{ ...bounds, role: 'fragment' }} ${among(rest, statement`(${place} ^= 2)`)})`;
    }),
  ],
  'loop-entry': [
    withLocal(
      (name, context) =>
        statement`(for ${name} = 0 to (${below(context, 4)} + 1) ${among(context, statement`(${name} --)`)})`,
    ),
    withLocal((name) => statement`(for ${name} = 0 until 9 ${statement`(${name} ^= (- 3))`})`),
    (context) => statement`(from ${condition(context)} do ${body(context)} until ${condition(context)})`,
    withLocal((name, context) => {
      const loop = statement`(from ((${name} & 3) = 0) loop ${among(context, statement`(${name} ++)`)} until (${name} = 7))`;
      return statement`(scope ${name} ${loop} ${statement`(${name} -> 7)`})`;
    }),
  ],
  'runaway-loop': [
    withLocal((name, context) => {
      const reach = context.dice.pick(['to', 'downto']);
      return statement`(for ${name} = ${below(context, 8)} ${reach} ${below(context, 8)} ${context.dice.pick(['', 'by 2', 'by 3'])} ${statement`(printword ${name})`})`;
    }),
    withLocal((name, context) => {
      const [bounds, move] = context.dice.pick([
        ['0 to', '+='],
        ['9 downto', '-='],
      ]);
      return statement`(for ${name} = ${bounds} ${below(context, 8)} ${among(context, statement`(${name} ${move} ${context.dice.between(1, 3)})`)})`;
    }),
    withLocal((name, context) => {
      const inner = keeping(declaring(context, { name }), [name]);
      return statement`(for ${name} = ${below(context, 4)} to (${below(context, 4)} - 2) ${body(inner)})`;
    }),
  ],
  'argument-changed': [
    (context) => helper(context, 'a', ['(a ++)'], [operation(context)]),
    withTarget((place, rest) =>
      helper(rest, 'a b', ['(a += 3)', '(printword b)'], [place, expression`(${place} + 1)`]),
    ),
    withArray((at, { length }, context) => {
      const name = context.freshName('x');
      const moved = helper(context, 'a b', ['(a ++)', '(b ^= 1)'], [at(`(${name} % ${length})`), name]);
      return statement`(scope ${name} ${moved} ${statement`(${name} ^= 1)`})`;
    }),
  ],
  alias: [
    withArray((at, { length }, context) => {
      const index = below(context, length);
      return statement`(${at(index)} ${context.dice.pick(['+=', '^=', '<=<', '<-'])} (${at(index)} + ${value(context, 1)}))`;
    }),
    withArray((at, { length }, context) => {
      const name = context.freshName('i');
      return statement`(for ${name} = 0 until ${length} ${statement`(${at(name)} -= ${at(below(context, length))})`})`;
    }),
    withArray((at, _, context) => nudge(context, at(expression`(${at(0)} & 0)`))),
    withArray(
      (at, { length }) => statement`(${at(0)} <-> ${at(expression`((${at(0)} & 0) + ${length - 1})`)})`,
    ),
    withArray((at, { length }, context) => {
      const index = below(context, length);
      return helper(context, 'a b', twoWays(context, 'a', 'b'), [at(index), at(index)]);
    }),
    withArray((at, { base, length }, context) => {
      const index = context.dice.between(0, length - 1);
      return helper(context, 'a b', twoWays(context, 'a', `(b _ ${index})`), [at(index), base]);
    }),
    (context) => {
      const word = context.dice.pick(context.variables.filter(({ isStatic }) => isStatic))?.name;
      return word === undefined
        ? undefined
        : changing(helper(context, 'a', twoWays(context, 'a', word), [word]), word);
    },
  ],
  'null-pointer': [
    strayPointers,
    withArray((_, { base }, context) =>
      helper(context, 'a', ['((a _ 1) ++)'], [expression`(${base} * ${below(context, 2)})`]),
    ),
  ],
  'bad-pointer': [
    strayPointers,
    (context) =>
      helper(
        context,
        'a',
        [context.dice.pick(['((a _ 0) ++)', '(printword (* a))'])],
        [expression`(${below(context, 16)} + 1)`],
      ),
  ],
  range: [
    withLocal((name, context) => statement`(scope ((${name} (${below(context, 4)} - 2))) ${body(context)})`),
  ],
  overflow: [
    withTarget((place, rest) => statement`(${place} *= ${value(rest)})`),
    withLocal(
      (name, context) =>
        statement`(let (${name} <- -2147483648) ${statement`(with (${name} ${context.dice.pick(['*=', '/='])} (${below(context, 2)} - 1)))`})`,
    ),
  ],
  inexact: [withTarget((place, rest) => statement`(${place} /= ${value(rest)})`)],
  'out-of-bounds': [
    strayPointers,
    withArray((at, { length }, context) => {
      const index = context.dice.pick([
        expression`-1`,
        expression`${length}`,
        value(context),
        below(context, 2 * length),
      ]);
      return context.dice.chance(0.5)
        ? nudge(context, at(index))
        : statement`(printword (1 +\n${at(index)}))`;
    }),
    withArray((at, _, context) => {
      const name = context.freshName('i');
      return statement`(for ${name} = 0 to 40 ${statement`(${at(name)} += ${name})`})`;
    }),
    withArray((_, { base }, context) => helper(context, 'a n', ['((a _ n) ++)'], [base, operation(context)])),
  ],
  'divide-by-zero': [
    withTarget((place, rest) => statement`(${place} ${rest.dice.pick(['*=', '/='])} ${below(rest, 2)})`),
    withTarget(
      (place, rest) =>
        statement`(${place} += (1 +\n(${value(rest)} ${rest.dice.pick(['/', '%'])} ${below(rest, 2)})))`,
    ),
    (context) =>
      statement`(if (${condition(context)} || (${number(context.dice)} / ${below(context, 1)})) then)`,
    (context) => statement`(printword (0 * (${value(context)} % ${below(context, 2)})))`,
  ],
  assertion: [
    (context) => statement`(assert ${condition(context)})`,
    withLocal((name, context) => {
      const divisor = expression`(${below(context, 2)} + 0)`;
      return statement`(scope (${name} ${name}r) ${statement`(with (call divmod 9 ${divisor} ${name} ${name}r))`})`;
    }),
  ],
  'input-exhausted': [
    withTarget((place, rest) =>
      rest.mayReadInput
        ? statement`(for ${rest.freshName('i')} = 0 to 40 ${statement`(read ${place})`})`
        : undefined,
    ),
  ],
};

export const BREAKABLE = Object.keys(FAULTS) as Breakable[];
