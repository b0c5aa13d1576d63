/** Multiplying and dividing: shifts and adds for constants, else the routines of `library/runtime.r`. */
import { binary } from '../ir/fold.js';
import { constant, zero } from '../ir/terms.js';
import type { Term } from '../ir/types.js';
import { close, instruction, open, valueIn, type Cell, type Op, type Value } from './code.js';
import type { Computation, Operand } from './computation.js';
import { callOp } from './environment.js';
import { operandOf, type Sign } from './expressions.js';

interface Digit {
  readonly shift: number;
  readonly sign: Sign;
}

/** A constant fraction with more set bits than this is expanded only in a loop. */
const MAX_COLD_DIGITS = 6;

/** The fewest signed powers of two that add up to the word. */
function signedDigits(value: number): Digit[] {
  const digits: Digit[] = [];
  for (let rest = value >>> 0, shift = 0; rest > 0 && shift < 32; rest /= 2, shift++) {
    if (rest % 2 === 0) continue;
    const sign = rest % 4 === 1 ? 1 : -1;
    digits.push({ shift, sign });
    rest -= sign;
  }
  return digits;
}

function addShifted(
  destination: Cell,
  mnemonic: 'SLLX' | 'SRLX',
  sources: Value[],
  digits: readonly Digit[],
): Op[] {
  const shifted = { name: 'shifted' };
  const adds = digits.flatMap(({ shift, sign }) => {
    const add = sign > 0 ? 'ADD' : 'SUB';
    if (shift === 0) return [instruction(add, destination, sources)];
    const toggle = instruction(mnemonic, shifted, sources, shift);
    return [toggle, instruction(add, destination, [valueIn(shifted)]), toggle];
  });
  return [open(shifted), ...adds, close(shifted)];
}

function accumulate(
  computation: Computation,
  routine: string,
  terms: Term[],
  destination: Cell,
  sign: Sign,
): Op[] {
  const { environment } = computation;
  const args = computation.argumentCells(terms.map((term) => operandOf(computation, term)));
  return [callOp(environment, environment.linker.runtime(routine), [...args, destination], sign < 0)];
}

export function addProduct(
  computation: Computation,
  destination: Cell,
  sign: Sign,
  left: Term,
  right: Term,
): Op[] {
  if (right.kind !== 'constant') return accumulate(computation, 'multiply', [left, right], destination, sign);
  const sources = computation.sources(operandOf(computation, left));
  return addShifted(destination, 'SLLX', sources, signedDigits(Math.imul(right.value, sign)));
}

export function addFractionalProduct(
  computation: Computation,
  destination: Cell,
  sign: Sign,
  left: Term,
  right: Term,
): Op[] {
  const { optimise, weight } = computation.environment;
  const [fraction, other] = left.kind === 'constant' ? [left, right] : [right, left];
  const digits: Digit[] = [];
  if (fraction.kind === 'constant') {
    const direction = (fraction.value < 0 ? -sign : sign) as Sign;
    for (let shift = fraction === left ? 1 : 0; shift < 32; shift++) {
      if ((Math.abs(fraction.value) >>> (31 - shift)) & 1) digits.push({ shift, sign: direction });
    }
  }
  if (fraction.kind !== 'constant' || !optimise || (weight === 1 && digits.length > MAX_COLD_DIGITS)) {
    return accumulate(computation, 'fraction', [left, right], destination, sign);
  }

  // The product is symmetric, except that the top bit of the left magnitude does not count.
  const operand = operandOf(computation, other);
  const negative = computation.fresh();
  computation.add([instruction('SRAX', negative, computation.sources(operand), 31)]);
  let magnitude = computation.own(operand);
  computation.add([
    instruction('XOR', magnitude, [valueIn(negative)]),
    instruction('SUB', magnitude, [valueIn(negative)]),
  ]);
  if (other === left) {
    const whole = valueIn(magnitude);
    magnitude = computation.fresh();
    computation.add([instruction('ANDIX', magnitude, [whole], 0x7fffffff)]);
  }
  // Adding to the complement of a word subtracts from the word.
  const complement = instruction('XOR', destination, [valueIn(negative)]);
  return [complement, ...addShifted(destination, 'SRLX', [valueIn(magnitude)], digits), complement];
}

function divideByPowerOfTwo(
  computation: Computation,
  operator: '/' | '%',
  left: Term,
  divisor: number,
): Operand {
  const mask = constant(Math.abs(divisor) - 1);
  const dividend = computation.share(operandOf(computation, left));
  // A negative dividend is moved up first, so that the shift rounds toward zero.
  const bias = computation.share(
    operandOf(computation, binary('&', binary('asr', dividend, constant(31)), mask)),
  );
  const biased = binary('+', dividend, bias);
  if (operator === '%') return operandOf(computation, binary('-', binary('&', biased, mask), bias));
  const quotient = binary('asr', biased, constant(32 - Math.clz32(mask.value)));
  return operandOf(computation, divisor < 0 ? binary('-', zero, quotient) : quotient);
}

export function divide(computation: Computation, operator: '/' | '%', left: Term, right: Term): Operand {
  if (right.kind === 'constant' && Number.isInteger(Math.log2(Math.abs(right.value)))) {
    return divideByPowerOfTwo(computation, operator, left, right.value);
  }
  const { environment } = computation;
  const procedure = environment.linker.runtime('divide');
  const [dividend, divisor] = [operandOf(computation, left), operandOf(computation, right)];
  const remainder = computation.own(dividend);
  const given = [remainder, ...computation.argumentCells([divisor])];
  const results = procedure.parameters.slice(given.length).map(() => computation.fresh());
  computation.add([callOp(environment, procedure, [...given, ...results], false)]);
  return { cell: operator === '%' ? remainder : results[0]!, offset: 0, owned: true };
}
