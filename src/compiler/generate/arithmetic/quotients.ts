/** Quotients and remainders: shifts and adds for a constant divisor, else a call. */
import { exponentOf } from '../../ir/fold.js';
import type { Range } from '../../ir/types.js';
import { addValue, apply, valueIn, type Value } from '../code.js';
import { owned, type Computation, type Operand } from '../computation.js';
import { callOp } from '../environment.js';
import { chainFor } from './chains.js';
import { followChain, type Bounded } from './products.js';
import { planDivision, type Estimate } from './reciprocals.js';

export interface Division {
  readonly wants: 'quotient' | 'remainder';
  readonly rounding: 'toward-zero' | 'down';
}

/** Divides, rounding down. */
type Divider = (dividend: Operand) => Operand;

function estimate(
  computation: Computation,
  dividend: Value,
  { scale, factors, bias, shift }: Estimate,
): Value {
  let scaled = dividend;
  if (scale !== 0)
    scaled = valueIn(computation.derive(scale < 0 ? 'SRAX' : 'SLLX', [dividend], Math.abs(scale)));
  for (const factor of factors) {
    const part = computation.derive('SRAX', [scaled], factor.shift);
    if (scaled !== dividend) computation.add(addValue(scaled.cell, factor.sign, valueIn(part)));
    else {
      if (factor.sign < 0) computation.add(apply('NEG', part));
      computation.add(addValue(part, 1, dividend));
      scaled = valueIn(part);
    }
  }
  return valueIn(computation.derive('SRAX', [{ ...scaled, offset: (scaled.offset + bias) | 0 }], shift));
}

function byReciprocal(
  computation: Computation,
  range: Range,
  divisor: number,
  wants: Division['wants'],
): Divider | undefined {
  const chain = chainFor(divisor);
  const plan = planDivision(range, divisor, chain.instructions + 1);
  if (!plan) return undefined;
  return (dividend) => {
    const { estimates, multiple, corrects } = plan;
    const parts: Value[] = [];
    let rest = dividend;
    const takeOff = (sign: 1 | -1, value: Value) => {
      if (!rest.owned) rest = owned(computation.copy(rest));
      computation.add(addValue(rest.cell, sign, value));
    };
    for (const each of estimates) {
      parts.push(estimate(computation, rest, each));
      if (wants === 'remainder' || corrects || each !== estimates.at(-1))
        takeOff(-1, followChain(computation, parts.at(-1)!, chain));
    }
    rest = { ...rest, offset: (rest.offset - Math.imul(multiple, divisor)) | 0 };
    if (corrects) parts.push(valueIn(computation.derive('SRAX', [rest], 31)));
    if (wants === 'remainder') {
      if (corrects) takeOff(1, valueIn(computation.derive('ANDIX', [parts.at(-1)!], divisor)));
      return rest;
    }
    const cell = parts.pop()?.cell ?? computation.fresh();
    for (const part of parts) computation.add(addValue(cell, 1, part));
    return { cell, offset: multiple, owned: true };
  };
}

function byConstant(
  computation: Computation,
  dividend: Bounded,
  signedDivisor: number,
  { wants, rounding }: Division,
): Operand | undefined {
  const { optimise, isHot, linker } = computation.environment;
  const divisor = Math.abs(signedDivisor);
  if (divisor < 2 || (signedDivisor < 0 && rounding === 'down')) return undefined;
  const [low, high] = dividend.range;
  // A negative dividend is moved up by just under the divisor, so that rounding down rounds it toward zero.
  const isMoved = rounding === 'toward-zero' && low < 0;
  const range: Range = isMoved ? [Math.min(0, low + divisor - 1), Math.max(high, divisor - 2)] : [low, high];
  const exponent = exponentOf(divisor);
  const byPowerOfTwo: Divider = (number) =>
    owned(
      wants === 'quotient'
        ? computation.derive('SRAX', [number], exponent)
        : computation.derive('ANDIX', [number], divisor - 1),
    );
  const divide =
    exponent !== undefined
      ? byPowerOfTwo
      : optimise && isHot && linker.mayExpand() && byReciprocal(computation, range, divisor, wants);
  if (!divide) return undefined;

  let result: Operand;
  if (isMoved) {
    const sign = valueIn(computation.derive('SRAX', [dividend], 31));
    const [direction, move] =
      divisor === 2
        ? [-1 as const, sign]
        : [1 as const, valueIn(computation.derive('ANDIX', [sign], divisor - 1))];
    const moved = dividend.owned ? dividend : owned(computation.copy(dividend));
    computation.add(addValue(moved.cell, direction, move));
    result = divide(moved);
    if (wants === 'remainder') computation.add(addValue(result.cell, direction > 0 ? -1 : 1, move));
  } else result = divide(dividend);
  if (wants === 'remainder' || signedDivisor > 0) return result;
  const negated = computation.own(result);
  computation.add(apply('NEG', negated));
  return owned(negated);
}

export function divide(
  computation: Computation,
  dividend: Bounded,
  divisor: Bounded,
  division: Division,
): Operand {
  const [low, high] = divisor.range;
  const expanded = low === high ? byConstant(computation, dividend, low, division) : undefined;
  if (expanded) return expanded;
  const { environment } = computation;
  const roundsDown = division.rounding === 'down' && (low < 0 || dividend.range[0] < 0);
  const procedure = environment.linker.arithmetic(roundsDown ? 'floor-divide' : 'divide');
  const remainder = computation.own(dividend);
  const given = [...computation.arguments([divisor]), valueIn(remainder)];
  const results = procedure.parameters.slice(given.length).map(() => valueIn(computation.fresh()));
  computation.add(callOp(environment, procedure, [...given, ...results], false));
  return owned(division.wants === 'remainder' ? remainder : results[0]!.cell);
}
