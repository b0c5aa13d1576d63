/**
 * Cancels an uncompute against a later recompute, so that an address, a word or a flag stays in its cell from
 * one use to the next. An op is dropped with its inverse if both run on the same paths, and nothing between
 * them changes what they read or uses what they change. Both ends of the longer life are real uses, so nothing
 * runs ahead of its checks in either direction. The checks and points between are told what has moved.
 */
import { mayAlias } from '../ir/aliasing.js';
import { mapParts } from '../ir/fold.js';
import { footprintOfTerms } from '../ir/footprint.js';
import { mapTerms, termsOf } from '../ir/steps.js';
import { localTerm, same } from '../ir/terms.js';
import type { Load, Term } from '../ir/types.js';
import { apply, around, close, instruction, inverseMnemonic, isOp, open, valueIn, ZERO } from './code.js';
import type { Cell, Displacement, Naming, Op, OpOf, Value, WordUse } from './code.js';
import { cellsOf, History } from './history.js';

type Action = OpOf<'instruction' | 'call'>;

const ACCESSES_SEARCHED = 6;

/** Holds a word for the moment that it takes to copy it. */
const CARRIER: Cell = { name: 'carrier', isTemporary: true };

const sameValues = (a: readonly Value[], b: readonly Value[]): boolean =>
  a.length === b.length &&
  a.every(({ cell, offset }, at) => cell === b[at]!.cell && offset === b[at]!.offset);

const argumentsOf = ({ args, offsets }: OpOf<'call'>): Value[] =>
  args.map((cell, at) => ({ cell, offset: offsets?.[at] ?? 0 }));

function undoes(earlier: Op | undefined, op: Action): earlier is Action {
  if (op.kind === 'call') {
    const isOpposite =
      earlier?.kind === 'call' && earlier.computes === true && earlier.reversed !== op.reversed;
    return (
      isOpposite && earlier.procedure === op.procedure && sameValues(argumentsOf(earlier), argumentsOf(op))
    );
  }
  return (
    earlier?.kind === 'instruction' &&
    earlier.computes === true &&
    earlier.mnemonic === inverseMnemonic(op.mnemonic) &&
    earlier.number === (op.mnemonic === 'ADDI' ? -op.number! | 0 : op.number) &&
    (earlier.memory === undefined) === (op.memory === undefined) &&
    sameValues(earlier.sources, op.sources)
  );
}

/** What a check or point must allow for when an op that came before it no longer does. */
function displacementBy(op: Op): Displacement | undefined {
  if (op.kind !== 'instruction' || op.memory) return undefined;
  const cell = op.changed!;
  if (op.mnemonic === 'ADDI') return { cell, operator: '+', by: { cell: ZERO, offset: op.number! } };
  if (op.mnemonic !== 'ADD' && op.mnemonic !== 'SUB') return undefined;
  return { cell, operator: op.mnemonic === 'ADD' ? '+' : '-', by: op.sources[0]! };
}

interface Kept {
  readonly word: Load;
  readonly cell: Cell;
}

function readingCells(check: OpOf<'check'>, words: readonly Kept[]): OpOf<'check'> {
  const values = new Map(check.values);
  function replace(term: Term): Term {
    const kept = words.find(({ word }) => same(word, term));
    if (!kept) return mapParts(term, replace);
    const local = { name: 'word' };
    values.set(local, valueIn(kept.cell));
    return localTerm(local);
  }
  return { ...check, values, step: mapTerms(check.step, replace) as OpOf<'check'>['step'] };
}

/** Gives the code without the ops that cancel. */
export function cancelRepeats(ops: readonly (Op | Naming)[], parameters: number): Op[] {
  const history = new History(parameters);
  const { code } = history;
  /** By the position of a check: the words that it must find in cells. */
  const kept = new Map<number, Kept[]>();
  const named = new Set<Cell>();
  const isUnwatched = (cell: Cell) => cell.isTemporary === true && !named.has(cell);

  /** Lets the word stay in the cell from `since` until now, unless something may reach it in another way. */
  function keepWord(memory: WordUse, cell: Cell, since: number): boolean {
    if (!history.isUndisturbed(memory, since)) return false;
    const { word, use } = memory;
    const readers: number[] = [];
    for (const at of history.marksSince(since)) {
      const mark = code[at]!;
      if (mark.kind !== 'check') continue;
      const isInCell = (address?: Term) =>
        kept.get(at)?.some((each) => address && same(each.word.address, address));
      for (const access of footprintOfTerms(termsOf(mark.step)).accesses) {
        if (access.address && same(access.address, word.address)) readers.push(at);
        else if (use !== 'copy' && mayAlias(access, word) && !isInCell(access.address)) return false;
      }
    }
    for (const at of readers) {
      kept.set(at, [...(kept.get(at) ?? []), { word, cell }]);
      history.pin(cell, at);
    }
    return true;
  }

  /** The cell's last change, and the `close` and `open` that may follow it. */
  function changesToUndo(cell: Cell): number[] | undefined {
    const last = history.lastChanges(cell, 1);
    if (!last || code[last[0]!]!.kind !== 'open') return last;
    const reopened = history.lastChanges(cell, 3);
    return reopened && history.hasRoom(reopened[1]!, reopened[2]) ? reopened : undefined;
  }

  function cancel(op: Action): boolean {
    const { changed, read } = cellsOf(op);
    const found = changed.map(changesToUndo);
    const at = found[0]?.[0] ?? -1;
    const earlier = code[at];
    if (!undoes(earlier, op) || found.some((each) => each?.[0] !== at)) return false;
    if (read.some((cell) => history.isChangedSince(cell, at))) return false;
    const watching = changed.every(isUnwatched) ? [] : history.marksSince(at);
    const displacement = displacementBy(earlier);
    if (watching.length > 0 && !displacement) return false;
    if (earlier.kind === 'instruction' && earlier.memory && !keepWord(earlier.memory, changed[0]!, at))
      return false;

    for (const mark of watching) {
      const spot = code[mark] as OpOf<'check' | 'point'>;
      code[mark] = { ...spot, displaced: [...(spot.displaced ?? []), displacement!] };
      history.pin(displacement!.by.cell, mark);
    }
    changed.forEach((cell, index) => {
      const [, closed = 0, opened = 0] = found[index]!;
      history.dropLastChanges(cell, found[index]!.length);
      history.keepOpen(closed, opened);
    });
    return true;
  }

  /** A word that was taken and is now to be copied, or the other way round, stays in its cell. Only memory changes. */
  function convert(op: OpOf<'instruction'>): boolean {
    const cell = op.changed!;
    const [at = -1, closed, opened] = changesToUndo(cell) ?? [];
    const earlier = code[at];
    if (earlier?.kind !== 'instruction' || !earlier.computes || !earlier.memory || closed === undefined)
      return false;
    const isCopy = op.memory!.use === 'copy';
    if (isCopy === (earlier.memory.use === 'copy') || !sameValues(earlier.sources, op.sources)) return false;
    if (history.isChangedSince(op.sources[0]!.cell, at) || !keepWord(earlier.memory, cell, at)) return false;
    history.dropLastChanges(cell, 3);
    history.keepOpen(closed, opened);
    const exchange = { ...(isCopy ? earlier : op), changed: CARRIER, computes: false };
    const duplicate = apply('XOR', CARRIER, cell);
    const moves = isCopy ? [duplicate, exchange] : [exchange, duplicate];
    for (const each of around([open(CARRIER)], moves)) history.add(each);
    return true;
  }

  /** A word that was cleared from one cell and is now wanted in a new one goes from the first to the second. */
  function handOver(op: OpOf<'instruction'>): boolean {
    const to = op.changed!;
    if (code[history.lastChanges(to, 1)?.[0] ?? -1]?.kind !== 'open') return false;
    for (const at of history.recentAccesses(ACCESSES_SEARCHED)) {
      const earlier = code[at];
      if (earlier?.kind !== 'instruction' || !earlier.computes || !sameValues(earlier.sources, op.sources))
        continue;
      const from = earlier.changed!;
      const [wasCopy, isCopy] = [earlier.memory!.use === 'copy', op.memory!.use === 'copy'];
      const [last, closed = -1] = history.lastChanges(from, 2) ?? [];
      if (!(wasCopy || isCopy) || last !== at || code[closed]?.kind !== 'close' || !history.hasRoom(closed))
        continue;
      if (history.isChangedSince(op.sources[0]!.cell, at) || !keepWord(earlier.memory!, from, at)) continue;
      history.dropLastChanges(from, 2);
      history.keepOpen(closed);
      if (!wasCopy) [apply('XOR', to, from), earlier].forEach((each) => history.add(each));
      else if (!isCopy) [op, apply('XOR', from, to)].forEach((each) => history.add(each));
      else history.add({ kind: 'swap', left: from, right: to });
      history.add(close(from));
      return true;
    }
    return false;
  }

  /** Drops the `open` of a temporary that has not been used since. */
  function dropUnused(cell: Cell): boolean {
    const isUnused = isUnwatched(cell) && code[history.lastChanges(cell, 1)?.[0] ?? -1]?.kind === 'open';
    if (isUnused) history.dropLastChanges(cell, 1);
    return isUnused;
  }

  for (const op of ops) {
    if (!isOp(op)) {
      history.pin(op.cell, code.length - 1);
      if (!named.delete(op.cell)) named.add(op.cell);
    } else if (op.kind === 'close') history.add(op, !dropUnused(op.cell));
    else if ((op.kind !== 'instruction' && op.kind !== 'call') || !op.computes) history.add(op);
    else if (cancel(op)) history.add(op, false);
    else if (op.kind === 'call' || !op.memory || !(convert(op) || handOver(op))) history.add(op);
  }
  for (const [at, words] of kept) code[at] = readingCells(code[at] as OpOf<'check'>, words);
  return code.filter((op) => op !== undefined);
}

/** Writes each `copy` of a word out as its three instructions. */
export function expandCopies(code: readonly Op[]): Op[] {
  const expanded: Op[] = [];
  for (const op of code) {
    if (op.kind !== 'instruction' || op.memory?.use !== 'copy') expanded.push(op);
    else {
      const exchange = instruction('EXCH', CARRIER, op.sources);
      expanded.push(open(CARRIER), exchange, apply('XOR', op.changed!, CARRIER), exchange, close(CARRIER));
    }
  }
  return expanded;
}
