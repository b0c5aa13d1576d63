import { BINARY } from '../../oracle/arithmetic.js';
import { definition, expression, type Form, statement } from '../form.js';
import type { Context } from './context.js';
import { MAX, MIN, number } from './expressions.js';

/** Code for an operator with a constant goes wrong near that constant, where other values seldom fall. */
export function operatorAtItsEdges(context: Context): Form | undefined {
  const { dice, freshName } = context;
  if (context.repeats > 4) return undefined;
  const operator = dice.pick([...BINARY.keys(), '*', '/', '%', '*/'])!;
  const divides = operator === '/' || operator === '%';
  const constant = number(dice) || Number(divides);
  const multiple = constant * Math.trunc(dice.between(MIN, MAX) / (constant || 1));
  const near = [constant, -constant, multiple, MIN, 0].flatMap((centre) => [centre - 1, centre, centre + 1]);
  const [table, index] = [freshName('edges'), freshName('i')];
  context.define(definition`(defarray ${table} ${near.map((value) => expression`${value | 0}`)})`);

  const word = expression`(${table} _ ${index})`;
  const operand = dice.pick([word, word, expression`(${word} & ${MAX})`, expression`(${word} asr 20)`]);
  const result = dice.chance(0.75)
    ? expression`(${operand} ${operator} ${constant})`
    : expression`(${constant} ${operator} ${divides ? expression`(${operand} | (! ${operand}))` : operand})`;
  const sum = freshName('t');
  const use = dice.pick([
    statement`(printword ${result})`,
    statement`(if ${result} then (print "y") else (print "n"))`,
    statement`(let (${sum} ${dice.pick(['+=', '-=', '^='])} ${result}) (printword ${sum}))`,
  ]);
  return statement`(for ${index} = 0 until ${near.length} ${use})`;
}
