/** Products: shifts and adds for a constant, else a call. An `add…` gives the action, as in `expressions.ts`. */
import { signedDigits, type Digit } from '../../ir/digits.js';
import type { Range } from '../../ir/types.js';
import { addValue, apply, around, instruction, open, valueIn } from '../code.js';
import type { Cell, Op, Sign, Value } from '../code.js';
import { owned, type Computation, type Operand } from '../computation.js';
import { callOp } from '../environment.js';
import { chainFor, type Chain } from './chains.js';
import type { RoutineName } from './routines.js';

/** An operand, and what is known of it. */
export interface Bounded extends Operand {
  readonly range: Range;
}

/** A constant fraction with more set bits than this is written out only in hot code. */
const MAX_COLD_DIGITS = 6;

function addShifted(
  computation: Computation,
  destination: Cell,
  mnemonic: 'SLLX' | 'SRLX' | 'SRAX',
  word: Value,
  digits: readonly Digit[],
): Op[] {
  const sources = computation.sources(word);
  const shifted = computation.spare();
  const adds = digits.flatMap(({ shift, sign }) =>
    shift === 0
      ? [addValue(destination, sign, sources[0]!)]
      : around(
          [instruction(mnemonic, shifted, sources, shift)],
          [addValue(destination, sign, valueIn(shifted))],
        ),
  );
  return around([open(shifted)], adds);
}

/** A new cell, unless the chain is empty. */
export function followChain(computation: Computation, number: Value, { links, shift }: Chain): Value {
  let product = number;
  for (const link of links) {
    const next = computation.derive('SLLX', [product], link.shift);
    computation.add(addValue(next, link.sign, link.adds === 'product' ? product : number));
    product = valueIn(next);
  }
  return shift === 0 ? product : valueIn(computation.derive('SLLX', [product], shift));
}

/** The product in a cell of its own. The multiplier is not 0, 1 or -1. */
export function multiplyByConstant(computation: Computation, number: Value, multiplier: number): Operand {
  const { optimise, isHot } = computation.environment;
  if (!optimise || !isHot) {
    const cell = computation.fresh();
    computation.addAll(addShifted(computation, cell, 'SLLX', number, signedDigits(multiplier)));
    return owned(cell);
  }
  const { cell } = followChain(computation, number, chainFor(Math.abs(multiplier)));
  if (multiplier < 0) computation.add(apply('NEG', cell));
  return owned(cell);
}

/** A chain is shorter than a shift and an add for each digit, but it has to be uncomputed. */
export function addConstantProduct(
  computation: Computation,
  destination: Cell,
  number: Value,
  multiplier: number,
): Op[] {
  const { optimise, isHot } = computation.environment;
  const digits = signedDigits(multiplier);
  const direct = digits.reduce((total, { shift }) => total + (shift === 0 ? 1 : 3), 0);
  const chain = optimise && isHot && digits.length > 3 ? chainFor(Math.abs(multiplier)) : undefined;
  if (chain && 2 * chain.instructions + 1 < direct)
    return [addValue(destination, multiplier < 0 ? -1 : 1, followChain(computation, number, chain))];
  return addShifted(computation, destination, 'SLLX', number, digits);
}

export function addByCall(
  computation: Computation,
  routine: RoutineName | 'power',
  operands: readonly Operand[],
  destination: Cell,
  sign: Sign,
): Op[] {
  const { environment } = computation;
  const { linker } = environment;
  const procedure = routine === 'power' ? linker.runtime(routine) : linker.arithmetic(routine);
  return [
    callOp(environment, procedure, [...computation.arguments(operands), valueIn(destination)], sign < 0),
  ];
}

const reach = ({ range: [low, high] }: Bounded): number => (low < 0 ? 2 * Math.max(-low, high) : high);

/** The time taken goes by the multiplier's bits, so that is the operand that is known to be the smaller. */
export function addProduct(
  computation: Computation,
  destination: Cell,
  sign: Sign,
  left: Bounded,
  right: Bounded,
): Op[] {
  const isKnownSmall = reach(left) < Math.min(reach(right), 2 ** 24);
  const [other, multiplier] = isKnownSmall ? [right, left] : [left, right];
  const [low, high] = multiplier.range;
  const routine = low < 0 || high >= 2 ** 16 ? 'multiply' : high < 2 ** 8 ? 'multiply-8' : 'multiply-16';
  return addByCall(computation, routine, [other, multiplier], destination, sign);
}

export function addFractionalProduct(
  computation: Computation,
  destination: Cell,
  sign: Sign,
  left: Bounded,
  right: Bounded,
): Op[] {
  const { optimise, isHot, linker } = computation.environment;
  const [fraction, other] = left.range[0] === left.range[1] ? [left, right] : [right, left];
  const [value, isConstant] = [fraction.range[0], fraction.range[0] === fraction.range[1]];
  const digits: Digit[] = [];
  for (let shift = fraction === left ? 1 : 0; isConstant && shift < 32; shift++) {
    if ((Math.abs(value) >>> (31 - shift)) & 1)
      digits.push({ shift, sign: (value < 0 ? -sign : sign) as Sign });
  }
  if (!isConstant || !optimise || (digits.length > MAX_COLD_DIGITS && !(isHot && linker.mayExpand())))
    return addByCall(computation, 'fraction', [left, right], destination, sign);
  if (other.range[0] >= 0) return addShifted(computation, destination, 'SRAX', other, digits);

  const negative = computation.derive('SRAX', [other], 31);
  const magnitude = computation.own(other);
  computation.add(apply('XOR', magnitude, negative), apply('SUB', magnitude, negative));
  // The product is symmetric, except that the top bit of the left magnitude does not count.
  const counted = other === left ? computation.derive('ANDIX', [valueIn(magnitude)], 0x7fffffff) : magnitude;
  const adds = addShifted(
    computation,
    destination,
    other === left ? 'SRAX' : 'SRLX',
    valueIn(counted),
    digits,
  );
  // Adding to the complement of a word subtracts from the word.
  return around([apply('XOR', destination, negative)], adds);
}
