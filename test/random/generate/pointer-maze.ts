/**
 * A few small arrays that are reached by name and through computed pointers in turn, so that a compiler
 * that guesses where a pointer leads reuses a stale word. Nothing else in the program touches them.
 */
import { definition, expression, type Form, statement } from '../form.js';
import { type Address, FREE_MEMORY, roundabout, selected } from './addresses.js';
import type { Context } from './context.js';
import type { Choices } from './dice.js';

interface Maze {
  readonly context: Context;
  /** Each is the start of `length` words. */
  readonly arrays: readonly Address[];
  readonly length: number;
  /** Variables from 0 to `length` − 1. */
  readonly counters: readonly string[];
  /** Parameters that are passed words of the arrays. */
  readonly lent: readonly string[];
  /** Static words: a running total, one whose address is taken, and a pointer to one of the first two arrays. */
  readonly words: Readonly<Record<'sum' | 'exposed' | 'cursor' | 'toggle', string>>;
  readonly depth: number;
  /** How often an access goes astray. */
  readonly wildness: number;
}

const anyArray = ({ context, arrays }: Maze): Address => context.dice.pickRecent(arrays)!;

function index({ context: { dice }, counters, length }: Maze): Form {
  const counter = dice.chance(0.4) ? dice.pick(counters) : undefined;
  return expression`${counter ?? dice.pick([0, 1, 1, 'one', length - 1])}`;
}

const POINTERS: Choices<Maze, Form> = {
  'pointer by name': [3, (maze) => anyArray(maze).form],
  'pointer by a detour': [4, (maze) => roundabout(maze.context, anyArray(maze), anyArray(maze))],
  'pointer by a choice': [
    4,
    (maze) => {
      const bit = expression`(${maze.context.dice.pick([...maze.counters, 'one', '0'])!} & 1)`;
      return selected(maze.context, bit, anyArray(maze).form, anyArray(maze).form);
    },
  ],
  'pointer that moves': [2, ({ words }) => expression`(${words.cursor} + 0)`],
};

const pointer = (maze: Maze): Form => maze.context.dice.choose(POINTERS, maze);

function strayAccess(maze: Maze): Form {
  const { context, length, words } = maze;
  const { dice } = context;
  const [start, other, at] = [pointer(maze), anyArray(maze).form, index(maze)];
  const beyond = dice.pick([-3, -2, -1, length, length + 1, length + 2, 2 * length + 2]);
  const base = dice.pick([
    expression`(${start} - ${other})`,
    expression`(${start} * (one - 1))`,
    expression`(${start} + ${beyond})`,
    expression`(${start} + ${beyond})`,
    expression`((& ${words.exposed}) + ${dice.between(-4, 4)})`,
    expression`(${at} + ${dice.between(-2, 12)})`,
    expression`${dice.pick(['0', '(1 - 1)', '1', '2', '3', '4', '-1', '-33554432', '-33554433', '#xc0000000'])}`,
  ]);
  return dice.pick([
    expression`(* ${base})`,
    expression`(${base} _ ${at})`,
    expression`(${base} _ (${start} - ${base}))`,
    expression`(${start} _ ${beyond})`,
    expression`(${at} _ ${start})`,
  ]);
}

const ACCESSES: Choices<Maze, Form> = {
  'access by name': [8, (maze) => expression`(${anyArray(maze).form} _ ${index(maze)})`],
  'access by pointer': [6, (maze) => expression`(${pointer(maze)} _ ${index(maze)})`],
  'access by star': [3, (maze) => expression`(* (${pointer(maze)} + ${index(maze)}))`],
  'access from beyond an end': [
    3,
    (maze) => {
      const offset = maze.context.dice.pick([-1, maze.length]);
      return expression`((${pointer(maze)} + ${offset}) _ (${index(maze)} - ${offset}))`;
    },
  ],
  'access from a base that is no array': [
    2,
    (maze) => {
      const base = maze.context.dice.pick(['0', `(& ${maze.words.exposed})`, FREE_MEMORY, '-7']);
      return expression`(${base} _ (${pointer(maze)} - ${base} + ${index(maze)}))`;
    },
  ],
  'access to a static word': [
    2,
    (maze) => {
      const { exposed } = maze.words;
      const address = roundabout(
        maze.context,
        { form: expression`(& ${exposed})`, isConstant: true },
        anyArray(maze),
      );
      return maze.context.dice.pick([
        expression`${exposed}`,
        expression`(* ${address})`,
        expression`(${address} _ 0)`,
      ]);
    },
  ],
  'access to a lent word': [
    4,
    ({ context, lent }) => (lent.length > 0 ? expression`${context.dice.pick(lent)!}` : undefined),
  ],
};

const access = (maze: Maze): Form =>
  maze.context.dice.chance(maze.wildness) ? strayAccess(maze) : maze.context.dice.choose(ACCESSES, maze);

const steps = (maze: Maze, changes: Partial<Maze> = {}): Form[] => {
  const inner = { ...maze, ...changes, depth: maze.depth + 1 };
  return maze.context.dice.several(1, 3, () =>
    maze.context.dice.choose(inner.depth > 2 ? SIMPLE_STEPS : STEPS, inner),
  );
};

const change = (maze: Maze): Form =>
  statement`(${access(maze)} ${maze.context.dice.pick(['+= 1', '^= 5', '-= 7', '<=< 1'])})`;

const withArray = ({ arrays }: Maze, form: Form) => ({ arrays: [...arrays, { form }] });

/** A use, another statement, and the same use again. */
function sandwich(maze: Maze, filling: Form | Form[]): Form {
  const { dice } = maze.context;
  const word = access(maze);
  const use = dice.pick([
    () => statement`(${maze.words.sum} += (${word} * 3))`,
    () => statement`(${maze.words.sum} ^= ${word})`,
    () => statement`(${word} += 2)`,
    () => statement`(if (${word} & 1) then (${maze.words.sum} ++))`,
  ]);
  return statement`(${use()} ${filling} ${use()})`;
}

const SIMPLE_STEPS: Choices<Maze, Form> = {
  'store between loads': [8, (maze) => sandwich(maze, change(maze))],
  'store through a pointer': [3, change],
  'word from word': [
    2,
    (maze) =>
      statement`(${access(maze)} ${maze.context.dice.pick(['+=', '^=', '<->'])} (* (${pointer(maze)} + ${index(maze)})))`,
  ],
  'redirect a pointer': [2, ({ words }) => statement`(${words.cursor} ^= ${words.toggle})`],
};

function call(maze: Maze): Form {
  const { dice, freshName, define } = maze.context;
  const [name, row, word] = [freshName('g'), freshName('p'), freshName('n')];
  const offset = dice.pick([0, 0, -1, maze.length]);
  const lent = dice.chance(0.3) ? [word] : [];
  const start = offset === 0 ? expression`${row}` : expression`(${row} - ${offset})`;
  const arrays = [...maze.arrays.filter(({ isConstant }) => isConstant), { form: start }];
  const own = statement`((${row} _ (${dice.between(0, maze.length - 1)} - ${offset})) ++)`;
  define(definition`(defsub ${name} (${row} ${lent}) ${steps(maze, { arrays, counters: [], lent })} ${own})`);
  const calls = dice.several(1, 2, () => {
    const place = lent.map(() => expression`(${pointer(maze)} _ ${index(maze)})`);
    return statement`(${dice.pick(['call', 'call', 'rcall'])} ${name} (${pointer(maze)} + ${offset}) ${place})`;
  });
  return sandwich(maze, calls);
}

const STEPS: Choices<Maze, Form> = {
  ...SIMPLE_STEPS,
  'steps between loads': [3, (maze) => sandwich(maze, steps(maze))],
  'pointer kept in a local': [
    4,
    (maze) => {
      const name = maze.context.freshName('p');
      return statement`(let (${name} <- ${pointer(maze)}) ${steps(maze, withArray(maze, expression`${name}`))})`;
    },
  ],
  'loop over indices': [
    5,
    (maze) => {
      const name = maze.context.freshName('i');
      return statement`(for ${name} = 0 until ${maze.length} ${steps(maze, { counters: [...maze.counters, name] })})`;
    },
  ],
  'loop over addresses': [
    2,
    (maze) => {
      const [name, start] = [maze.context.freshName('p'), pointer(maze)];
      const counters = [...maze.counters, `(${name} + (- ${name}-start))`];
      const loop = statement`(for ${name} = ${name}-start until (${name}-start + ${maze.length}) ${sandwich(maze, statement`((* ${name}) ++)`)} ${steps(maze, { counters })})`;
      return statement`(let (${name}-start <- ${start}) ${loop})`;
    },
  ],
  'local array among the others': [
    2,
    (maze) => {
      const name = maze.context.freshName('l');
      const size = maze.context.dice.pick([`${maze.length}`, `(${maze.length} * one)`]);
      const setup = steps(maze, withArray(maze, expression`${name}`));
      return statement`(scope ((${name} ${size})) ${statement`(with (${setup}) (printword (${name} _ 1)) (printword ${maze.words.sum}))`})`;
    },
  ],
  'call with a pointer': [4, call],
};

export function pointerMaze(context: Context, wildness = context.daring / 2): Form | undefined {
  const { dice, freshName, define } = context;
  if (context.repeats > 4) return undefined;
  const length = dice.between(2, 4);
  const names = dice.several(2, 3, () => freshName('row'));
  const words = {
    sum: freshName('sum'),
    exposed: freshName('exposed'),
    cursor: freshName('cursor'),
    toggle: freshName('toggle'),
  };
  const isLarge = dice.chance(0.1);
  for (const name of names) {
    define(isLarge
      ? definition`(defspace ${name} 1030)`
      : definition`(defarray ${name} ${dice.several(length, length, () => dice.between(-9, 99))})`);
  }
  define(definition`(defword ${words.exposed} 11)`);
  define(definition`(defword ${words.sum} 0)`);
  define(definition`(defword ${words.cursor} ${names[0]!})`);
  define(definition`(${dice.pick(['defword', 'defconst'])} ${words.toggle} (${names[0]!} ^ ${names[1]!}))`);
  context.progress.cost += 60 * context.repeats;
  const arrays = names.map((name) => ({ form: expression`${name}`, isConstant: true }));
  const maze = { context, arrays, length, counters: [], lent: [], words, depth: 0, wildness };
  const report = [words.sum, words.exposed, ...names.map((name) => `(${name} _ 1)`)].map(
    (word) => statement`(printword ${word})`,
  );
  return statement`(${steps(maze)} ${report})`;
}
