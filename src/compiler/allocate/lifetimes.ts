/** What the allocator needs to know about the code still to come. */
import { REGISTER_COUNT } from '../../../simulator/instructions.js';
import type { Cell, Op, Pair, Value } from '../generate/code.js';
import type { Procedure } from '../ir/types.js';
import { FIRST_FREE, type Placement, type Signature } from './lines.js';

interface Lifetime {
  /** Positions, in order. */
  readonly uses: number[];
  readonly closes: number[];
  readonly calls: number[];
  lastOpen: number;
}

export interface Loop {
  readonly start: number;
  end: number;
  /** How many cells are open at its start, and the most that are at once within it. */
  readonly open: number;
  most: number;
}

/** The values that the op needs in registers. */
export function valuesOf(op: Op): readonly Value[] {
  switch (op.kind) {
    case 'instruction':
      return op.changed ? [...op.sources, { cell: op.changed, offset: 0 }] : op.sources;
    case 'branch':
      return op.test?.sources ?? [];
    case 'swap':
      return [op.left, op.right].map((cell) => ({ cell, offset: 0 }));
    case 'call':
      return op.args.map((cell, index) => ({ cell, offset: op.offsets?.[index] ?? 0 }));
    case 'open':
    case 'close':
    case 'check':
    case 'point':
      return [];
  }
}

/** The index of the first position that is not before `position`. */
export function indexFrom(positions: readonly number[], position: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle]! < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

const nextFrom = (positions: readonly number[], position: number): number =>
  positions[indexFrom(positions, position)] ?? Infinity;

/** Only a cell's first few calls are weighed, which keeps the time linear. */
const MAX_CALLS_WEIGHED = 8;

export class Lifetimes {
  readonly #cells = new Map<Cell, Lifetime>();
  /** For each position, what the calls before it cost a cell in each register. */
  readonly #costsBefore: Float64Array[] = [];
  /** By the position of the first branch of a pair, that of the second. */
  readonly partners = new Map<number, number>();
  /** By the position of each branch that enters one: its first, or an earlier one that jumps over that. */
  readonly loops = new Map<number, Loop>();
  /** For each position, how many forward branches may skip it. */
  readonly depths: Int32Array;

  constructor(
    readonly code: readonly Op[],
    readonly signatureOf: (procedure: Procedure) => Signature,
  ) {
    this.depths = new Int32Array(code.length + 1);
    const pending = new Map<Pair, number>();
    const loops: Loop[] = [];
    let costs = new Float64Array(REGISTER_COUNT);
    let [open, depth] = [0, 0];
    code.forEach((op, at) => {
      this.#costsBefore.push(costs);
      this.depths[at] = depth;
      for (const { cell } of valuesOf(op)) this.#of(cell).uses.push(at);
      if (op.kind === 'open') {
        open++;
        this.#of(op.cell).lastOpen = at;
        for (const loop of loops) loop.most = Math.max(loop.most, open);
      } else if (op.kind === 'close') {
        open--;
        this.#of(op.cell).closes.push(at);
      } else if (op.kind === 'call') {
        const { clobbers } = signatureOf(op.procedure);
        costs = costs.map((cost, register) => cost + ((clobbers >>> register) & 1) * op.weight);
        for (const cell of op.args) this.#of(cell).calls.push(at);
      } else if (op.kind === 'branch') {
        const first = pending.get(op.pair);
        if (first === undefined) pending.set(op.pair, at);
        else this.partners.set(first, at);
        if (first !== undefined) pending.delete(op.pair);
        if (!op.pair.isLoop) {
          depth += first === undefined ? 1 : -1;
          const entered = loops.at(-1);
          if (entered && first !== undefined && first < entered.start) this.loops.set(first, entered);
        } else if (first === undefined) {
          loops.push({ start: at, end: at, open, most: open });
          this.loops.set(at, loops.at(-1)!);
        } else loops.splice(loops.lastIndexOf(this.loops.get(first)!), 1)[0]!.end = at;
      }
    });
    this.#costsBefore.push(costs);
  }

  #of(cell: Cell): Lifetime {
    let lifetime = this.#cells.get(cell);
    if (!lifetime) this.#cells.set(cell, (lifetime = { uses: [], closes: [], calls: [], lastOpen: 0 }));
    return lifetime;
  }

  usesOf(cell: Cell): readonly number[] {
    return this.#of(cell).uses;
  }

  nextUse(cell: Cell, position: number): number {
    return nextFrom(this.#of(cell).uses, position);
  }

  /** A cell that is never closed lasts to the end. */
  nextClose(cell: Cell, position: number): number {
    return Math.min(nextFrom(this.#of(cell).closes, position), this.code.length);
  }

  /** Whether the cell is never open again. */
  isLastClose(cell: Cell, position: number): boolean {
    const { closes, lastOpen } = this.#of(cell);
    return closes.at(-1) === position && lastOpen < position;
  }

  /** Whether a call between the two positions needs the register. */
  isClobbered(register: number, from: number, to: number): boolean {
    return this.#costsBefore[to]![register]! > this.#costsBefore[from]![register]!;
  }

  /** Where the next call wants the cell, if it takes it as an argument before it closes. */
  nextArgument(cell: Cell, position: number): { at: number; register: number } | undefined {
    const at = nextFrom(this.#of(cell).calls, position);
    const call = at < this.nextClose(cell, position) ? this.code[at] : undefined;
    if (call?.kind !== 'call') return undefined;
    return { at, register: this.signatureOf(call.procedure).parameters[call.args.indexOf(cell)]! };
  }

  /** The free register in which the cell would need the least moving and saving around calls. */
  cheapest(cell: Cell, holders: Placement['holders'], position: number): number | undefined {
    const end = this.nextClose(cell, position);
    const [before, after] = [this.#costsBefore[position]!, this.#costsBefore[end]!];
    if (before === after) {
      const lowest = holders.indexOf(undefined, FIRST_FREE);
      return lowest < 0 ? undefined : lowest;
    }
    const costs = after.map((cost, register) => cost - before[register]!);
    const { calls } = this.#of(cell);
    const first = indexFrom(calls, position);
    for (const at of calls.slice(first, first + MAX_CALLS_WEIGHED)) {
      const call = this.code[at]!;
      if (at > end || call.kind !== 'call') break;
      const { clobbers, parameters } = this.signatureOf(call.procedure);
      // An argument has to move from any register but the right one, clobbered or not.
      for (let register = FIRST_FREE; register < REGISTER_COUNT; register++)
        costs[register]! -= ((clobbers >>> register) & 1) * call.weight;
      costs[parameters[call.args.indexOf(cell)]!]! -= call.weight;
    }
    let best: number | undefined;
    for (let register = FIRST_FREE; register < REGISTER_COUNT; register++) {
      if (!holders[register] && (best === undefined || costs[register]! < costs[best]!)) best = register;
    }
    return best;
  }
}
