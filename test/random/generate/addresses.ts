/** An address is a number, so a program may reach it by any arithmetic, starting from any other. */
import { definition, expression, type Form, fragment } from '../form.js';
import type { Context } from './context.js';
import type { Choices } from './dice.js';

/** Memory that belongs to no array. */
export const FREE_MEMORY = '#x30000000';

export interface Address {
  readonly form: Form;
  /** Whether it may stand in a definition. */
  readonly isConstant?: boolean;
}

interface Detour {
  readonly context: Context;
  readonly to: Form;
  readonly by: Form;
  /** Makes a name for a constant expression of the two, if they are constants. */
  readonly stored: (keyword: string, value: Form) => string | undefined;
}

/** The static word `one` is always 1. */
const DETOURS: Choices<Detour, Form> = {
  'address by a difference': [
    4,
    ({ context, to, by }) =>
      context.dice.pick([
        expression`(${by} + (${to} - ${by}))`,
        expression`(${by} - (${by} - ${to}))`,
        expression`(${by} + ${to} - ${by})`,
        expression`(${by} + (${to} + (- ${by})))`,
        expression`((${by} + (~ ${by})) + (${to} + 1))`,
      ]),
  ],
  'address by xor': [2, ({ to, by }) => expression`(${by} ^ (${to} ^ ${by}))`],
  'address by selection': [3, ({ context, to, by }) => selected(context, expression`one`, to, by)],
  'address by scaling': [
    2,
    ({ context, to }) =>
      context.dice.pick([
        expression`((${to} * 3) - (${to} << 1))`,
        expression`((${to} + ${to}) >> 1)`,
        expression`((${to} <<< 7) >>> 7)`,
        expression`(${to} / one)`,
        expression`((${to} & -4) | (${to} & 3))`,
      ]),
  ],
  'address by a stored distance': [
    3,
    ({ context, to, by, stored }) => {
      const [measure, travel] = context.dice.pick([
        ['-', '+'],
        ['^', '^'],
      ]);
      const distance = stored(
        context.dice.pick(['defword', 'defconst']),
        expression`(${to} ${measure} ${by})`,
      );
      return distance ? expression`(${by} ${travel} ${distance})` : undefined;
    },
  ],
  'address as a plain number': [
    2,
    ({ context, to, stored }) => {
      const name = stored(context.dice.pick(['defword', 'defconst']), expression`(${to} * 1)`);
      return name ? expression`(${name} + 0)` : undefined;
    },
  ],
  'address in a table': [
    1,
    ({ to, by, stored }) => {
      const table = stored('defarray', fragment`${by} ${to}`);
      return table ? expression`((${table} _ one) + 0)` : undefined;
    },
  ],
};

/** `first` if `bit` is 1, and `second` if it is 0. */
export function selected({ dice }: Context, bit: Form, first: Form, second: Form): Form {
  return dice.pick([
    expression`(${second} + (${bit} * (${first} - ${second})))`,
    expression`(${second} ^ ((- ${bit}) & (${first} ^ ${second})))`,
    expression`((${first} * ${bit}) + (${second} * (! ${bit})))`,
    expression`(${first} + ((${bit} - 1) & (${second} - ${first})))`,
  ]);
}

/** The value of `to`, worked out by way of `by`. */
export function roundabout(context: Context, to: Address, by: Address): Form {
  function stored(keyword: string, value: Form): string | undefined {
    if (!to.isConstant || !by.isConstant) return undefined;
    const name = context.freshName('d');
    context.define(definition`(${keyword} ${name} ${value})`);
    return name;
  }
  return context.dice.choose(DETOURS, { context, to: to.form, by: by.form, stored });
}
