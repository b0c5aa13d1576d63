/** Replaces one instruction by the shortest sequence known whose fields are all narrow. */
import { IMMEDIATE, takesAmount } from '../../pal/fields.js';
import type { InstructionLine } from '../allocate/lines.js';
import { around, isNarrow, load, lowHalf, op, shortest, xorInPlace, type Sequence } from './sequences.js';

/** Wide constants that stay in registers for the whole run, by register. */
export type Pool = ReadonlyMap<number, number>;

/** `$0` is 0 between instructions, so a sequence may borrow it. */
const SCRATCH = 0;

/** Beyond this, building the number costs less than adding it in parts. */
const MAX_PARTS = 5;

const fromPool = (pool: Pool, use: (register: number, held: number) => Sequence | false): Sequence[] =>
  [...pool].map(([register, held]) => use(register, held)).filter((lines) => lines !== false);

function addInParts(changed: number, value: number): Sequence {
  const part = Math.max(IMMEDIATE.min, Math.min(IMMEDIATE.max, value));
  return value === 0 ? [] : [...op('ADDI', changed, [], part), ...addInParts(changed, value - part)];
}

function add(changed: number, value: number, pool: Pool): Sequence {
  const plus = (mnemonic: 'ADD' | 'SUB', register: number, rest: number) =>
    isNarrow(rest | 0) && [...op(mnemonic, changed, [register]), ...op('ADDI', changed, [], rest | 0)];
  const low = lowHalf(value);
  const built = (mnemonic: 'ADD' | 'SUB', part: number, rest: number) => [
    ...around(load(SCRATCH, part | 0), op(mnemonic, changed, [SCRATCH])),
    ...op('ADDI', changed, [], rest),
  ];
  return shortest([
    ...fromPool(pool, (register, held) => plus('ADD', register, value - held)),
    ...fromPool(pool, (register, held) => plus('SUB', register, value + held)),
    ...(Math.abs(value) <= MAX_PARTS * IMMEDIATE.max ? [addInParts(changed, value)] : []),
    built('ADD', value, 0),
    built('SUB', -value, 0),
    built('ADD', value - low, low),
    built('SUB', low - value, low),
  ]);
}

function xor(changed: number, value: number, pool: Pool): Sequence {
  return shortest([
    ...fromPool(
      pool,
      (register, held) =>
        isNarrow(value ^ held) && [
          ...op('XOR', changed, [register]),
          ...op('XORI', changed, [], value ^ held),
        ],
    ),
    xorInPlace(changed, value),
  ]);
}

function and(changed: number, source: number, mask: number, pool: Pool): Sequence {
  if (isNarrow(mask)) return op('ANDIX', changed, [source], mask);
  const highBits = (high: number): Sequence[] => {
    const cleared = 32 - Math.clz32(~high);
    if (high !== -1 << cleared || cleared === 32) return [];
    return [around(op('SRAX', SCRATCH, [source], cleared), op('SLLX', changed, [SCRATCH], cleared))];
  };
  return shortest([
    ...fromPool(
      pool,
      (register, held) =>
        isNarrow(mask ^ held) && [
          ...op('ANDX', changed, [source, register]),
          ...op('ANDIX', changed, [source], mask ^ held),
        ],
    ),
    ...highBits(mask),
    ...highBits(~mask).map((lines) => [...lines, ...op('XOR', changed, [source])]),
    around(load(SCRATCH, mask), op('ANDX', changed, [source, SCRATCH])),
  ]);
}

/** An arithmetic shift, without the copies of the sign that it brings in. */
function shiftRight(changed: number, source: number, amount: number, pool: Pool): Sequence {
  if (amount === 0) return op('XOR', changed, [source]);
  if (amount === 31) return op('SLTX', changed, [source, SCRATCH]);
  const mask = -1 >>> amount;
  const masked = (use: Sequence) => around(op('SRAX', SCRATCH, [source], amount), use);
  return shortest([
    ...(isNarrow(mask) ? [masked(op('ANDIX', changed, [SCRATCH], mask))] : []),
    ...fromPool(pool, (register, held) => held === mask && masked(op('ANDX', changed, [SCRATCH, register]))),
    [
      ...op('SRAX', changed, [source], amount),
      ...around(op('SRAX', SCRATCH, [source], 31), op('SLLX', changed, [SCRATCH], 32 - amount)),
    ],
  ]);
}

/** Rotating right and shifting back clears the low bits, which the last rotation then brings to the top. */
function shiftRightBy(changed: number, source: number, amount: number): Sequence {
  if (amount === SCRATCH) return op('XOR', changed, [source]);
  const by = source === amount ? SCRATCH : amount;
  const copy = by === amount ? [] : op('XOR', by, [amount]);
  const turned = [...copy, ...op('RLV', changed, [by]), ...op('RRV', source, [by])];
  return around(turned, op('SLLVX', changed, [source, by]));
}

export function narrow(line: InstructionLine, pool: Pool): Sequence {
  const { mnemonic, changed, sources, number = 0 } = line;
  const [source = SCRATCH, other = SCRATCH] = sources;
  if (changed === undefined) return [line];
  // With `$0` as their source, these have no effect.
  if (mnemonic === 'SRLX') return source === SCRATCH ? [] : shiftRight(changed, source, number & 31, pool);
  if (mnemonic === 'SRLVX') return source === SCRATCH ? [] : shiftRightBy(changed, source, other);
  if (takesAmount(mnemonic)) return [line.number === undefined ? line : { ...line, number: number & 31 }];
  if (isNarrow(number | 0)) return [line];
  if (mnemonic === 'ADDI') return add(changed, number | 0, pool);
  if (mnemonic === 'XORI') return xor(changed, number | 0, pool);
  if (mnemonic === 'ANDIX') return source === SCRATCH ? [] : and(changed, source, number | 0, pool);
  throw new Error(`${mnemonic} has no portable form`);
}
