/**
 * The routines behind `*`, `/`, `%` and the fractional product. They are written as code over cells, since
 * compiling them from R would take longer than most programs run. Each gives some result for any arguments,
 * and its mirror undoes it, so a call may run ahead of the check on its divisor.
 *
 * A sign is kept as a mask, 0 or -1. Xor with the mask and subtracting it gives a magnitude, and adding to a
 * sum that is xored with it subtracts from the sum.
 */
import {
  addImmediate,
  apply,
  around,
  close,
  instruction,
  isNonZero,
  mirror,
  onlyIf,
  open,
  opposite,
  valueIn,
  type Cell,
  type Op,
  type Test,
} from '../code.js';

export interface Code {
  readonly parameters: readonly Cell[];
  /** How many of the first parameters come back as they were. */
  readonly unchanged: number;
  readonly code: readonly Op[];
}

const cells = <Name extends string>(...names: Name[]) =>
  Object.fromEntries(names.map((name) => [name, { name } as Cell])) as Record<Name, Cell>;

const isSet = (cell: Cell): Test => isNonZero(valueIn(cell));
const isClear = (cell: Cell): Test => opposite(isSet(cell));
const isNegative = (cell: Cell): Test => ({ mnemonic: 'BLTZ', sources: [valueIn(cell)] });

const lessThan = (flag: Cell, a: Cell, b: Cell): Op => instruction('SLTX', flag, [valueIn(a), valueIn(b)]);

const negateBy = (sign: Cell, cell: Cell): Op[] => [apply('XOR', cell, sign), apply('SUB', cell, sign)];

const magnitude = (cell: Cell, sign: Cell): Op[] => [apply('SRAX', sign, cell, 31), ...negateBy(sign, cell)];

/** From `first` to `last`, up or down. */
const span = (first: number, last: number): number[] =>
  Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => (first < last ? first + at : first - at));

/** The mask of a higher bit would not fit the 16 bits of a portable instruction. */
const HIGHEST_PORTABLE_MASK = 14;

/** The allocator merges the last instruction of one test with the first of the next. */
function ifBit(word: Cell, bit: number, spare: Cell, code: readonly Op[], portable: boolean): Op[] {
  return portable && bit > HIGHEST_PORTABLE_MASK
    ? around([apply('RL', word, undefined, 31 - bit)], onlyIf(isNegative(word), code))
    : around([apply('ANDIX', spare, word, 1 << bit)], onlyIf(isSet(spare), code));
}

/** Leaves `spare` free for the code. */
function ifAnyBit(word: Cell, mask: number, spare: Cell, code: readonly Op[]): Op[] {
  const select = [apply('ANDIX', spare, word, mask)];
  return around(select, onlyIf(isSet(spare), around(select, code)));
}

function addShifted(sum: Cell, mnemonic: 'SLLX' | 'SRAX', word: Cell, amount: number, spare: Cell): Op[] {
  if (amount === 0) return [apply('ADD', sum, word)];
  return around([apply(mnemonic, spare, word, amount)], [apply('ADD', sum, spare)]);
}

/** The bits of a multiplier at which to see whether any are left. A test costs about as much as a bit. */
const MULTIPLIER_EXITS = [4, 8, 12, 16, 24];

/** Adds `a * b` to `sum`. With fewer than 32 bits, `b` must lie below 2 to that power and not be negative. */
function multiply(bits: number, portable: boolean): Code {
  const { a, b, sum, sign, test, part } = cells('a', 'b', 'sum', 'sign', 'test', 'part');
  function from(low: number): Op[] {
    const end = MULTIPLIER_EXITS.find((exit) => exit > low && exit < bits) ?? bits;
    const own = span(low, end - 1).flatMap((bit) =>
      ifBit(b, bit, test, addShifted(sum, 'SLLX', a, bit, part), portable),
    );
    return end < bits ? [...own, ...ifAnyBit(b, -1 << end, test, from(end))] : own;
  }
  const signs = bits < 32 ? [] : [open(sign), ...magnitude(b, sign), apply('XOR', sum, sign)];
  return { parameters: [a, b, sum], unchanged: 2, code: around([...signs, open(test), open(part)], from(0)) };
}

/**
 * Adds the fractional product to `sum`. Bit `n` of `a` adds `b` shifted right by `31 - n`, so the high bits
 * of a small `a` add nothing, and nor do the low bits of any `a` if `b` is small.
 */
function fraction(portable: boolean): Code {
  const { a, b, sum, aSign, bSign, half, test, part } = cells(
    'a',
    'b',
    'sum',
    'aSign',
    'bSign',
    'half',
    'test',
    'part',
  );
  const bits = (high: number, low: number) =>
    span(high, low).flatMap((bit) =>
      ifBit(a, bit, test, addShifted(sum, 'SRAX', half, 30 - bit, part), portable),
    );
  // The magnitude is at most 2^31, so the sign of its difference from a lower power compares them.
  const ifReaches = (bit: number, code: Op[]) =>
    onlyIf({ mnemonic: 'BGEZ', sources: [{ cell: b, offset: -(1 << (31 - bit)) }] }, code);
  const low = [...bits(11, 8), ...ifReaches(7, [...bits(7, 4), ...ifReaches(3, bits(3, 0))])];
  const code = [
    ...ifAnyBit(a, -1 << 15, test, bits(30, 15)),
    ...ifReaches(14, [...ifAnyBit(a, 7 << 12, test, bits(14, 12)), ...low]),
  ];
  const setup = [
    ...[aSign, bSign, half, test, part].map(open),
    ...magnitude(a, aSign),
    ...magnitude(b, bSign),
    apply('XOR', sum, aSign),
    apply('XOR', sum, bSign),
    apply('SRLX', half, b, 1),
  ];
  return { parameters: [a, b, sum], unchanged: 2, code: onlyIf(isSet(b), around(setup, code)) };
}

/** The quotient's bits are found this many at a time, as far up as the dividend needs. */
const GROUP = 4;

/** The last bits are found in a slower way, so that the divisor can be shifted for the others and still fit. */
const LAST_BITS = GROUP - 1;

/**
 * Turns `a` into the remainder, and sets the quotient. The other results are garbage, which the mirror of the
 * call clears.
 */
function divide(rounding: 'toward-zero' | 'down'): Code {
  const { b, a, quotient, trail, limit, stopped, signs, aSign, extra, bSign, high, spare } = cells(
    'b',
    'a',
    'quotient',
    'trail',
    'limit',
    'stopped',
    'signs',
    'aSign',
    'extra',
    'bSign',
    'high',
    'spare',
  );
  const record = (bit: number) => apply('XORI', quotient, undefined, 1 << bit);
  // Each comparison goes to the top of the trail, where a branch can test it.
  const unlessBelow = (code: Op[]) => [
    apply('RR', trail, undefined, 1),
    ...onlyIf(opposite(isNegative(trail)), code),
  ];
  /** Runs the code if `word` is at least `b`, for which it is bound to set a bit of the quotient. */
  const ifFits = (word: Cell, code: Op[]) => [
    lessThan(stopped, word, b),
    ...onlyIf(isClear(stopped), code, isSet(quotient)),
  ];
  const shifted = (amount: number, code: Op[]) => around([apply('RL', b, undefined, amount)], code);

  /** Divides `high` by `b`, which has been shifted to stand for bit `low` of the quotient. */
  function group(low: number): Op[] {
    const steps = span(GROUP - 1, 0).flatMap((bit) =>
      shifted(bit, [lessThan(trail, high, b), ...unlessBelow([apply('SUB', high, b), record(low + bit)])]),
    );
    return low + GROUP < 31 ? [...ifFits(limit, shifted(GROUP, group(low + GROUP))), ...steps] : steps;
  }

  const lastBits = span(LAST_BITS - 1, 0).flatMap((bit) => {
    const compare = bit
      ? around([apply('SRAX', spare, a, bit)], [lessThan(trail, spare, b)])
      : [lessThan(trail, a, b)];
    return [...compare, ...unlessBelow([...mirror(addShifted(a, 'SLLX', b, bit, spare)), record(bit)])];
  });
  const moveHigh = apply('SLLX', a, high, LAST_BITS);
  const divideHigh = [moveHigh, apply('SRAX', limit, high, GROUP), ...group(LAST_BITS), moveHigh];
  const magnitudes = [
    ...around([open(high), apply('SRAX', high, a, LAST_BITS)], ifFits(high, divideHigh)),
    ...lastBits,
  ];
  // The sign of the difference compares magnitudes up to 2^31, and with a divisor that large nothing is left to do.
  const compare = [apply('SUB', a, b)];
  const core = [
    ...compare,
    ...onlyIf(opposite(isNegative(a)), around(mirror(compare), magnitudes), isSet(quotient)),
  ];

  const smallest = onlyIf(isNegative(a), [apply('SUB', a, b), addImmediate(extra, 1)], isSet(extra));
  const roundDown = around(
    [apply('XOR', spare, aSign), apply('XOR', spare, bSign)],
    onlyIf(isSet(spare), [
      // `limit` is garbage already, so it can note whether there was a remainder.
      apply('RL', limit, undefined, 1),
      ...onlyIf(isSet(a), [apply('XORI', limit, undefined, 1)]),
      apply('RR', limit, undefined, 1),
      ...onlyIf(isNegative(limit), [apply('ADD', a, b), addImmediate(quotient, -1)]),
    ]),
  );
  const restore = [
    apply('ADD', quotient, extra),
    ...negateBy(aSign, a),
    ...negateBy(aSign, quotient),
    ...negateBy(bSign, quotient),
    ...negateBy(bSign, b),
    ...(rounding === 'down' ? roundDown : []),
    apply('SRAX', bSign, b, 31),
  ];
  const code = [
    open(bSign),
    open(spare),
    instruction('ORX', signs, [valueIn(a), valueIn(b)]),
    ...onlyIf(isNegative(signs), [...magnitude(a, aSign), ...magnitude(b, bSign), ...smallest]),
    ...core,
    ...mirror(compare),
    ...onlyIf(isNegative(signs), restore),
    close(spare),
    close(bSign),
  ];
  return { parameters: [b, a, quotient, trail, limit, stopped, signs, aSign, extra], unchanged: 1, code };
}

export const routines = {
  multiply: (portable) => multiply(32, portable),
  'multiply-8': (portable) => multiply(8, portable),
  'multiply-16': (portable) => multiply(16, portable),
  fraction,
  divide: () => divide('toward-zero'),
  'floor-divide': () => divide('down'),
} satisfies Record<string, (portable: boolean) => Code>;

export type RoutineName = keyof typeof routines;
