/** Chains of small routines that pass a few words of memory along, and now and then reach them by name too. */
import { changing, definition, expression, type Form, statement } from '../form.js';
import type { Context } from './context.js';

export function lendingChain(context: Context): Form | undefined {
  const { dice, freshName, define } = context;
  if (context.repeats > 8) return undefined;
  const [word, array] = [freshName('word'), freshName('array')];
  define(definition`(defword ${word} 5)`);
  define(definition`(defarray ${array} 1 2 3 4)`);
  const named = [word, word, `(${array} _ 0)`, `(${array} _ one)`, `(* (${array} + 2))`, `(${array} _ 3)`];
  const routines: string[] = [];

  function call(places: string[], table: string): Form | undefined {
    const first = dice.pick(places)!;
    const second = dice.chance(0.2)
      ? '7'
      : dice.pick(places.filter((place) => place !== first || place.startsWith('(')))!;
    const callee = dice.pickRecent(routines);
    if (!callee) return undefined;
    return statement`(${dice.pick(['call', 'rcall'])} ${callee} ${first} ${second} ${table})`;
  }

  function step(): Form {
    const places = ['x', 'y', dice.pick(['x', 'y', '(table _ 1)']), ...(dice.chance(0.3) ? named : [])];
    const place = dice.pick(places)!;
    const other = expression`${dice.pick(places.filter((each) => each !== place))!}`;
    const made = dice.pick([
      statement`(${place} += ${other})`,
      statement`(${place} <=< 1)`,
      statement`(printword ${place})`,
      statement`(printword (${dice.pick(['0', 'one'])} && ${other}))`,
      statement`(let (copy <- ${place}) (printword copy))`,
      call(places, 'table'),
      call(places, array),
    ]);
    const guarded = made ?? statement`(${place} <-> ${other})`;
    return dice.chance(0.25) ? statement`(if (one = ${dice.between(0, 1)}) ${guarded})` : guarded;
  }

  for (let count = dice.between(1, 4); count > 0; count--) {
    const name = freshName('g');
    define(definition`(defsub ${name} (x y table) ${dice.several(1, 3, step)})`);
    routines.push(name);
  }
  const report = named.slice(1).map((place) => statement`(printword ${place})`);
  return changing(statement`(${dice.several(1, 3, () => call(named, array)!)} ${report})`, word, array);
}
