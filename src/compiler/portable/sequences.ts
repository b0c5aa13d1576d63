/** Short runs of instructions with narrow fields. */
import type { Mnemonic } from '../../../simulator/instructions.js';
import { fits, IMMEDIATE } from '../../pal/fields.js';
import type { InstructionLine } from '../allocate/lines.js';
import { inverseMnemonic } from '../generate/code.js';

export type Sequence = readonly InstructionLine[];

export const isNarrow = (value: number): boolean => fits(value, IMMEDIATE);

export function op(
  mnemonic: Mnemonic,
  changed: number,
  sources: readonly number[],
  number?: number,
): Sequence {
  const isIdle = number === 0 && ['ADDI', 'XORI', 'ANDIX', 'RL', 'RR'].includes(mnemonic);
  return isIdle ? [] : [{ kind: 'instruction', mnemonic, changed, sources, number }];
}

/** For sequences without `ADDI`. */
export const undone = (lines: Sequence): Sequence =>
  lines.map((line) => ({ ...line, mnemonic: inverseMnemonic(line.mnemonic) })).reverse();

export const around = (setup: Sequence, body: Sequence): Sequence => [...setup, ...body, ...undone(setup)];

export const shortest = (choices: readonly Sequence[]): Sequence =>
  choices.reduce((best, choice) => (choice.length < best.length ? choice : best));

export const rotatedLeft = (value: number, amount: number): number => (value << amount) | (value >>> -amount);

/** The value's low 15 bits, and above them copies of its bit 15. */
export const lowHalf = (value: number): number => (value << 16) >> 16;

/** A narrow number, and how far left it is rotated. */
type Piece = readonly [number: number, rotation: number];

function asOnePiece(value: number): Piece | undefined {
  for (let rotation = 0; rotation < 32; rotation++) {
    const number = rotatedLeft(value, 32 - rotation);
    if (isNarrow(number)) return [number, rotation];
  }
  return undefined;
}

/** Pieces that xor to the value. Two carry only 31 bits, since each repeats its sign, so some values need three. */
function piecesOf(value: number): Piece[] {
  const whole = asOnePiece(value);
  if (whole) return [whole];
  for (const low of [lowHalf(value), value & 0x7fff, value | -0x8000]) {
    const high = asOnePiece(value ^ low);
    if (high) return [high, [low, 0]];
  }
  return [
    [value >>> 30, 30],
    [(value >> 15) & 0x7fff, 15],
    [value & 0x7fff, 0],
  ];
}

/** Puts a value into a register that holds 0. */
export function load(register: number, value: number): Sequence {
  const pieces = piecesOf(value);
  return pieces.flatMap(([number, rotation], index) => [
    ...op('XORI', register, [], number),
    ...op('RL', register, [], rotation - (pieces[index + 1]?.[1] ?? 0)),
  ]);
}

/** Xors a value into a register, whatever it holds. */
export const xorInPlace = (register: number, value: number): Sequence => [
  ...op('RR', register, [], piecesOf(value)[0]![1]),
  ...load(register, value),
];
