/** Statements that give an array another name, by ways that are ever harder for a compiler to follow. */
import { definition, expression, type Form, statement } from '../form.js';
import { body, type Context, keeping, type View, viewing } from './context.js';
import type { Choices } from './dice.js';
import { baseOf, below, condition, value } from './expressions.js';

interface Pointer {
  readonly context: Context;
  readonly name: string;
  readonly view: View;
  readonly address: Form;
  /** Another array, at least as long. */
  readonly other: View;
  /** A body that reaches the array through `base`, and keeps what `needed` reads. */
  readonly through: (base: string, ...needed: Form[]) => Form[];
}

const KINDS: Choices<Pointer, Form> = {
  'pointer in a local': [
    6,
    ({ name, address, through }) => statement`(let (${name} <- ${address}) ${through(name)})`,
  ],
  'pointer in memory': [
    3,
    ({ context, name, address, through }) => {
      const isWord = context.dice.chance(0.5);
      const cell = isWord ? name : `(${name} _ 1)`;
      context.define(isWord ? definition`(defword ${name} 0)` : definition`(defspace ${name} 2)`);
      return statement`(with (${cell} <- ${address}) ${through(cell)})`;
    },
  ],
  'pointer to one of two arrays': [
    2,
    ({ context, name, address, other, through }) => {
      const test = condition(context);
      const setup = `(${name} <-> ${name}-other)`;
      return statement`(let (${name} <- ${address}) (let (${name}-other <- ${other.base}) (with (if ${test} ${setup}) ${through(name, test)})))`;
    },
  ],
  'pointer from a routine': [
    1,
    ({ context, name, address, through }) => {
      context.define(definition`(defsub set-${name} (pointer address) (pointer ^= address))`);
      return statement`(scope ${name} (with (call set-${name} ${name} ${address}) ${through(name)}))`;
    },
  ],
  'disguised pointer': [
    1,
    ({ context, name, view, address, through }) => {
      const key = value(context, 1);
      const twin = context.dice.pick(
        context.views.filter(({ owner, length }) => owner === view.owner && length === view.length),
      )!;
      const disguised = context.dice.pick([
        expression`((${address} ^ ${key}) ^ ${key})`,
        expression`(${view.base} + (${address} - ${twin.base}))`,
        expression`(~ (~ ${address}))`,
        expression`(- (- ${address}))`,
        expression`((${address} << 1) >> 1)`,
      ]);
      return statement`(let (${name} <- ${disguised}) ${through(name, disguised)})`;
    },
  ],
};

export function pointer(context: Context): Form | undefined {
  const { dice } = context;
  const view = dice.pick(context.views);
  if (!view) return undefined;
  const skipped = dice.between(0, view.length - 1);
  const length = view.length - skipped;
  const base = baseOf(context, view);
  const address = dice.chance(0.3) ? base : expression`(${base} + ${below(context, skipped + 1)})`;
  const other = dice.pick(context.views.filter((each) => each.length >= length)) ?? view;
  const through = (base: string, ...needed: Form[]) => {
    const inner = viewing(context, { base: expression`${base}`, owner: view.owner, length });
    return body(keeping(inner, ...[address, ...needed].map(({ touches }) => touches)));
  };
  return dice.choose(KINDS, { context, name: context.freshName('p'), view, address, other, through });
}
