import { instructionAt } from '../image.js';
import { halts, NO_REGISTER, type Instruction, type Kind } from '../instructions.js';
import type { Operation, Update } from '../operations.js';
import { reversed, turned } from '../place.js';
import type { Direction } from '../probe.js';
import { useTape, ZERO_SLOT, type State } from '../state.js';
import type { FaultCode } from '../stop.js';
import { checkMark, marks, type Code } from './code.js';
import type { Prober } from './prober.js';
import { events, reachEvent, wordEvent } from './profile.js';
import { fields, RECORD_WORDS } from './records.js';

/** V8 makes a jump table only of literal cases, which is what a `const enum` in the same file becomes. */
const enum Op {
  Undecoded,
  Nothing,
  Add,
  Subtract,
  Xor,
  RotateLeft,
  RotateRight,
  Negate,
  XorAnd,
  XorOr,
  XorNor,
  XorLess,
  XorLeft,
  XorRight,
  XorSignedRight,
  Branch,
  IfEqual,
  IfNotEqual,
  IfLess,
  IfNotGreater,
  IfGreater,
  IfNotLess,
  Exchange,
  ReversingBranch,
  SwapBranch,
  Other,
}

export const UPDATES: Record<Update, Op> = {
  '+': Op.Add,
  '-': Op.Subtract,
  '^': Op.Xor,
  rotl: Op.RotateLeft,
  rotr: Op.RotateRight,
};

export const XORS: Partial<Record<Operation, Op>> = {
  '&': Op.XorAnd,
  '|': Op.XorOr,
  nor: Op.XorNor,
  '<': Op.XorLess,
  '<<': Op.XorLeft,
  '>>': Op.XorRight,
  asr: Op.XorSignedRight,
};

export const BRANCHES: Partial<Record<Operation, Op>> = {
  '=': Op.IfEqual,
  '!=': Op.IfNotEqual,
  '<': Op.IfLess,
  '<=': Op.IfNotGreater,
  '>': Op.IfGreater,
  '>=': Op.IfNotLess,
};

export const OTHERS: Record<Exclude<Kind, 'update'> | 'nothing', Op> = {
  branch: Op.Branch,
  nothing: Op.Nothing,
  negate: Op.Negate,
  exchange: Op.Exchange,
  'reversing-branch': Op.ReversingBranch,
  'swap-branch': Op.SwapBranch,
  show: Op.Other,
  emit: Op.Other,
  read: Op.Other,
  start: Op.Other,
  finish: Op.Other,
};

function opcodeOf({ kind, update, operation }: Instruction): Op {
  if (kind === 'update') return operation ? XORS[operation]! : UPDATES[update];
  return kind === 'branch' && operation ? BRANCHES[operation]! : OTHERS[kind];
}

/** Fills in an address's record, with each slot as its offset in bytes. Gives false if there is data. */
export function decode(
  { image }: State,
  { records, profile }: Code,
  slots: Int32Array,
  address: number,
): boolean {
  const instruction = instructionAt(image, address);
  if (!instruction) return false;
  const { kind, changed, left, right, number, label } = instruction;
  const operands = (slotOf(changed) << 10) | (slotOf(left) << 18) | (slotOf(right) << 26);
  records.set(address, fields.instruction, opcodeOf(instruction) | operands);
  records.set(
    address,
    fields.number,
    kind === 'branch' || kind === 'reversing-branch' ? label - address : number,
  );
  if (kind === 'branch') profile.sample(address, slots);
  return true;
}

const slotOf = (register: number): number => (register === NO_REGISTER ? ZERO_SLOT : register);

/** Executes an instruction that uses memory or a tape, or may halt. If it cannot, it changes nothing and says why. */
export function executeOther(
  state: State,
  { profile }: Code,
  slots: Int32Array,
  pc: number,
  dir: Direction,
  time: Direction,
): Ending | undefined {
  const instruction = state.image.code[pc]!;
  const { kind, changed, right } = instruction;
  if (kind === 'exchange') {
    const address = slots[right]!;
    const given = slots[changed]!;
    const found = state.memory.exchange(address, given);
    if (typeof found === 'string') return found;
    slots[changed] = found;
    // What it leaves is what it would find in reverse.
    const words = (found === 0 ? 0 : wordEvent(dir)) | (given === 0 ? 0 : wordEvent(reversed(dir)));
    profile.note(pc, reachEvent(address) | words);
  } else if (kind === 'show' || kind === 'emit' || kind === 'read') {
    const register = kind === 'show' ? right : changed;
    const result = useTape(state, kind, slots[register]!, time);
    if (typeof result === 'string') return result;
    slots[register] = result;
  }
  // A halt is no cycle, so one that is being undone did nothing.
  return time > 0 && halts(instruction, dir) ? 'halted' : undefined;
}

const rotate = (word: number, amount: number): number => (word << amount) | (word >>> (32 - (amount & 31)));

export interface Stretch {
  readonly time: Direction;
  /** At least 1, and less than 2^31. */
  readonly cycles: number;
  /** Makes the checks of every state that is passed through. */
  readonly prober: Prober | undefined;
  readonly pausesAtEntries: boolean;
  readonly counts: Float64Array | undefined;
}

/** Unless it is `paused`, the checks of the last state have been made. */
export type Ending = 'paused' | 'halted' | 'violation' | FaultCode;

/** The reference engine, in JavaScript. It stops early where there may be a breakpoint, and at whatever stops time. */
export function interpret(
  state: State,
  code: Code,
  { time, cycles, prober, pausesAtEntries, counts }: Stretch,
): Ending {
  const { slots } = state;
  const { profile } = code;
  const { words, count } = code.records;
  let { pc, br, dir } = turned(state, time);
  if (pc >>> 0 >= count) return 'pc-out-of-range';
  // Going backward, the machine is at a breakpoint once it has undone the instruction there.
  const pauseBefore = (time > 0 ? marks.breakpoint : 0) | (pausesAtEntries ? marks.entry : 0);
  const pauseAfter = time > 0 ? 0 : marks.breakpoint;
  const isWatched = time < 0 || counts !== undefined;
  let attention = pauseBefore | (prober ? checkMark(dir) : 0);
  let ending: Ending = 'paused';
  let left = cycles | 0;

  running: for (;;) {
    const record = RECORD_WORDS * pc;
    const word = words[record + fields.instruction]!;
    const changed = (word >> 10) & 63;
    const a = slots[(word >> 18) & 63]!;
    const b = slots[word >>> 26]!;
    const number = words[record + fields.number]!;
    const wasLeaping = br !== 0;

    // An instruction has a right register or a number, and the other is 0.
    switch ((word & 255) as Op) {
      case Op.Undecoded:
        if (!decode(state, code, slots, pc)) {
          ending = 'executed-data';
          break running;
        }
        continue;
      case Op.Nothing:
        break;
      case Op.Add:
        slots[changed]! += Math.imul(b | number, dir);
        break;
      case Op.Subtract:
        slots[changed]! -= Math.imul(b, dir);
        break;
      case Op.Xor:
        slots[changed]! ^= b | number;
        break;
      case Op.RotateLeft:
        slots[changed] = rotate(slots[changed]!, Math.imul(b | number, dir));
        break;
      case Op.RotateRight:
        slots[changed] = rotate(slots[changed]!, Math.imul(b | number, -dir));
        break;
      case Op.Negate:
        slots[changed] = 0 - slots[changed]!;
        break;
      case Op.XorAnd:
        slots[changed]! ^= a & (b | number);
        break;
      case Op.XorOr:
        slots[changed]! ^= a | b | number;
        break;
      case Op.XorNor:
        slots[changed]! ^= ~(a | b);
        break;
      case Op.XorLess:
        slots[changed]! ^= +(a < (b | number));
        break;
      case Op.XorLeft:
        slots[changed]! ^= a << (b | number);
        break;
      case Op.XorRight:
        slots[changed]! ^= a >>> (b | number);
        break;
      case Op.XorSignedRight:
        slots[changed]! ^= a >> (b | number);
        break;
      case Op.Branch:
        br = (br + number) | 0;
        break;
      case Op.IfEqual:
        if (a === b) br = (br + number) | 0;
        break;
      case Op.IfNotEqual:
        if (a !== b) br = (br + number) | 0;
        break;
      case Op.IfLess:
        if (a < b) br = (br + number) | 0;
        break;
      case Op.IfNotGreater:
        if (a <= b) br = (br + number) | 0;
        break;
      case Op.IfGreater:
        if (a > b) br = (br + number) | 0;
        break;
      case Op.IfNotLess:
        if (a >= b) br = (br + number) | 0;
        break;
      case Op.ReversingBranch:
        br = (br + number) | 0;
        dir = reversed(dir);
        attention = pauseBefore | (prober ? checkMark(dir) : 0);
        break;
      case Op.SwapBranch: {
        if (br !== 0) profile.noteCall(pc, slots);
        const offset = Math.imul(br, dir);
        br = Math.imul(slots[changed]!, dir);
        slots[changed] = offset;
        break;
      }
      case Op.Exchange:
      case Op.Other: {
        const stop = executeOther(state, code, slots, pc, dir, time);
        if (stop) {
          ending = stop;
          break running;
        }
        break;
      }
    }

    const address = pc;
    if (br === 0) {
      pc = (pc + dir) | 0;
    } else {
      words[record + fields.flags]! |= wasLeaping
        ? events.strayed
        : (br ^ dir) < 0
          ? events.looped
          : events.skipped;
      pc = (pc + br) | 0;
    }
    left = (left - 1) | 0;
    if (isWatched) {
      if (counts !== undefined) counts[address]!++;
      if ((words[record + fields.flags]! & pauseAfter) !== 0) break;
    }
    if (left === 0 || pc >>> 0 >= count) break;
    const flags = words[RECORD_WORDS * pc + fields.flags]!;
    if ((flags & attention) === 0) continue;
    if ((flags & pauseBefore) !== 0) break;
    if (prober!.check({ pc, br, dir })) {
      ending = 'violation';
      break;
    }
  }

  state.cycle += time * (cycles - left);
  ({ pc: state.pc, br: state.br, dir: state.dir } = turned({ pc, br, dir }, time));
  return ending;
}
