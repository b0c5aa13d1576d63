/** Whole programs. They always compile; whether they keep the run-time rules is for the oracle to say. */
import { definition, expression, type Form, fragment, statement } from '../form.js';
import { BRANCHES } from './branches.js';
import { call, callOf, tied } from './calls.js';
import { body, type Context, keeping, nameOf, type Parameter, type Routine } from './context.js';
import type { Choices, Dice } from './dice.js';
import { operatorAtItsEdges } from './edges.js';
import { number } from './expressions.js';
import { type Breakable, FAULTS } from './faults.js';
import { lendingChain } from './lending.js';
import { loop } from './loops.js';
import { pointerMaze } from './pointer-maze.js';
import { pointer } from './pointers.js';
import { SCOPES } from './scopes.js';
import { SIMPLE } from './simple.js';
import { staticData } from './static-data.js';

export interface Plan {
  readonly daring: number;
  /** The rule to break, once. */
  readonly fault?: Breakable;
}

const MAX_NESTING = 5;
const NUMBER_USES = ['changed', 'changed', 'changed', 'read', 'read', 'restored'] as const;
const ARRAY_USES = ['changed-array', 'read-array'] as const;

const STATEMENTS: Choices<Context, Form> = {
  ...SIMPLE,
  ...SCOPES,
  ...BRANCHES,
  pointer: [5, pointer],
  'pointer maze': [10, (context) => pointerMaze(context)],
  'lending chain': [4, lendingChain],
  'operator at its edges': [5, operatorAtItsEdges],
  loop: [22, loop],
  call: [26, call],
};
const INNERMOST: Choices<Context, Form> = {
  ...SIMPLE,
  call: [8, (context) => (context.nesting > 8 ? undefined : call(context))],
};

function anyStatement(context: Context, fault: Breakable | undefined): Form {
  const { dice, progress } = context;
  progress.cost += context.repeats;
  if (fault && --progress.untilFault < 0) {
    progress.untilFault = Infinity;
    const planted = dice.pick(FAULTS[fault])!(context);
    if (planted) return { ...planted, planted: true };
    progress.untilFault = 0;
  }
  const hasRoom = --progress.statementsLeft > 0 && context.nesting <= MAX_NESTING;
  return dice.choose(hasRoom ? STATEMENTS : INNERMOST, context);
}

/** A routine before its body is made, with the static data that the body may name. */
function outline(outer: Context) {
  const { dice, freshName } = outer;
  const count = dice.chance(0.06) ? dice.pick([29, 29, 28, 20]) : dice.between(0, 5);
  const isRecursive = count > 0 && dice.chance(0.3);
  const parameters = dice.several(count, count, (index): Parameter => {
    const uses = count > 5 && dice.chance(0.9) ? NUMBER_USES : ([...NUMBER_USES, ...ARRAY_USES] as const);
    const use = isRecursive && index === 0 ? 'depth' : dice.pick(uses);
    const length = use.endsWith('array') ? dice.between(1, dice.pick(outer.views)!.length) : 0;
    return { name: freshName('n'), use, length };
  });
  const share = parameters.some(({ use }) => use === 'changed') ? dice.pick([0, 0.2, 0.4]) : 0.5;
  const variables = outer.variables.filter(() => dice.chance(share));
  const views = outer.views.filter(() => dice.chance(share));
  const statics = new Set([...variables.map(({ name }) => name), ...views.map(({ owner }) => owner)]);
  const readsInput = !isRecursive && dice.chance(0.05);
  const routine: Routine = {
    name: freshName('f'),
    parameters,
    readsInput,
    touches: statics,
    changes: statics,
    cost: 10,
  };
  return { routine, variables, views, isRecursive };
}

type Outline = ReturnType<typeof outline>;

function recursion(context: Context, depth: string, callees: Routine[]): Form[] {
  const { dice } = context;
  const inner = { ...context, fixed: new Set([...context.fixed, depth]) };
  const calls = (argument: Form) =>
    dice.several(1, 2, () => callOf(inner, dice.pick(callees)!, argument) ?? []);
  const local = context.freshName('v');
  const descent = dice.pick<() => Form | (Form | Form[])[]>([
    () => calls(expression`(${depth} - 1)`),
    () => statement`(let (${local} <- (${depth} - 1)) ${calls(nameOf(local))})`,
    () => statement`(with (${depth} --) ${calls(nameOf(depth))})`,
  ])();
  const around = () => (dice.chance(0.6) ? body(inner) : []);
  const baseCase = dice.chance(0.4) ? ['else', body(inner)] : [];
  return [statement`(if (${depth} > 0) then ${around()} ${descent} ${around()} ${baseCase})`, ...around()];
}

function subroutine(
  outer: Context,
  { routine, variables, views, isRecursive }: Outline,
  all: Outline[],
): Form {
  const { parameters } = routine;
  const named = (...uses: Parameter['use'][]) =>
    parameters.filter(({ use }) => uses.includes(use)).map(({ name }) => name);
  const arrays = parameters.filter(({ length }) => length > 0);
  const context: Context = {
    ...keeping(outer, named('restored', 'depth')),
    variables: [...variables, ...named('changed', 'restored', 'read', 'depth').map((name) => ({ name }))],
    views: [
      ...views,
      ...arrays.map(({ name, length }) => ({ base: expression`${name}`, owner: name, length })),
    ],
    fixed: new Set(named('read', 'read-array')),
    mayReadInput: routine.readsInput,
    // A recursive routine reaches another only with a smaller depth.
    routines: outer.routines.filter(({ parameters }) => !isRecursive || parameters[0]?.use !== 'depth'),
  };
  const recursive = all.filter((each) => each.isRecursive).map((each) => each.routine);
  const steps = isRecursive
    ? recursion(context, parameters[0]!.name, [routine, ...recursive])
    : body(context);
  const made = definition`(defsub ${routine.name} (${parameters.map((each) => tied(fragment`${each.name}`, each))}) ${steps})`;
  const isStatic = (name: string) => /^[wa]\d/.test(name);
  routine.touches = new Set([...made.touches].filter(isStatic));
  routine.changes = new Set([...made.changes].filter(isStatic));
  routine.cost = (1 + context.progress.cost) * (isRecursive ? 6 : 1);
  return made;
}

/** The steps run once, but a compiler must expect many rounds, and so inlines and unrolls them. */
function seeminglyHot(steps: Form[]): Form[] {
  return ['h1', 'h2', 'h3'].reduce((inner, name) => [statement`(for ${name} = 1 to one ${inner})`], steps);
}

/** A context with no data and no routines. */
function emptyContext(dice: Dice, definitions: Form[]): Omit<Context, 'progress' | 'block'> {
  let names = 0;
  return {
    ...{
      dice,
      daring: 0,
      variables: [],
      views: [],
      strings: [],
      routines: [],
      common: [],
      commonTargets: [],
    },
    ...{ kept: new Set(), fixed: new Set(), hidden: new Set(), repeats: 1, nesting: 0, mayReadInput: true },
    freshName: (prefix) => `${prefix}${++names}`,
    define: (made) => definitions.push(made),
  };
}

/** One pointer maze and nothing else, which compiles several times as fast as a whole program. */
export function addressProgram(dice: Dice, wildness: number): Form {
  const definitions = [definition`(defword one 1)`];
  const progress = { statementsLeft: 0, cost: 0, untilFault: Infinity };
  const steps = [pointerMaze({ ...emptyContext(dice, definitions), progress, block: () => [] }, wildness)!];
  return fragment`${definitions} ${definition`(defmain main ${dice.chance(0.3) ? seeminglyHot(steps) : steps})`}`;
}

export function program(dice: Dice, { daring, fault }: Plan): Form {
  const { variables, views, strings, definitions, report } = staticData(dice);
  const size = dice.pick([4, 10, 20, 40]);
  const routineCount = dice.pick([0, 1, 1, 2, 3, 4]);
  const faultyRoutine = dice.between(0, routineCount);
  const progressOf = (index: number) => ({
    statementsLeft: dice.between(1, size),
    cost: 0,
    untilFault: index === faultyRoutine ? dice.between(0, size >> 1) : Infinity,
  });
  const routines: Routine[] = [];
  const main: Context = {
    ...emptyContext(dice, definitions),
    ...{ daring, variables, views, strings, routines },
    progress: progressOf(routineCount),
    block: (context) => {
      const most = context.progress.statementsLeft > 0 ? (context.nesting === 0 ? 5 : 3) : 1;
      return dice.several(1, most, () => anyStatement({ ...context, nesting: context.nesting + 1 }, fault));
    },
  };
  const outlines = dice.several(routineCount, routineCount, () => outline(main));
  const subroutines = outlines.map((each, index) => {
    const made = subroutine({ ...main, progress: progressOf(index) }, each, outlines);
    routines.push(each.routine);
    return made;
  });
  const steps = [...body(main), ...routines.flatMap((routine) => callOf(main, routine) ?? []), ...body(main)];
  const input = definition`; input: ${dice.several(12, 12, () => number(dice))}`;
  return fragment`${input} ${definitions} ${subroutines} ${definition`(defmain main ${dice.chance(0.6) ? seeminglyHot(steps) : steps} ${report} ${statement`(println)`})`}`;
}
