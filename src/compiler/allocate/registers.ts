/** The registers and the stack frame as the code goes by. A free register or slot is always 0. */
import { REGISTER_COUNT, STACK_POINTER, type Mnemonic } from '../../../simulator/instructions.js';
import { ZERO, type Cell, type Pair } from '../generate/code.js';
import type { StaticData } from '../../model/tree.js';
import type { Lifetimes } from './lifetimes.js';
import { FIRST_FREE, type InstructionLine, type Line, type Placement } from './lines.js';
import { append } from './peephole.js';

/** A branch whose partner is still to come. */
export interface Awaited {
  readonly pair: Pair;
  /** The partner's position. */
  readonly partner: number;
  readonly placement: Placement;
  /** The value of `Registers.spillChanges` at the branch. */
  readonly spillChanges: number;
}

/** How many of the awaited branches have a say in where a cell goes. */
const BRANCHES_CONSULTED = 4;

/** A cell that is opened earlier than this is no argument that is just being computed. */
const OPS_BEFORE_CALL = 40;

export class Registers {
  readonly lines: Line[] = [];
  /** A cell gets a slot when it first needs one, and keeps it to its last mention. */
  readonly slots = new Map<Cell, number>();
  /** A bit for each register that has held a cell. */
  used = 0;
  position = 0;
  /** The open cells that are in no register. */
  readonly spilled = new Set<Cell>();
  /** Each cell that has entered or left `spilled`. A copy of the set at every branch would take quadratic time. */
  readonly #spillLog: Cell[] = [];
  /** The latest last. */
  readonly awaited: Awaited[] = [];
  #holders = new Array<Cell | undefined>(REGISTER_COUNT).fill(undefined);
  #biases = new Array<number>(REGISTER_COUNT).fill(0);
  readonly #lastData: (StaticData | undefined)[] = [];
  readonly #slotsTaken: boolean[] = [];
  #lowestFreeSlot = 0;
  /** Copies for placements, until the next change. */
  #sharedHolders: Placement['holders'] | undefined;
  #sharedBiases: Placement['biases'] | undefined;

  constructor(
    readonly lifetimes: Lifetimes,
    readonly optimise: boolean,
  ) {}

  get frameSize(): number {
    return this.#slotsTaken.length;
  }

  get spillChanges(): number {
    return this.#spillLog.length;
  }

  #toggleSpilled(cell: Cell): void {
    if (!this.spilled.delete(cell)) this.spilled.add(cell);
    this.#spillLog.push(cell);
  }

  /** The present state. Every check and point keeps one, so what has not changed since the last one is shared with it. */
  placement(): Placement {
    this.#sharedHolders ??= this.#holders.slice();
    this.#sharedBiases ??= this.#biases.slice();
    return { holders: this.#sharedHolders, biases: this.#sharedBiases };
  }

  /** Goes on from a branch's target, which no code falls into. */
  resume({ placement: { holders, biases }, spillChanges }: Awaited): void {
    const changed = new Set<Cell>();
    for (const cell of this.#spillLog.slice(spillChanges)) if (!changed.delete(cell)) changed.add(cell);
    for (const cell of changed) this.#toggleSpilled(cell);
    this.#holders = (this.#sharedHolders = holders).slice();
    this.#biases = (this.#sharedBiases = biases).slice();
  }

  emit(
    mnemonic: Mnemonic,
    changed: number | undefined,
    sources: number[],
    number?: number,
    data?: StaticData,
  ): void {
    const line: InstructionLine = { kind: 'instruction', mnemonic, changed, sources, number, data };
    append(this.lines, line, this.optimise);
  }

  bias(register: number): number {
    return this.#biases[register]!;
  }

  /** Changes what the register is taken to hold, with no instruction. */
  rebias(register: number, change: number, data?: StaticData): void {
    this.#set(register, this.#holders[register], (this.bias(register) + change) | 0);
    if (data) this.#lastData[register] = data;
  }

  /** Makes the register hold its value plus `bias`. */
  adjust(register: number, bias: number, data = this.#lastData[register]): void {
    const change = (bias - this.bias(register)) | 0;
    if (change === 0) return;
    const isAddress = data?.address === Math.abs(change) && (bias === 0 || bias === change);
    this.emit('ADDI', register, [], change, isAddress ? data : undefined);
    this.rebias(register, change);
    this.#lastData[register] = bias === 0 ? undefined : data;
  }

  #set(register: number, cell: Cell | undefined, bias: number): void {
    if (this.#holders[register] !== cell) this.#sharedHolders = undefined;
    if (this.#biases[register] !== bias) this.#sharedBiases = undefined;
    this.#holders[register] = cell;
    this.#biases[register] = bias;
    if (cell) this.used |= 1 << register;
  }

  #cheapestFree(cell: Cell): number | undefined {
    for (const { placement } of this.awaited.slice(-BRANCHES_CONSULTED).reverse()) {
      const expected = placement.holders.indexOf(cell);
      if (expected >= 0 && !this.#holders[expected]) return expected;
    }
    return this.lifetimes.cheapest(cell, this.#holders, this.position);
  }

  /** The register in which a call wants the cell, if what it holds is idle and must make way for that call anyway. */
  vacateFor(cell: Cell): number | undefined {
    const { lifetimes, position } = this;
    const { at = 0, register = 0 } = lifetimes.nextArgument(cell, position) ?? {};
    const holder = this.#holders[register];
    if (!holder || Math.min(lifetimes.nextUse(holder, position), lifetimes.nextClose(holder, position)) <= at)
      return undefined;
    if (lifetimes.depths[at] !== lifetimes.depths[position] || at - position > OPS_BEFORE_CALL)
      return undefined;
    this.spill(register);
    return register;
  }

  open(cell: Cell, register = this.#cheapestFree(cell)): number | undefined {
    if (register !== undefined) this.#set(register, cell, 0);
    else {
      this.#toggleSpilled(cell);
      if (!cell.isConstant) this.#slotOf(cell);
    }
    return register;
  }

  close(cell: Cell): void {
    const register = this.#holders.indexOf(cell);
    if (register >= 0) {
      this.adjust(register, 0);
      this.#set(register, undefined, 0);
    }
    if (this.spilled.has(cell)) this.#toggleSpilled(cell);
    const slot = this.slots.get(cell);
    if (slot === undefined || !this.lifetimes.isLastClose(cell, this.position)) return;
    this.#slotsTaken[slot] = false;
    this.#lowestFreeSlot = Math.min(this.#lowestFreeSlot, slot);
    while (this.#slotsTaken.at(-1) === false) this.#slotsTaken.pop();
  }

  #slotOf(cell: Cell): number {
    if (!this.slots.has(cell)) {
      while (this.#slotsTaken[this.#lowestFreeSlot]) this.#lowestFreeSlot++;
      this.#slotsTaken[this.#lowestFreeSlot] = true;
      this.slots.set(cell, this.#lowestFreeSlot);
    }
    return this.slots.get(cell)!;
  }

  #exchangeWithSlot(register: number, cell: Cell): void {
    this.adjust(register, 0);
    if (!cell.isConstant) {
      this.adjust(STACK_POINTER, -1 - this.#slotOf(cell));
      this.emit('EXCH', register, [STACK_POINTER]);
    }
    this.#toggleSpilled(cell);
    this.#set(register, this.#holders[register] ? undefined : cell, 0);
  }

  spill(register: number): void {
    this.#exchangeWithSlot(register, this.#holders[register]!);
  }

  /** Brings the cells into registers, all at once, and gives their registers. */
  load(cells: readonly Cell[]): number[] {
    return cells.map((cell) => {
      const held = cell === ZERO ? 0 : this.#holders.indexOf(cell);
      if (held >= 0) return held;
      const register = this.#cheapestFree(cell) ?? this.#evict(cells);
      this.#exchangeWithSlot(register, cell);
      return register;
    });
  }

  #evict(kept: readonly Cell[]): number {
    let [victim, furthest] = [FIRST_FREE, -1];
    this.#holders.forEach((cell, register) => {
      const next = cell && !kept.includes(cell) ? this.lifetimes.nextUse(cell, this.position) : -1;
      if (next > furthest) [victim, furthest] = [register, next];
    });
    this.spill(victim);
    return victim;
  }

  /** Exchanges which cells the two registers are taken to hold, which swaps the cells' values for nothing. */
  rename(a: number, b: number): void {
    const [first, second] = [this.#holders[a], this.#holders[b]];
    this.#set(a, second, this.bias(a));
    this.#set(b, first, this.bias(b));
  }

  /** Exchanges the contents of two registers, in two instructions if `to` is free. */
  move(from: number, to: number): void {
    const [cell, bias] = [this.#holders[from], this.bias(from)];
    if (this.#holders[to]) this.emit('XOR', from, [to]);
    this.emit('XOR', to, [from]);
    this.emit('XOR', from, [to]);
    this.#set(from, this.#holders[to], this.bias(to));
    this.#set(to, cell, bias);
  }

  /** Puts exactly these cells in these registers, and the other cells in their slots. */
  arrange(holders: Placement['holders']): void {
    if (
      holders === this.#sharedHolders ||
      holders.every((cell, register) => cell === this.#holders[register])
    )
      return;
    const slotOf = (cell: Cell) => (cell.isConstant ? 0 : this.#slotOf(cell));
    const leaving = this.#holders.filter(
      (cell): cell is Cell => cell !== undefined && !holders.includes(cell),
    );
    // The stack pointer goes straight down and then straight up.
    const outward = leaving.map((cell) => ({ cell, slot: slotOf(cell) })).sort((a, b) => a.slot - b.slot);
    for (const { cell } of outward) this.spill(this.#holders.indexOf(cell));
    holders.forEach((cell, register) => {
      const from = cell ? this.#holders.indexOf(cell) : -1;
      if (from >= 0 && from !== register) this.move(from, register);
    });
    const missing = holders.flatMap((cell, register) =>
      cell && !this.#holders[register] ? [{ cell, register }] : [],
    );
    missing.sort((a, b) => slotOf(b.cell) - slotOf(a.cell));
    for (const { cell, register } of missing) this.#exchangeWithSlot(register, cell);
  }

  conform({ holders, biases }: Placement): void {
    this.arrange(holders);
    for (let register = 0; register < REGISTER_COUNT; register++)
      if (biases[register] !== this.#biases[register]) this.adjust(register, biases[register]!);
  }
}
