import { instructionAt } from '../image.js';
import { NO_REGISTER, type Instruction, type Kind } from '../instructions.js';
import { PAGE_WORDS } from '../limits.js';
import type { Operation, Update } from '../operations.js';
import { CODE_MARK, frameOf } from '../pages.js';
import { reversed, turned } from '../place.js';
import type { Direction } from '../probe.js';
import { useTape, ZERO_SLOT, type State, type TapeKind } from '../state.js';
import type { FaultCode } from '../stop.js';
import { checkMark, marks, type Code } from './code.js';
import type { Prober } from './prober.js';
import { events, reachEvent, wordEvent } from './profile.js';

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
  Tape,
  Start,
  Finish,
}

const UPDATES: Record<Update, Op> = {
  '+': Op.Add,
  '-': Op.Subtract,
  '^': Op.Xor,
  rotl: Op.RotateLeft,
  rotr: Op.RotateRight,
};

const XORS: Partial<Record<Operation, Op>> = {
  '&': Op.XorAnd,
  '|': Op.XorOr,
  nor: Op.XorNor,
  '<': Op.XorLess,
  '<<': Op.XorLeft,
  '>>': Op.XorRight,
  asr: Op.XorSignedRight,
};

const BRANCHES: Partial<Record<Operation, Op>> = {
  '=': Op.IfEqual,
  '!=': Op.IfNotEqual,
  '<': Op.IfLess,
  '<=': Op.IfNotGreater,
  '>': Op.IfGreater,
  '>=': Op.IfNotLess,
};

const OTHERS: Record<Exclude<Kind, 'update' | 'branch'> | 'nothing', Op> = {
  nothing: Op.Nothing,
  negate: Op.Negate,
  exchange: Op.Exchange,
  'reversing-branch': Op.ReversingBranch,
  'swap-branch': Op.SwapBranch,
  show: Op.Tape,
  emit: Op.Tape,
  read: Op.Tape,
  start: Op.Start,
  finish: Op.Finish,
};

function opcodeOf({ kind, update, operation }: Instruction): Op {
  if (kind === 'update') return operation ? XORS[operation]! : UPDATES[update];
  if (kind === 'branch') return operation ? BRANCHES[operation]! : Op.Branch;
  return OTHERS[kind];
}

/** Packs the opcode and the changed, left and right slots into six bits each. Gives false if there is data. */
function decode({ image, registers }: State, code: Code, address: number): boolean {
  const instruction = instructionAt(image, address);
  if (!instruction) return false;
  const { kind, changed, left, right, number, label } = instruction;
  const slot = (register: number): number => (register === NO_REGISTER ? ZERO_SLOT : register);
  const first = kind === 'show' ? right : changed;
  code.words[address]! |=
    opcodeOf(instruction) | (slot(first) << 6) | (slot(left) << 12) | (slot(right) << 18);
  code.numbers[address] = kind === 'branch' || kind === 'reversing-branch' ? label - address : number;
  if (kind === 'branch') code.profile.sample(address, registers);
  return true;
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

/** The reference engine. It stops early where there may be a breakpoint, and at whatever stops time. */
export function interpret(
  state: State,
  code: Code,
  { time, cycles, prober, pausesAtEntries, counts }: Stretch,
): Ending {
  const { slots, memory } = state;
  const { words, numbers, profile } = code;
  const seen = profile.events;
  let { pc, br, dir } = turned(state, time);
  if (pc >>> 0 >= words.length) return 'pc-out-of-range';
  // Going backward, the machine is at a breakpoint once it has undone the instruction there.
  const pauseBefore = (time > 0 ? marks.breakpoint : 0) | (pausesAtEntries ? marks.entry : 0);
  const pauseAfter = time > 0 ? 0 : marks.breakpoint;
  const isWatched = time < 0 || counts !== undefined;
  let attention = pauseBefore | (prober ? checkMark(dir) : 0);
  let word = words[pc]!;
  let wasLeaping = br !== 0;
  let ending: Ending = 'paused';
  let left = cycles | 0;

  running: for (;;) {
    const changed = (word >> 6) & 63;
    const a = slots[(word >> 12) & 63]!;
    const b = slots[(word >> 18) & 63]!;
    const number = numbers[pc]!;

    // An instruction has a right register or a number, and the other is 0.
    switch ((word & 63) as Op) {
      case Op.Undecoded:
        if (!decode(state, code, pc)) {
          ending = 'executed-data';
          break running;
        }
        word = words[pc]!;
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
      case Op.Exchange: {
        const given = slots[changed]!;
        const frame = frameOf(memory.tables, b);
        const index = frame + (b & (PAGE_WORDS - 1));
        let found = memory.words[index]!;
        if (frame !== 0 && found !== CODE_MARK) {
          memory.words[index] = given;
        } else {
          found = memory.read(b);
          const fault = memory.write(b, given);
          if (fault) {
            ending = fault;
            break running;
          }
        }
        slots[changed] = found;
        // What it leaves is what it would find in reverse.
        seen[pc]! |=
          reachEvent(b) | (found === 0 ? 0 : wordEvent(dir)) | (given === 0 ? 0 : wordEvent(reversed(dir)));
        break;
      }
      case Op.ReversingBranch:
        br = (br + number) | 0;
        dir = reversed(dir);
        attention = pauseBefore | (prober ? checkMark(dir) : 0);
        break;
      case Op.SwapBranch: {
        if (br !== 0) profile.noteCall(pc, state.registers);
        const offset = Math.imul(br, dir);
        br = Math.imul(slots[changed]!, dir);
        slots[changed] = offset;
        break;
      }
      case Op.Tape: {
        const result = useTape(state, state.image.code[pc]!.kind as TapeKind, slots[changed]!, time);
        if (typeof result === 'string') {
          ending = result;
          break running;
        }
        slots[changed] = result;
        break;
      }
      // A halt is no cycle, so whatever is being undone here did nothing.
      case Op.Start:
        if (time > 0 && dir < 0) {
          ending = 'halted';
          break running;
        }
        break;
      case Op.Finish:
        if (time > 0 && dir > 0) {
          ending = 'halted';
          break running;
        }
        break;
    }

    const address = pc;
    if (br === 0) {
      pc = (pc + dir) | 0;
      wasLeaping = false;
    } else {
      seen[pc]! |= wasLeaping ? events.strayed : (br ^ dir) < 0 ? events.looped : events.skipped;
      pc = (pc + br) | 0;
      wasLeaping = true;
    }
    left = (left - 1) | 0;
    if (isWatched) {
      if (counts !== undefined) counts[address]!++;
      if ((word & pauseAfter) !== 0) break;
    }
    if (left === 0 || pc >>> 0 >= words.length) break;
    word = words[pc]!;
    if ((word & attention) === 0) continue;
    if ((word & pauseBefore) !== 0) break;
    if (prober!.check(pc, br, dir)) {
      ending = 'violation';
      break;
    }
  }

  state.cycle += time * (cycles - left);
  ({ pc: state.pc, br: state.br, dir: state.dir } = turned({ pc, br, dir }, time));
  return ending;
}
