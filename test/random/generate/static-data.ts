import { definition, expression, statement } from '../form.js';
import { FREE_MEMORY } from './addresses.js';
import type { View } from './context.js';
import type { Dice } from './dice.js';
import { number } from './expressions.js';

/** A program's data, and the statements that print it all at the end. */
export function staticData(dice: Dice) {
  // With very little data, the same word is often reached in two ways.
  const isCramped = dice.chance(0.25);
  const variables = dice.several(2, isCramped ? 2 : 6, (index) => ({ name: `w${index}`, isStatic: true }));
  const arrays = dice.several(1, isCramped ? 1 : 3, (index) => ({
    name: `a${index}`,
    length: isCramped ? dice.between(2, 3) : dice.pick([1, 2, 4, 5, 8, 8, 9, 16, 40]),
  }));
  const strings = dice.several(0, 1, () => 'text');
  const definitions = [
    ...variables.map(({ name }) => definition`(defword ${name} ${expression`${number(dice)}`})`),
    ...arrays.map(({ name, length }) =>
      dice.chance(0.15)
        ? definition`(defspace ${name} ${dice.pick([length, length, 2000])})`
        : definition`(defarray ${name} ${dice.several(length, length, () => number(dice))})`,
    ),
    ...strings.map(
      (name) => definition`(defstring ${name} "${dice.pick(['', 'abc', 'four', 'größer als'])}")`,
    ),
    definition`(defword one 1)`,
    definition`(defextern stir (a b) "test/random/externs.pal")`,
    definition`(defconst k (${number(dice)} + (length a0)))`,
  ];
  if (dice.chance(0.05)) {
    definitions.push(definition`(defconst a9 ${FREE_MEMORY})`);
    arrays.push({ name: 'a9', length: 4 });
  }
  const views: View[] = arrays.map(({ name, length }) => ({
    base: expression`${name}`,
    owner: name,
    length,
    isStatic: true,
  }));
  if (dice.chance(0.2)) views.push({ base: expression`(& w0)`, owner: 'w0', length: 1 });
  if (dice.chance(0.15)) {
    definitions.push(definition`(defword head a0)`);
    views.push({ ...views[0]!, base: expression`(head + 0)`, isStatic: false });
  }
  const report = [
    ...variables.map(({ name }) => statement`(printword ${name})`),
    ...arrays.map(({ name, length }) => statement`(for i = 0 until ${length} (printword (${name} _ i)))`),
  ];
  return { variables, views, strings, definitions, report };
}
