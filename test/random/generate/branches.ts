import { changing, expression, type Form, statement } from '../form.js';
import { body, changeableVariable, type Context, invertible, keeping, nameOf, repeating } from './context.js';
import type { Choices } from './dice.js';
import { condition, number, value } from './expressions.js';
import { computeAndUse } from './scopes.js';

function plainIf(context: Context): Form {
  const { dice } = context;
  const test = condition(context);
  const inner = keeping({ ...context, common: dice.chance(0.2) ? [] : context.common }, test.touches);
  const then = dice.chance(0.95) ? body(inner) : [];
  const otherwise = dice.chance(0.5) ? ['else', body(inner)] : [];
  const exit = dice.chance(0.1) ? ['fi', expression`(${test} != 0)`] : [];
  return statement`(if ${test} ${dice.pick(['then', 'then', ''])} ${then} ${otherwise} ${exit})`;
}

/** Neighbours with the same, opposite or overlapping conditions, which tempt an optimiser to merge them. */
function adjacentIfs(context: Context): Form {
  const { dice } = context;
  const [left, right] = [value(context, 1), dice.chance(0.5) ? expression`0` : value(context, 1)];
  const inner = keeping(context, left.touches, right.touches);
  const relations = dice.pick([
    ['<', '>='],
    ['=', '!='],
    ['>', '<='],
    ['<', '>'],
    ['=', '>'],
    ['<=', '>='],
    ['!=', '!='],
    ['<', '=', '>'],
  ]);
  const ifs = relations.map((relation) => [
    statement`(if (${left} ${relation} ${right}) then ${body(inner)})`,
    dice.chance(0.2) ? body(context) : [],
  ]);
  return statement`(${ifs})`;
}

/** Both branches move the tested variable, so the exit test differs from the entry test. */
function movingCondition(context: Context): Form | undefined {
  const { dice } = context;
  const name = changeableVariable(context);
  if (!name) return undefined;
  const [bound, amount] = [number(dice), number(dice)];
  const [entry, thenMove, elseMove, exit] = dice.pick([
    [`(${name} & 1)`, `(${name} >=> 1)`, `(${name} >=> 1)`, `(${name} < 0)`],
    [`(${name} < 0)`, `(${name} <=< 1)`, `(${name} <=< 1)`, `((${name} & 1) = 1)`],
    [`(${name} & 1)`, `(${name} += ${amount | 1})`, `(${name} --)`, `(! (${name} & 1))`],
    [
      `(${name} > ${bound})`,
      `(${name} += ${amount})`,
      `(${name} += ${amount})`,
      `((${name} - ${amount}) > ${bound})`,
    ],
  ]);
  const branch = (move: string) => [body(keeping(context, [name])), statement`${move}`];
  return changing(
    statement`(if ${entry} then ${branch(thenMove)} else ${branch(elseMove)} fi ${exit})`,
    name,
  );
}

/** The condition tells the compiler something about a variable, in one branch or the other. */
function narrowingIf(context: Context): Form | undefined {
  const { dice } = context;
  const variable = dice.pickRecent(context.variables);
  if (!variable) return undefined;
  const name = nameOf(variable.name);
  const low = dice.pick([0, 0, 1, -1, -4]);
  const high = low + dice.pick([0, 1, 3, 7]);
  const variables = context.variables.map((each) =>
    each === variable ? { ...each, range: [low, high] as const } : each,
  );
  const [inside, outside] = [{ ...context, variables }, context].map((each) =>
    body(keeping(each, name.touches)),
  );
  return dice.pick([
    statement`(if ((${name} >= ${low}) && (${name} <= ${high})) then ${inside!} else ${outside!})`,
    statement`(if ((${low} > ${name}) || (${name} > ${high})) then ${outside!} else ${inside!})`,
    statement`(if (${name} > ${low - 1}) then ${statement`(if (${name} < ${high + 1}) ${inside!})`} else ${outside!})`,
    statement`(if (${name} = ${high}) then ${inside!} else ${outside!})`,
  ]);
}

/** The second condition is the first one's exit test, or its opposite. */
function chainedIfs(context: Context): Form | undefined {
  const name = changeableVariable(context);
  if (!name) return undefined;
  const arm = (move: string) => [body(keeping(context, [name])), statement`(${name} ${move} 1)`];
  const [entry, exit] = context.dice.pick([
    ['<', '!='],
    ['>=', '='],
  ]);
  const first = statement`(if (${name} & 1) then ${arm('>=>')} else ${arm('>=>')} fi (${name} < 0))`;
  const second = statement`(if (${name} ${entry} 0) then ${arm('<=<')} else ${arm('<=<')} fi ((${name} & 1) ${exit} 0))`;
  return changing(statement`(${first} ${second})`, name);
}

/** A flag remembers the branch, which is then free to change what it tested. */
function flaggedIf(context: Context): Form {
  const flag = context.freshName('t');
  const inner = repeating(invertible(context), 2);
  const raise = statement`(${flag} ${context.dice.pick(['++', '^= 1', '<- -4'])})`;
  const branch = statement`(if ${condition(context)} then ${body(inner)} ${raise} else ${body(inner)} fi ${flag})`;
  return computeAndUse(context, [flag], [branch]);
}

export const BRANCHES: Choices<Context, Form> = {
  if: [14, plainIf],
  'if that narrows a range': [4, narrowingIf],
  'chained ifs': [1, chainedIfs],
  'adjacent ifs': [3, adjacentIfs],
  'if with a moving condition': [3, movingCondition],
  'if with a flag': [2, flaggedIf],
};
