import { isNegation, type Algebra } from './algebra.js';
import { isConstant, isNumber, leftOf, rightOf, type Value } from './values.js';

/** Each bit of `mask` that is set in `word` costs `cycles`. */
interface CyclesPerBit {
  readonly word: Value;
  readonly cycles: number;
  mask: number;
}

function testedBit(condition: Value): { word: Value; mask: number } | undefined {
  if (condition.op === '<' && isNumber(rightOf(condition), 0))
    return { word: leftOf(condition), mask: 1 << 31 };
  if (condition.op !== '&' || !isConstant(rightOf(condition))) return undefined;
  const mask = rightOf(condition).number;
  return (mask & (mask - 1)) === 0 ? { word: leftOf(condition), mask } : undefined;
}

/**
 * Cycles that have been run but not yet taken from the fuel. They are added up until the fuel is looked at,
 * so a straight run costs one subtraction, and a multiplication's 32 bit tests one count of bits.
 */
export class CycleSum {
  readonly #algebra: Algebra;
  #total: Value;
  #constant = 0;
  #bits: CyclesPerBit | undefined;

  constructor(algebra: Algebra) {
    this.#algebra = algebra;
    this.#total = algebra.zero;
  }

  add(cycles: number): void {
    this.#constant += cycles;
  }

  /** Adds `yes` cycles if the condition holds, and `no` if not. */
  addEither(condition: Value, yes: Value, no: Value): void {
    if (isNegation(condition)) return this.addEither(leftOf(condition), no, yes);
    const algebra = this.#algebra;
    const shared = no.offset;
    const bit = yes.base || no.base ? undefined : testedBit(condition);
    this.add(shared);
    if (!bit)
      return this.#addValue(algebra.select(condition, algebra.plus(yes, -shared), algebra.plus(no, -shared)));
    const cycles = yes.number - shared;
    const open = this.#bits;
    if (open?.word === bit.word && open.cycles === cycles && (open.mask & bit.mask) === 0) {
      open.mask |= bit.mask;
    } else {
      this.#closeBits();
      this.#bits = { ...bit, cycles };
    }
  }

  /** Gives the cycles so far, and starts again from none. */
  take(): Value {
    this.#closeBits();
    const total = this.#algebra.plus(this.#total, this.#constant);
    this.#total = this.#algebra.zero;
    this.#constant = 0;
    return total;
  }

  #addValue(cycles: Value): void {
    this.#total = this.#algebra.apply('+', this.#total, cycles);
  }

  #closeBits(): void {
    if (!this.#bits) return;
    const algebra = this.#algebra;
    const { word, mask, cycles } = this.#bits;
    const ones = algebra.countOnes(algebra.apply('&', word, algebra.constant(mask)));
    this.#addValue(algebra.apply('*', ones, algebra.constant(cycles)));
    this.#bits = undefined;
  }
}
