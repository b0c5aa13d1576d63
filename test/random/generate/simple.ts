/** Statements that hold no others. */
import { changing, type Form, statement, touching, expression } from '../form.js';
import { type Context, hiding } from './context.js';
import type { Choices } from './dice.js';
import { below, condition, deepValue, target, value } from './expressions.js';

export function withTarget(make: (place: Form, rest: Context) => Form | undefined) {
  return (context: Context) => {
    const place = target(context);
    const made = place && make(place.form, hiding(context, [place.owner]));
    return made && changing(made, place.owner);
  };
}

export const update = withTarget(
  (place, rest) => statement`(${place} ${rest.dice.pick(['+=', '+=', '-=', '^='])} ${value(rest)})`,
);

function swap(context: Context): Form | undefined {
  const left = target(context);
  if (!left) return undefined;
  // An index may not read either variable, but both sides may lie in one array.
  const isIndex = (name: string) => name !== left.owner && left.form.touches.has(name);
  const variables = context.variables.filter(({ name }) => name !== left.owner && !isIndex(name));
  const right = target({ ...context, variables, common: [], commonTargets: [] });
  return right && changing(statement`(${left.form} <-> ${right.form})`, left.owner, right.owner);
}

function conversion(context: Context): { format: string; argument: Form } {
  const { dice } = context;
  const letter = dice.pick(['d', 'd', 'u', 'x', 'b', 'c', 'f', '.3f', '.10f', 's']);
  const width = dice.pick([
    '',
    '',
    `${dice.between(1, 14)}`,
    `-${dice.between(1, 14)}`,
    `0${dice.between(1, 14)}`,
  ]);
  const text = dice.pick(context.strings);
  const spaces = width.replace(/^0/, '');
  if (letter === 's' && text) return { format: `${spaces}s`, argument: touching(expression`${text}`, text) };
  if (letter === 'c' || letter === 's') {
    return { format: `${spaces}c`, argument: expression`((${value(context)} & #x31f) + 65)` };
  }
  return { format: width + letter, argument: value(context) };
}

function printf(context: Context): Form {
  const { dice } = context;
  const conversions = dice.several(1, 3, () => conversion(context));
  const numbered = dice.chance(0.2);
  const pieces = conversions.map(({ format }, index) => `%${numbered ? `${index + 1}$` : ''}${format}`);
  const format = (numbered ? pieces.toReversed() : pieces).join(dice.pick(['', ',', '%%', '\\n']));
  return statement`(printf "${format}${dice.pick(['', '\\n'])}" ${conversions.map(({ argument }) => argument)})`;
}

const PRINTS: Choices<Context, Form> = {
  printword: [10, (context) => statement`(printword ${value(context)})`],
  print: [
    3,
    (context) => {
      const option = context.dice.pick(['', ':sign unsigned', ':base 16']);
      return statement`(${context.dice.pick(['print', 'println'])} ${value(context)} ${option})`;
    },
  ],
  'print text': [
    2,
    ({ dice, strings }) => {
      const subject = dice.pick(['""', '"<"', '"four"', '"naïve"', ...strings]);
      return touching(statement`(${dice.pick(['print', 'println'])} ${subject})`, subject);
    },
  ],
  println: [1, () => statement`(println)`],
  printf: [2, printf],
};

export const SIMPLE: Choices<Context, Form> = {
  update: [40, update],
  step: [5, withTarget((place, { dice }) => statement`(${place} ${dice.pick(['++', '--'])})`)],
  rotate: [
    5,
    withTarget((place, rest) => statement`(${place} ${rest.dice.pick(['<=<', '>=>'])} ${value(rest)})`),
  ],
  scale: [
    2,
    withTarget(
      (place, rest) =>
        statement`(${place} ${rest.dice.pick(['*=', '/='])} ${rest.dice.pick([expression`-1`, expression`2`, expression`one`, value(rest, 1)])})`,
    ),
  ],
  negate: [3, withTarget((place) => statement`(- ${place})`)],
  swap: [7, swap],
  'deep expression': [1, withTarget((place, rest) => statement`(${place} ^= ${deepValue(rest)})`)],
  output: [8, (context) => context.dice.choose(PRINTS, context)],
  read: [3, withTarget((place, rest) => (rest.mayReadInput ? statement`(read ${place})` : undefined))],
  assert: [
    2,
    (context) =>
      context.dice.chance(0.5)
        ? statement`(assert ${condition(context)} ${context.dice.pick(['', '"it holds"'])})`
        : statement`(assert (${below(context, 8)} < 8))`,
  ],
};
