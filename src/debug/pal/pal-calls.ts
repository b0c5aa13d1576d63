/** The call stack of a PAL program, and steps over and out of its calls. */
import { instructionAt } from '../../../simulator/image.js';
import { STACK_POINTER } from '../../../simulator/instructions.js';
import type { Machine } from '../../../simulator/machine.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import type { DebugTask } from '../data/halt.js';
import {
  branchTarget,
  isCall,
  isComputedCall,
  returnRegisterAt,
  routineEntries,
} from '../program/instruction-facts.js';
import { ALWAYS, equals, register } from '../program/probes.js';
import type { DirectedMover } from '../program/program-map.js';
import { type FrameLayout, PalRoutines } from './pal-routines.js';

/** The `SWAPBR` and the calling branch lie between a routine's body and its caller. */
const CYCLES_OF_RETURN = 2;

/** A stack that is deeper has been spoilt. */
const MOST_FRAMES = 1 << 24;

const FRAMES_PER_CHECKPOINT = 256;

interface PalActivation {
  /** For an outer one, its call. */
  readonly address: number;
  readonly dir: Direction;
  /** Whether `dir` is the opposite of its routine's for a moment. */
  readonly isTurned: boolean;
  readonly stackPointer: number;
  /** Undefined outside any routine. */
  readonly layout: FrameLayout | undefined;
  /** Set while the branch of its call is landing, before the link is in a register. */
  readonly call?: number;
}

export interface PalStack {
  readonly depth: number;
  frame(index: number): { name: string; address: number; reversed: boolean } | undefined;
}

/** By how much the instruction about to run deepens the call stack. */
function depthChange({ image, pc, br, registers }: Machine): number {
  const index = returnRegisterAt(image, pc);
  if (index === undefined) return 0;
  return Number(br !== 0) - Number(registers[index] !== 0);
}

export class PalCalls {
  readonly #routines: PalRoutines;
  readonly #entries: readonly Probe[];
  readonly #labels: ReadonlyMap<number, string>;

  constructor(private readonly machine: Machine) {
    const { image } = machine;
    this.#routines = new PalRoutines(image);
    this.#entries = [...routineEntries(image)].map((address) => ({ address, test: ALWAYS }));
    this.#labels = new Map([...image.labels].map(([name, address]) => [address, name]));
  }

  /** It ends at a routine that does not keep the convention. */
  stack(): PalStack {
    const checkpoints = [this.#innermost()];
    let depth: number | undefined;
    const walk = (index: number): PalActivation | undefined => {
      const first = Math.min(checkpoints.length - 1, Math.floor(index / FRAMES_PER_CHECKPOINT));
      let activation = checkpoints[first];
      for (let at = first * FRAMES_PER_CHECKPOINT + 1; activation && at <= index; at++) {
        activation = at < MOST_FRAMES ? this.#callerOf(activation) : undefined;
        if (!activation) depth = at;
        else if (at % FRAMES_PER_CHECKPOINT === 0) checkpoints[at / FRAMES_PER_CHECKPOINT] = activation;
      }
      return activation;
    };
    return {
      get depth() {
        return depth ?? (walk(Infinity), depth!);
      },
      frame: (index) => {
        const activation = walk(index);
        if (!activation) return undefined;
        const { address, dir, layout, isTurned } = activation;
        const entry = layout?.entry ?? this.machine.image.start;
        return {
          name: this.#labels.get(entry) ?? (layout ? `*${entry}` : '(start)'),
          address,
          reversed: dir < 0 !== isTurned,
        };
      },
    };
  }

  #innermost(): PalActivation {
    const { image, pc, br, dir, registers } = this.machine;
    const here = { address: pc, dir, stackPointer: registers[STACK_POINTER]!, isTurned: false };
    if (br !== 0 && returnRegisterAt(image, pc) !== undefined)
      return { ...here, layout: { entry: pc, offset: 0, links: [] }, call: pc - br };
    // A branch that is landing counts as passed. If it is an `RBRA`, `DIR` has yet to turn.
    const turns = br !== 0 && instructionAt(image, pc)?.kind === 'reversing-branch';
    const onward = (turns ? -dir : dir) as Direction;
    const next = onward > 0 === (br === 0) ? pc : pc + 1;
    const layout =
      this.#routines.layoutBefore(next) ??
      (br === 0 ? undefined : (this.#routines.layoutBefore(pc + 1) ?? this.#routines.layoutBefore(pc)));
    return { ...here, dir: onward, layout, isTurned: this.#routines.isTurnedBefore(next) };
  }

  /** An address counts only if it holds a call of this very routine. */
  #callerOf({ layout, dir, isTurned, stackPointer, call }: PalActivation): PalActivation | undefined {
    if (!layout) return undefined;
    const { machine } = this;
    const onEntry = stackPointer - layout.offset;
    const candidates = layout.links.map((link) => {
      const held =
        'register' in link ? machine.registers[link.register]! : machine.readMemory(onEntry + link.slot);
      return layout.entry + link.sign * held;
    });
    const address = [call, ...candidates].find(
      (at) =>
        at !== undefined &&
        (branchTarget(machine.image, at) === layout.entry || isComputedCall(machine.image, at)),
    );
    if (address === undefined || Number.isNaN(onEntry)) return undefined;
    const outer = this.#routines.layoutBefore(address);
    // A routine that calls itself must keep its link on the stack.
    if (outer?.entry === layout.entry && outer.offset === 0 && call === undefined && layout.offset === 0)
      return undefined;
    const turns = (instructionAt(machine.image, address)!.kind === 'reversing-branch') !== isTurned;
    return {
      address,
      dir: (turns ? -dir : dir) as Direction,
      stackPointer: onEntry,
      layout: outer,
      isTurned: this.#routines.isTurnedBefore(address),
    };
  }

  /** Goes to the far side of a call that is made with this stack pointer. */
  #cross(
    mover: DirectedMover,
    { address, dir, stackPointer }: Pick<PalActivation, 'address' | 'dir' | 'stackPointer'>,
  ): DebugTask {
    const test = equals(register(STACK_POINTER), stackPointer);
    return mover.moveTo({ probes: [{ address: mover.direction > 0 ? address + dir : address, dir, test }] });
  }

  *over(mover: DirectedMover): DebugTask {
    const { image, pc, br, dir, registers } = this.machine;
    const isForward = mover.direction === 1;
    const address = isForward ? pc : pc - dir;
    if (br !== 0 || !isCall(image, address)) return yield* mover.moveTo({ cycles: 1 });
    const distance = registers[image.code[address]!.changed] ?? 0;
    const callees = isComputedCall(image, address)
      ? [address + distance, address - distance]
      : [branchTarget(image, address)!];
    if (callees.some((entry) => this.#routines.keepsConvention(entry)))
      return yield* this.#cross(mover, { address, dir, stackPointer: registers[STACK_POINTER]! });
    const halt = yield* mover.moveTo({ cycles: isForward ? 1 : CYCLES_OF_RETURN });
    const isInside = halt.reason === 'arrived' && depthChange(this.machine) === mover.direction;
    return isInside ? yield* this.#countOut(mover) : halt;
  }

  out(mover: DirectedMover): DebugTask {
    const inner = this.#innermost();
    if (!inner.layout) return mover.moveTo({});
    const caller = this.#routines.keepsConvention(inner.layout.entry) ? this.#callerOf(inner) : undefined;
    return caller ? this.#cross(mover, caller) : this.#countOut(mover);
  }

  /** Without the convention, every call and return on the way has to be counted. */
  *#countOut(mover: DirectedMover): DebugTask {
    const { machine } = this;
    // At a routine's own `SWAPBR`, on the way out, the end is already at hand.
    for (let depth = depthChange(machine) === -mover.direction ? 0 : 1; depth > 0; yield 'slice') {
      const halt = yield* mover.moveTo({ probes: this.#entries });
      if (halt.reason !== 'arrived') return halt;
      depth += depthChange(machine) * mover.direction;
    }
    return yield* mover.moveTo({ cycles: mover.direction === 1 ? CYCLES_OF_RETURN : 1 });
  }
}
