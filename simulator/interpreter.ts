import { NO_REGISTER } from './instructions.js';
import { foundMark, marks, mutedMark, quietMark } from './marks.js';
import { CODE_MARK, isNear } from './memory.js';
import { operations } from './operations.js';
import type { Direction } from './probe.js';
import { useTape, type State } from './state.js';
import type { FaultCode } from './stop.js';

const { rotl } = operations;

/** The address of the instruction that time comes to next. */
export function nextAddress({ pc, br, dir }: Pick<State, 'pc' | 'br' | 'dir'>, time: Direction): number {
  return time > 0 ? pc : (pc - (br || dir)) | 0;
}

export interface Observer {
  /** The `marks` of each address. */
  readonly addressMarks: Uint16Array;
  /** The interpreter pauses on arriving at an address that has one of these marks. */
  readonly pauseMarks: number;
  /** Whether to pause after the leaps that the translator wants to hear of. */
  readonly profiling: boolean;
  readonly counts: Float64Array | undefined;
}

/**
 * The reference engine. It runs up to `cycles` cycles in the direction `time`, and stops early at a
 * pause, at a halt, or at a fault, which it returns.
 *
 * Going backward it steps `PC` back first, then executes that instruction's inverse.
 */
export function interpret(
  state: State,
  time: Direction,
  cycles: number,
  { addressMarks, pauseMarks, profiling, counts }: Observer,
): FaultCode | undefined {
  const { registers, memory } = state;
  const { code, size } = state.image;
  let { pc, br } = state;
  let dir: number = state.dir;
  let fault: FaultCode | undefined;
  let done = 0;

  running: while (done < cycles) {
    const address = time > 0 ? pc : (pc - (br || dir)) | 0;
    const inRange = address >= 0 && address < size;
    const instruction = inRange ? code[address] : undefined;
    if (instruction === undefined) {
      fault = inRange ? 'executed-data' : 'pc-out-of-range';
      break;
    }
    const { changed, compute } = instruction;
    let operand = instruction.right === NO_REGISTER ? instruction.number : registers[instruction.right]!;
    if (compute !== undefined) operand = compute(registers[instruction.left]!, operand);

    switch (instruction.kind) {
      case 'update': {
        const { update } = instruction;
        const value = registers[changed]!;
        const amount = dir === time ? operand : (0 - operand) | 0;
        if (update === '^') registers[changed] = value ^ operand;
        else if (update === '+') registers[changed] = value + amount;
        else if (update === '-') registers[changed] = value - amount;
        else registers[changed] = rotl(value, update === 'rotl' ? amount : (0 - amount) | 0);
        break;
      }
      case 'branch':
        if (compute === undefined || operand !== 0) {
          br = (br + Math.imul(instruction.label - address, time)) | 0;
        } else {
          addressMarks[address]! |= marks.passed;
        }
        break;
      case 'exchange': {
        const { window } = memory;
        const index = operand + memory.below;
        let word = index >= 0 && index < window.length ? window[index]! : CODE_MARK;
        if (word !== CODE_MARK) {
          window[index] = registers[changed]!;
        } else {
          word = memory.read(operand);
          fault = memory.write(operand, registers[changed]!);
          if (fault) break running;
          if (!isNear(operand)) addressMarks[address]! |= marks.far;
        }
        registers[changed] = word;
        addressMarks[address]! |= foundMark(dir * time, word);
        break;
      }
      case 'negate':
        registers[changed] = 0 - registers[changed]!;
        break;
      case 'swap-branch': {
        const offset = Math.imul(br, dir);
        br = Math.imul(registers[changed]!, dir);
        registers[changed] = offset;
        break;
      }
      case 'reversing-branch':
        br = (br + Math.imul(instruction.label - address, time)) | 0;
        dir = -dir;
        break;
      case 'show':
      case 'emit':
      case 'read': {
        const register = changed === NO_REGISTER ? instruction.right : changed;
        const result = useTape(state, instruction.kind, registers[register]!, time);
        if (typeof result === 'string') {
          fault = result;
          break running;
        }
        registers[register] = result;
        break;
      }
      // A halt is no cycle, so whatever is being undone here did nothing.
      case 'start':
        if (time > 0 && dir < 0) break running;
        break;
      case 'finish':
        if (time > 0 && dir > 0) break running;
        break;
      case 'nothing':
    }

    if (counts !== undefined) counts[address]!++;
    done++;
    pc = time > 0 ? (address + (br || dir)) | 0 : address;
    if (pc >= 0 && pc < size && (addressMarks[pc]! & pauseMarks) !== 0) break;
    if (br === 0) continue;
    const unheard = quietMark(dir * time) | mutedMark(dir * time);
    if ((addressMarks[address]! & unheard) === 0 && profiling) break;
  }

  state.cycle += time * done;
  state.pc = pc;
  state.br = br;
  state.dir = dir as Direction;
  return fault;
}
