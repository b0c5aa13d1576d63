/**
 * Chooses the state of the registers at the first branch of a pair, which its partner must then match. Any
 * choice is right. A good one leaves the least to do on the paths that run most.
 */
import { REGISTER_COUNT, STACK_POINTER } from '../../../simulator/instructions.js';
import type { Cell } from '../generate/code.js';
import { indexFrom, valuesOf, type Lifetimes, type Loop } from './lifetimes.js';
import { FIRST_FREE, type Placement } from './lines.js';
import type { Registers } from './registers.js';

const MAX_USES_SEARCHED = 12;
const MAX_SPILLED_SEARCHED = 200;

/**
 * The bias that the cell's next use from `start` wants it to have there. Uses that more than `depth` branches
 * may skip do not count.
 */
function wantedBias(
  lifetimes: Lifetimes,
  cell: Cell,
  start: number,
  end: number,
  depth = Infinity,
): number | undefined {
  const { code, depths } = lifetimes;
  const uses = lifetimes.usesOf(cell);
  const closes = lifetimes.nextClose(cell, start);
  const first = indexFrom(uses, start);
  let added = 0;
  for (const at of uses.slice(first, first + MAX_USES_SEARCHED)) {
    if (at > Math.min(end, closes)) break;
    const op = code[at]!;
    if (depths[at]! > depth + Number(op.kind === 'branch')) continue;
    if (op.kind === 'swap') return undefined;
    if (op.kind === 'instruction' && op.mnemonic === 'ADDI') added += op.number!;
    else if (op.kind !== 'instruction' || (op.mnemonic !== 'ADD' && op.mnemonic !== 'SUB'))
      return (valuesOf(op).find((value) => value.cell === cell)!.offset + added) | 0;
  }
  return closes <= end && depths[closes]! <= depth ? added | 0 : undefined;
}

/** The bias that is sure to be wanted next after a branch: by a use, or else by the branch that encloses it. */
function wantedAfter(registers: Registers, cell: Cell, position: number): number | undefined {
  const { lifetimes } = registers;
  const enclosing = registers.awaited.findLast(({ partner }) => partner > position);
  const end = enclosing?.partner ?? lifetimes.code.length;
  const wanted = wantedBias(lifetimes, cell, position + 1, end, lifetimes.depths[position + 1]);
  if (wanted !== undefined || !enclosing || lifetimes.nextUse(cell, position + 1) < end) return wanted;
  const { holders, biases } = enclosing.placement;
  return biases[holders.indexOf(cell)];
}

function forEachHeld(registers: Registers, visit: (cell: Cell, register: number) => void): void {
  registers.placement().holders.forEach((cell, register) => cell && visit(cell, register));
}

/** What the loop would spill in every round and does not use goes to the stack once, and what it uses comes back. */
export function prepareLoop(registers: Registers, { end, open, most }: Loop): void {
  const { lifetimes, position } = registers;
  const isUsed = (cell: Cell) => lifetimes.nextUse(cell, position) <= end;
  const returning =
    registers.spilled.size > MAX_SPILLED_SEARCHED ? [] : [...registers.spilled].filter(isUsed);
  let room = REGISTER_COUNT - FIRST_FREE - (most - open) - returning.length;
  forEachHeld(registers, () => room--);
  // A recursive call takes every register, so nothing is gained by leaving some for it.
  const isRecursive = lifetimes.isClobbered(REGISTER_COUNT - 1, position, end);
  for (let register = FIRST_FREE; register < REGISTER_COUNT && !isRecursive; register++)
    room -= Number(lifetimes.isClobbered(register, position, end));
  forEachHeld(registers, (cell, register) => {
    if (isUsed(cell) || (room >= 0 && !lifetimes.isClobbered(register, position, end))) return;
    registers.spill(register);
    room++;
  });
  room += returning.length;
  for (const cell of returning) {
    if (room-- > 0 && !isRecursive) registers.load([cell]);
  }
  const depth = lifetimes.depths[position]!;
  forEachHeld(registers, (cell, register) => {
    if (!isUsed(cell)) return;
    const wanted =
      wantedBias(lifetimes, cell, position + 1, end, depth) ?? wantedBias(lifetimes, cell, position + 1, end);
    if (wanted !== undefined) registers.adjust(register, wanted);
  });
}

/** A bias that is wanted both in the code that may be skipped and after it is best added before. */
export function prepareSkip(registers: Registers, end: number): void {
  const { lifetimes, position, awaited } = registers;
  if (valuesOf(lifetimes.code[end]!).length === 0 || awaited.some(({ partner }) => partner < end)) return;
  if (lifetimes.depths[end] !== lifetimes.depths[position]! + 1) return;
  forEachHeld(registers, (cell, register) => {
    if (lifetimes.nextUse(cell, position + 1) >= end) return;
    const wanted = wantedBias(lifetimes, cell, position + 1, end);
    if (wanted === undefined || wanted === registers.bias(register)) return;
    if (wanted === wantedAfter(registers, cell, end)) registers.adjust(register, wanted);
  });
}

/** At the end of one arm, undoes what it alone needed, so that the arm that starts from `other` need not do it too. */
export function prepareJoin(registers: Registers, end: number, other: Placement): void {
  const { lifetimes, position } = registers;
  const { holders: now } = registers.placement();
  const isKept = (register: number) => !lifetimes.isClobbered(register, position, end);
  const holders = other.holders.map((cell, register) =>
    cell && isKept(register) && (now.includes(cell) || registers.spilled.has(cell)) ? cell : undefined,
  );
  now.forEach((cell, register) => {
    if (!cell || holders.includes(cell)) return;
    const free = holders[register] ? holders.indexOf(undefined, FIRST_FREE) : register;
    if (free >= 0) holders[free] = cell;
  });
  registers.arrange(holders);
  if (isKept(REGISTER_COUNT - 1)) registers.adjust(STACK_POINTER, other.biases[STACK_POINTER]!);
  forEachHeld(registers, (cell, register) => {
    const isIdle = lifetimes.nextUse(cell, position + 1) >= end;
    const atOther = other.biases[other.holders.indexOf(cell)];
    if (isIdle && atOther === registers.bias(register)) return;
    const wanted = wantedAfter(registers, cell, end) ?? (isIdle ? atOther : undefined);
    if (wanted !== undefined) registers.adjust(register, wanted);
  });
}
