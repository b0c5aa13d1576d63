/** The code so far, indexed for the question whether an earlier op could as well run now. Ops are known by position. */
import { mayAlias } from '../ir/aliasing.js';
import type { Cell, Op, OpOf, Pair, WordUse } from './code.js';

/** Nothing further back than this is in reach, which keeps the time linear. */
const MAX_DISTANCE = 400;

/** No cell is kept open where this many are open already, since that might force a spill. */
const MAX_OPEN = 26;

interface CellHistory {
  /** The ops that open, close or change the cell, and those that read it. */
  readonly changes: number[];
  readonly reads: number[];
  /** The last check or point that has come to depend on what the cell holds. */
  pinnedAt: number;
}

export function cellsOf(op: OpOf<'instruction' | 'call'>): Record<'changed' | 'read', readonly Cell[]> {
  if (op.kind === 'instruction')
    return { changed: op.changed ? [op.changed] : [], read: op.sources.map(({ cell }) => cell) };
  const { changesParameter } = op.procedure;
  return {
    changed: op.args.filter((_, at) => changesParameter[at]),
    read: op.args.filter((_, at) => !changesParameter[at]),
  };
}

export class History {
  /** A dropped op leaves a gap. */
  readonly code: (Op | undefined)[] = [];
  readonly #cells = new Map<Cell, CellHistory>();
  /** By position: how many cells are open, and how many pairs of branches have begun and not ended. */
  readonly #openCounts: number[] = [];
  readonly #depths: number[] = [];
  readonly #pending = new Map<Pair, number>();
  readonly #accesses: (WordUse & { readonly at: number })[] = [];
  readonly #marks: number[] = [];
  #lastPending = -1;
  #lastCall = -1;

  constructor(private open: number) {}

  #of(cell: Cell): CellHistory {
    let history = this.#cells.get(cell);
    if (!history) this.#cells.set(cell, (history = { changes: [], reads: [], pinnedAt: -1 }));
    return history;
  }

  #note(changed: readonly Cell[], read: readonly Cell[]): void {
    for (const cell of changed) this.#of(cell).changes.push(this.code.length);
    for (const cell of read) this.#of(cell).reads.push(this.code.length);
  }

  /** An op that is not kept still counts if it stands for a change to memory. */
  add(op: Op, isKept = true): void {
    const at = this.code.length;
    if (op.kind === 'instruction' && op.memory) this.#accesses.push({ ...op.memory, at });
    if (op.kind === 'open' || op.kind === 'close') this.open += op.kind === 'open' ? 1 : -1;
    if (isKept) this.#index(op, at);
    this.code.push(isKept ? op : undefined);
    this.#openCounts.push(this.open);
    this.#depths.push(this.#pending.size);
  }

  #index(op: Op, at: number): void {
    switch (op.kind) {
      case 'open':
      case 'close':
        return this.#note([op.cell], []);
      case 'instruction':
      case 'call': {
        const { changed, read } = cellsOf(op);
        // Any call but an arithmetic routine's may use memory, or show the caller's state to a debugger.
        if (op.kind === 'call' && (op.procedure.role !== 'runtime' || op.procedure.body.length > 0))
          this.#lastCall = at;
        return this.#note(changed, read);
      }
      case 'swap':
        return this.#note([op.left, op.right], []);
      case 'branch':
        if (!this.#pending.delete(op.pair)) this.#pending.set(op.pair, at);
        this.#lastPending = [...this.#pending.values()].at(-1) ?? -1;
        return this.#note([], op.test?.sources.map(({ cell }) => cell) ?? []);
      case 'check':
      case 'point':
        return void this.#marks.push(at);
      default:
        op satisfies never;
    }
  }

  /** Whether the op is near, and runs on just the paths that the next one will, with no call between. */
  isInReach(at: number): boolean {
    const isBalanced = at > this.#lastPending && this.#depths[at] === this.#pending.size;
    return isBalanced && at > this.#lastCall && this.code.length - at <= MAX_DISTANCE;
  }

  isChangedSince(cell: Cell, at: number): boolean {
    return (this.#of(cell).changes.at(-1) ?? -1) > at;
  }

  /** The cell's last few changes, oldest first, if all are in reach and nothing has used it since the first. */
  lastChanges(cell: Cell, count: number): number[] | undefined {
    const { changes, reads, pinnedAt } = this.#of(cell);
    while (reads.length > 0 && !this.code[reads.at(-1)!]) reads.pop();
    const positions = changes.slice(-count);
    const isUnused = positions.length === count && positions[0]! > Math.max(pinnedAt, reads.at(-1) ?? -1);
    return isUnused && positions.every((at) => this.isInReach(at)) ? positions : undefined;
  }

  dropLastChanges(cell: Cell, count: number): void {
    for (const at of this.#of(cell).changes.splice(-count)) this.code[at] = undefined;
  }

  hasRoom(from: number, to = this.code.length): boolean {
    for (let at = from; at < to; at++) if (this.#openCounts[at]! >= MAX_OPEN) return false;
    return true;
  }

  /** Counts one more cell as open between the positions. */
  keepOpen(from: number, to?: number): void {
    for (let at = from; at < (to ?? this.code.length); at++) this.#openCounts[at]!++;
    if (to === undefined) this.open++;
  }

  pin(cell: Cell, at: number): void {
    const history = this.#of(cell);
    history.pinnedAt = Math.max(history.pinnedAt, at);
  }

  marksSince(at: number): number[] {
    return this.#marks.slice(this.#marks.findLastIndex((mark) => mark < at) + 1);
  }

  /** The positions of the last few ops on memory, the latest first. */
  recentAccesses(count: number): number[] {
    return this.#accesses
      .slice(-count)
      .map(({ at }) => at)
      .reverse();
  }

  /** Whether the op at `since` could wait until now. A copy may wait past what only reads, and so puts back. */
  isUndisturbed({ word, use }: WordUse, since: number): boolean {
    for (let index = this.#accesses.length - 1; index >= 0; index--) {
      const other = this.#accesses[index]!;
      if (other.at <= since) break;
      const matters = other.use === 'store' || (use !== 'copy' && this.code[other.at]);
      if (matters && mayAlias(word, other.word)) return false;
    }
    return true;
  }
}
