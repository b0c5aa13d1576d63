import type { Flow } from '../analyse/dataflow.js';
import type { Entry } from '../analyse/entries.js';
import type { BlockCode, Edge } from '../analyse/joins.js';
import { firstBlock, isLoopItem, type Item } from '../graph/loops.js';
import { StatementEmitter, type Linker } from './statements.js';
import { ValueEmitter } from './values.js';
import type { Encoder } from './encoder.js';
import { op } from './opcodes.js';

const [FUEL, STACK, ENTRY] = [0, 1, 2];

/** What V8's frames take at most, by a wide margin: so many bytes, and so many more for each local. */
const FRAME_BYTES = 64;
const BYTES_PER_LOCAL = 8;

/** Writes one function. Gives its entries, in the order of the numbers that start it at them. */
export function emitFunction(out: Encoder, items: readonly Item[], flow: Flow, linker: Linker): Entry[] {
  const values = new ValueEmitter(out, flow.algebra, (name) => linker.functionOf(name));
  const statements = new StatementEmitter(out, values, linker, flow.stackLeft);
  const entries = [flow.entry];
  const codeOf = (item: Item): BlockCode | undefined => flow.code.get(firstBlock(item));
  /** A loop's header is entered from the list around the loop. */
  const inner = (item: Item): readonly Item[] => (isLoopItem(item) ? item.items.slice(1).filter(codeOf) : []);
  const entriesWithin = (item: Item): number =>
    inner(item).reduce(
      (count, each) => count + Number(codeOf(each)!.entry !== undefined) + entriesWithin(each),
      0,
    );

  function emitEdge({ target, moves, stores }: Edge): void {
    statements.emitAll(stores);
    for (const [, value] of moves) values.push(value);
    for (const [opaque] of moves.toReversed()) out.set(values.variableOf(opaque));
    out.branch(op.br, target);
  }

  function emitBlock(code: BlockCode): void {
    const [first, second] = code.edges;
    values.enter(code);
    statements.emitAll(code.statements);
    if (!first) return void out.op(op.unreachable);
    if (second && first.moves.length + first.stores.length === 0) {
      values.push(code.condition).branch(op.brIf, first.target);
    } else if (second) {
      values.push(code.condition).open(op.if);
      values.conditionally(() => emitEdge(first));
      out.close();
    }
    if (second) values.conditionally(() => emitEdge(second));
    else emitEdge(first);
  }

  function emitArrivalFromHost(entry: Entry): void {
    entries.push(entry);
    for (const [value, { register, offset }] of entry.holders) statements.fetch(value, register, offset);
    out.parameter(op.get, FUEL).set(values.variableOf(entry.fuel));
    out.constant(0).parameter(op.set, ENTRY);
  }

  /**
   * Each item after the first follows the end of a `block`, so that any item before it can branch there. The
   * host comes to an entry in the same way, by one branch at the top of the function and of each loop around it.
   */
  function emitItems(first: Item, rest: readonly Item[]): void {
    for (const item of rest.toReversed()) {
      const { entry } = codeOf(item)!;
      out.open(op.block, firstBlock(item));
      if (entry) out.open(op.block, entry);
    }
    const ways = rest.flatMap((item) => {
      const { entry } = codeOf(item)!;
      return [...(entry ? [entry] : []), ...new Array<unknown>(entriesWithin(item)).fill(firstBlock(item))];
    });
    if (ways.length > 0) {
      out.parameter(op.get, ENTRY).open(op.if).parameter(op.get, ENTRY);
      out.constant(entries.length).op(op['-']).branchTable(ways).close();
    }
    emitBlock(codeOf(first)!);
    for (const item of rest) {
      const code = codeOf(item)!;
      if (code.entry) {
        out.close();
        emitArrivalFromHost(code.entry);
      }
      out.close();
      if (!isLoopItem(item)) emitBlock(code);
      else {
        out.open(op.loop, firstBlock(item));
        emitItems(firstBlock(item), inner(item));
        out.close();
      }
    }
  }

  out.parameter(op.get, FUEL).set(values.variableOf(flow.entry.fuel));
  out.parameter(op.get, STACK).localCount().constant(BYTES_PER_LOCAL).op(op['*']).op(op['-']);
  out.constant(FRAME_BYTES).op(op['-']).set(values.variableOf(flow.stackLeft));
  emitItems(items[0]!, items.slice(1).filter(codeOf));
  out.op(op.unreachable);
  return entries;
}
