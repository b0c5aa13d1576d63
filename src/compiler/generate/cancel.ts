/**
 * Cancels an uncompute against a later recompute, so that an address, a word or a flag stays in its cell from
 * one use to the next. An op is dropped with its inverse if both run on the same paths, nothing between them
 * changes what they read or uses what they change, and no check between them would see a difference.
 */
import { mayAlias } from '../ir/aliasing.js';
import { mapParts } from '../ir/fold.js';
import { footprintOfStep } from '../ir/footprint.js';
import { mapTerms } from '../ir/steps.js';
import { localTerm, same } from '../ir/terms.js';
import type { Load, Term } from '../ir/types.js';
import { apply, around, instruction, inverseMnemonic, open, valueIn, ZERO } from './code.js';
import type { Cell, Displacement, Op, OpOf, Pair, Value, WordUse } from './code.js';

/** An inverse further back than this is not looked for, which keeps the time linear. */
const MAX_DISTANCE = 400;

/** No cell is kept open where this many are open already, since that might force a spill. */
const MAX_OPEN = 26;

type Action = OpOf<'instruction' | 'call'>;

const sameValues = (a: readonly Value[], b: readonly Value[]): boolean =>
  a.length === b.length &&
  a.every(({ cell, offset }, at) => cell === b[at]!.cell && offset === b[at]!.offset);

const argumentsOf = ({ args, offsets }: OpOf<'call'>): Value[] =>
  args.map((cell, at) => ({ cell, offset: offsets?.[at] ?? 0 }));

function undoes(earlier: Op, op: Action): boolean {
  if (op.kind === 'call') {
    const isOpposite = earlier.kind === 'call' && earlier.reversed !== op.reversed;
    return (
      isOpposite && earlier.procedure === op.procedure && sameValues(argumentsOf(earlier), argumentsOf(op))
    );
  }
  return (
    earlier.kind === 'instruction' &&
    earlier.mnemonic === inverseMnemonic(op.mnemonic) &&
    earlier.number === (op.mnemonic === 'ADDI' ? -op.number! | 0 : op.number) &&
    (earlier.memory === undefined) === (op.memory === undefined) &&
    sameValues(earlier.sources, op.sources)
  );
}

function cellsOf(op: Action): { changed: readonly Cell[]; read: readonly Cell[] } {
  if (op.kind === 'instruction')
    return { changed: op.changed ? [op.changed] : [], read: op.sources.map(({ cell }) => cell) };
  const { changesParameter } = op.procedure;
  return {
    changed: op.args.filter((_, at) => changesParameter[at]),
    read: op.args.filter((_, at) => !changesParameter[at]),
  };
}

/** What a check or point must allow for when an op that came before it no longer does. */
function displacementBy(op: Op): Displacement | undefined {
  if (op.kind !== 'instruction' || op.memory) return undefined;
  const cell = op.changed!;
  if (op.mnemonic === 'ADDI') return { cell, operator: '+', by: { cell: ZERO, offset: op.number! } };
  if (op.mnemonic !== 'ADD' && op.mnemonic !== 'SUB') return undefined;
  return { cell, operator: op.mnemonic === 'ADD' ? '+' : '-', by: op.sources[0]! };
}

interface History {
  /** The positions of the ops that open, close or change the cell, and of those that read it. */
  readonly changes: number[];
  readonly reads: number[];
  /** The last check or point that has come to depend on what the cell holds. */
  pinnedAt: number;
}

class Canceller {
  readonly #code: (Op | undefined)[] = [];
  readonly #histories = new Map<Cell, History>();
  /** By position: how many cells are open, and how many pairs of branches have begun and not ended. */
  readonly #openCounts: number[] = [];
  readonly #depths: number[] = [];
  readonly #pending = new Map<Pair, number>();
  readonly #accesses: (WordUse & { readonly at: number })[] = [];
  readonly #marks: number[] = [];
  /** By the position of a check: the words that it must find in cells. */
  readonly #taken = new Map<number, { word: Load; cell: Cell }[]>();
  readonly #checkAccesses = new Map<Op, ReturnType<typeof footprintOfStep>['accesses']>();
  #open: number;
  /** Nothing before this position runs on just the same paths as the present one. */
  #lastBranch = -1;
  #lastCall = -1;

  constructor(parameters: number) {
    this.#open = parameters;
  }

  #history(cell: Cell): History {
    let history = this.#histories.get(cell);
    if (!history) this.#histories.set(cell, (history = { changes: [], reads: [], pinnedAt: -1 }));
    return history;
  }

  #latest(positions: number[]): number {
    while (positions.length > 0 && !this.#code[positions.at(-1)!]) positions.pop();
    return positions.at(-1) ?? -1;
  }

  #isInReach(at: number): boolean {
    const isBalanced = at > this.#lastBranch && this.#depths[at] === this.#pending.size;
    return isBalanced && at > this.#lastCall && this.#code.length - at <= MAX_DISTANCE;
  }

  /** The position of the cell's last change, and those of a `close` and an `open` that follow it. */
  #lastChange(cell: Cell): [at: number, ...gap: number[]] | undefined {
    const { changes, reads, pinnedAt } = this.#history(cell);
    const isReopened = this.#code[this.#latest(changes)]?.kind === 'open';
    const positions = changes.slice(isReopened ? -3 : -1);
    const [at = -1, closed, opened] = positions;
    if (at < Math.max(pinnedAt, this.#latest(reads)) || !positions.every((each) => this.#isInReach(each)))
      return undefined;
    if (!isReopened) return [at];
    const isRoomy = opened !== undefined && this.#openCounts.slice(closed, opened).every((n) => n < MAX_OPEN);
    return isRoomy ? [at, closed!, opened] : undefined;
  }

  /** A copy may pass what only reads the word, since that puts it back. */
  #isUndisturbed({ word, use }: WordUse, since: number): boolean {
    for (let index = this.#accesses.length - 1; index >= 0; index--) {
      const other = this.#accesses[index]!;
      if (other.at <= since) break;
      const matters = other.use === 'store' || (use !== 'copy' && this.#code[other.at]);
      if (matters && mayAlias(word, other.word)) return false;
    }
    return true;
  }

  /** The checks among the marks that read the word, or nothing if one may reach it in another way. */
  #readersOf(word: Load, marks: readonly number[]): number[] | undefined {
    const readers: number[] = [];
    for (const at of marks) {
      const mark = this.#code[at]!;
      if (mark.kind !== 'check') continue;
      const accesses = this.#checkAccesses.get(mark) ?? footprintOfStep(mark.step).accesses;
      this.#checkAccesses.set(mark, accesses);
      const aliases = accesses.filter((access) => mayAlias(access, word));
      if (!aliases.every(({ address }) => address && same(address, word.address))) return undefined;
      if (aliases.length > 0) readers.push(at);
    }
    return readers;
  }

  #cancel(op: Action): boolean {
    const { changed, read } = cellsOf(op);
    const found = changed.map((cell) => this.#lastChange(cell));
    const at = found[0]?.[0] ?? -1;
    const earlier = this.#code[at];
    if (!earlier || !('computes' in earlier && earlier.computes) || !undoes(earlier, op)) return false;
    if (found.some((each) => each?.[0] !== at)) return false;
    if (read.some((cell) => this.#latest(this.#history(cell).changes) > at)) return false;
    const memory = earlier.kind === 'instruction' ? earlier.memory : undefined;
    if (memory && !this.#isUndisturbed(memory, at)) return false;

    const marks = this.#marks.slice(this.#marks.findLastIndex((mark) => mark < at) + 1);
    const isSeen = marks.length > 0 && !changed.every(({ isTemporary }) => isTemporary);
    const displacement = isSeen ? displacementBy(earlier) : undefined;
    const readers = memory && memory.use !== 'copy' ? this.#readersOf(memory.word, marks) : [];
    if (!readers || isSeen) return false;

    for (const reader of readers) {
      this.#taken.set(reader, [
        ...(this.#taken.get(reader) ?? []),
        { word: memory!.word, cell: changed[0]! },
      ]);
      this.#pin(changed[0]!, reader);
    }
    for (const mark of displacement ? marks : []) {
      const spot = this.#code[mark] as OpOf<'check' | 'point'>;
      this.#code[mark] = { ...spot, displaced: [...(spot.displaced ?? []), displacement!] };
      this.#pin(displacement!.by.cell, mark);
    }
    changed.forEach((cell, index) => {
      const [, closed = 0, opened = 0] = found[index]!;
      for (const position of found[index]!) this.#code[position] = undefined;
      this.#history(cell).changes.length -= found[index]!.length;
      for (let position = closed; position < opened; position++) this.#openCounts[position]!++;
    });
    return true;
  }

  #pin(cell: Cell, at: number): void {
    const history = this.#history(cell);
    history.pinnedAt = Math.max(history.pinnedAt, at);
  }

  /** Drops an `open` of a temporary that has not been used since. */
  #dropUnused(cell: Cell): boolean {
    const { changes, reads, pinnedAt } = this.#history(cell);
    const at = this.#latest(changes);
    if (!cell.isTemporary || this.#code[at]?.kind !== 'open' || !this.#isInReach(at)) return false;
    if (at < Math.max(pinnedAt, this.#latest(reads))) return false;
    this.#code[changes.pop()!] = undefined;
    return true;
  }

  #note(at: number, changed: readonly Cell[], read: readonly Cell[]): void {
    for (const cell of changed) this.#history(cell).changes.push(at);
    for (const cell of read) this.#history(cell).reads.push(at);
  }

  add(op: Op): void {
    const at = this.#code.length;
    let isKept = true;
    switch (op.kind) {
      case 'open':
      case 'close':
        this.#open += op.kind === 'open' ? 1 : -1;
        isKept = op.kind === 'open' || !this.#dropUnused(op.cell);
        if (isKept) this.#note(at, [op.cell], []);
        break;
      case 'instruction':
      case 'call': {
        isKept = !(op.computes && this.#cancel(op));
        const { changed, read } = cellsOf(op);
        if (isKept) this.#note(at, changed, read);
        if (op.kind === 'instruction' && op.memory) this.#accesses.push({ ...op.memory, at });
        // Any call but an arithmetic routine's may use memory, and shows the caller's state to a debugger.
        if (op.kind === 'call' && op.procedure.body.length + Number(op.procedure.role !== 'runtime') > 0)
          this.#lastCall = isKept ? at : this.#lastCall;
        break;
      }
      case 'swap':
        this.#note(at, [op.left, op.right], []);
        break;
      case 'branch':
        this.#note(at, [], op.test?.sources.map(({ cell }) => cell) ?? []);
        if (!this.#pending.delete(op.pair)) this.#pending.set(op.pair, at);
        this.#lastBranch = [...this.#pending.values()].at(-1) ?? -1;
        break;
      case 'check':
      case 'point':
        this.#marks.push(at);
    }
    this.#code.push(isKept ? op : undefined);
    this.#openCounts.push(this.#open);
    this.#depths.push(this.#pending.size);
  }

  result(): Op[] {
    for (const [at, words] of this.#taken)
      this.#code[at] = readingCells(this.#code[at] as OpOf<'check'>, words);
    return this.#code.filter((op) => op !== undefined);
  }
}

function readingCells(check: OpOf<'check'>, words: readonly { word: Load; cell: Cell }[]): Op {
  const values = new Map(check.values);
  function replace(term: Term): Term {
    const taken = words.find(({ word }) => same(word, term));
    if (!taken) return mapParts(term, replace);
    const local = { name: 'word' };
    values.set(local, valueIn(taken.cell));
    return localTerm(local);
  }
  return { ...check, values, step: mapTerms(check.step, replace) as OpOf<'check'>['step'] };
}

export function cancelRepeats(code: readonly Op[], parameters: number): Op[] {
  const canceller = new Canceller(parameters);
  for (const op of code) canceller.add(op);
  return canceller.result();
}

/** Writes each `copy` of a word out as its three instructions. */
export function expandCopies(code: readonly Op[]): Op[] {
  const carrier = { name: 'carrier', isTemporary: true };
  return code.flatMap((op) => {
    if (op.kind !== 'instruction' || op.memory?.use !== 'copy') return op;
    return around(
      [open(carrier), instruction('EXCH', carrier, op.sources)],
      [apply('XOR', op.changed!, carrier)],
    );
  });
}
