/** A random Janus program for each seed. */
import type { Random } from 'fast-check';
import { Dice } from '../../random/generate/dice.js';
import { LEAST_SIZE, type Name } from './expressions.js';
import { block, indented, type Scope, type Signature } from './statements.js';

export interface RandomProgram {
  readonly text: string;
  readonly wrap: boolean;
}

/** A small generator of words, so that a seed gives the same program everywhere. */
function diceFor(seed: number): Dice {
  let state = seed;
  const nextInt = (low: number, high: number): number => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const word = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return low + (((word ^ (word >>> 15)) >>> 0) % (high - low + 1));
  };
  return new Dice({ nextInt } as Random);
}

const KINDS: readonly [Name['kind'], ...Name['kind'][]] = [
  'number',
  'number',
  'number',
  'array',
  'array',
  'matrix',
  'stack',
];

const BRACKETS = { number: '', array: '[]', matrix: '[][]', stack: '' };

const typeOf = ({ kind }: Name): string => (kind === 'stack' ? 'stack' : 'int');

function procedure(name: string, scope: Scope): { signature: Signature; lines: string[] } {
  const { dice } = scope;
  const parameters = dice.several(1, 5, () => ({
    ...scope.fresh(dice.pick(KINDS)),
    isFrozen: dice.chance(0.25),
  }));
  const written = parameters.map(
    (each) =>
      `${each.isFrozen && each.kind === 'number' ? 'constant ' : ''}${typeOf(each)} ${each.text}${BRACKETS[each.kind]}`,
  );
  const body = block({ ...scope, names: parameters, depth: 2 });
  if (dice.chance(0.75))
    return {
      signature: { name, parameters },
      lines: [`procedure ${name}(${written.join(', ')})`, ...indented(body)],
    };
  // It recurs through a second procedure, which counts the levels.
  const again = (levels: string) =>
    `call ${name}_down(${[levels, ...parameters.map(({ text }) => text)].join(', ')})`;
  const lines = [
    ...[`procedure ${name}(${written.join(', ')})`, `    ${again(`${dice.between(0, 3)}`)}`, ''],
    `procedure ${name}_down(constant int levels, ${written.join(', ')})`,
    ...indented(['if levels > 0 then', ...indented([again('levels - 1'), ...body]), 'fi levels > 0']),
  ];
  return { signature: { name, parameters }, lines };
}

function declaration(name: Name, { dice }: Scope): string {
  const [rows, columns] = [dice.between(LEAST_SIZE, 4), dice.between(LEAST_SIZE, 3)];
  const list = (length: number, item: () => unknown) => `{${dice.several(length, length, item).join(', ')}}`;
  const value = () => dice.between(-9, 30);
  const [sizes, initial] = {
    number: ['', ` = ${value()}`],
    array: [`[${rows}]`, ` = ${list(dice.between(1, rows), value)}`],
    matrix: [`[${rows}][${columns}]`, ` = ${list(rows, () => list(columns, value))}`],
    stack: ['', ''],
  }[name.kind];
  return `${typeOf(name)} ${name.text}${sizes}${dice.chance(0.8) ? initial : ''}`;
}

/** About half the seeds try to break a rule. `isPlain` keeps to what Jana and PyJanus both take. */
export function randomProgram(seed: number, isPlain = false): RandomProgram {
  const dice = diceFor(seed);
  let count = 0;
  const fresh = (kind: Name['kind']): Name => ({
    kind,
    text: `${kind === 'number' ? dice.pick([...'xN']) : kind[0]}${++count}`,
  });
  const [wrap, faults] = [dice.chance(0.3), dice.pick([0, 0, 0.01, 0.05])];
  const procedures: Signature[] = [];
  const scope: Scope = { dice, wrap, faults, isPlain, fresh, procedures, names: [], depth: 3 };
  const texts = dice.several(0, 4, (index) => {
    const { signature, lines } = procedure(`p${index}`, scope);
    procedures.push(signature);
    return lines.join('\n');
  });
  const names = [...KINDS, ...dice.several(0, 3, () => dice.pick(KINDS))].map(fresh);
  const main = [...names.map((name) => declaration(name, scope)), ...block({ ...scope, names }, 7)];
  texts.splice(dice.between(0, texts.length), 0, ['procedure main()', ...indented(main)].join('\n'));
  return { text: `${texts.join('\n\n')}\n`, wrap };
}
