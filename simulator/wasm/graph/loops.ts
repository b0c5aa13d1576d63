import { MAX_COPIED_STEPS } from '../tuning.js';
import { newBlock, reachable, type Block } from './graph.js';

/** A loop's first item is its header: the only block of it that is reached from outside. */
export interface Loop {
  readonly items: readonly Item[];
}

/** In a list of items, every edge goes forward or to the header of a loop around it. */
export type Item = Block | Loop;

export const isLoopItem = (item: Item): item is Loop => 'items' in item;

export const firstBlock = (item: Item): Block => (isLoopItem(item) ? (item.items[0] as Block) : item);

export const blocksOf = (item: Item): Block[] => (isLoopItem(item) ? item.items.flatMap(blocksOf) : [item]);

/** Tarjan's strongly connected components among `members`, ignoring edges to `start`, in topological order. */
function components(start: Block, members: ReadonlySet<Block>): Block[][] {
  const found: Block[][] = [];
  const stack: Block[] = [];
  const lowest = new Map<Block, number>();
  const path: { block: Block; height: number; edge: number }[] = [];
  const visit = (block: Block): void => {
    lowest.set(block, stack.length);
    path.push({ block, height: stack.length, edge: 0 });
    stack.push(block);
  };
  visit(start);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const { block, height } = top;
    const next = block.next[top.edge];
    if (!next) {
      path.pop();
      if (lowest.get(block) !== height) continue;
      found.push(stack.splice(height));
      for (const member of found.at(-1)!) lowest.set(member, Infinity);
    } else if (next === start || !members.has(next)) top.edge++;
    else if (!lowest.has(next)) visit(next);
    else {
      lowest.set(block, Math.min(lowest.get(block)!, lowest.get(next)!));
      top.edge++;
    }
  }
  return found.reverse();
}

/** The blocks of a loop that are reached from some of its entries before its header is. */
function wayToHeader(loop: ReadonlySet<Block>, entries: readonly Block[], header: Block): Set<Block> {
  const found = new Set(entries.filter((entry) => entry !== header));
  for (const { next } of found)
    for (const block of next) if (block !== header && loop.has(block)) found.add(block);
  return found;
}

const stepsIn = (blocks: Iterable<Block>): number =>
  [...blocks].reduce((count, { steps }) => count + steps.length + 1, 0);

/**
 * WebAssembly has no loop with two entries, which a condition with `||` at its top makes. So one is chosen,
 * and the others lead to it through copies, or leave if there is no room for those.
 */
function closeSideEntries(part: readonly Block[], members: Set<Block>, allowance: CopyAllowance): boolean {
  const loop = new Set(part);
  const outside = [...members].filter(
    (block) => !loop.has(block) && block.next.some((next) => loop.has(next)),
  );
  const entries = part.filter((block) => outside.some(({ next }) => next.includes(block)));
  if (entries.length <= 1) return false;
  const way = entries
    .map((header) => wayToHeader(loop, entries, header))
    .reduce((a, b) => (stepsIn(b) < stepsIn(a) ? b : a));
  allowance.steps -= stepsIn(way);
  const copyOf = (block: Block): Block =>
    allowance.steps >= 0 ? { ...block } : newBlock(block.at, [{ kind: 'leave', at: block.at }]);
  const copies = new Map([...way].map((block) => [block, copyOf(block)]));
  for (const block of [...outside, ...copies.values()])
    block.next = block.next.map((next) => copies.get(next) ?? next);
  for (const copy of copies.values()) members.add(copy);
  return true;
}

/** The steps that may still be copied. */
interface CopyAllowance {
  steps: number;
}

const isCycle = (part: readonly Block[], start: Block): boolean =>
  part.length > 1 || (part[0] !== start && part[0]!.next.includes(part[0]!));

function nest(start: Block, blocks: readonly Block[], allowance: CopyAllowance): Item[] {
  for (let members = new Set(blocks); ; members = new Set(components(start, members).flat())) {
    const parts = components(start, members);
    if (parts.some((part) => part.length > 1 && closeSideEntries(part, members, allowance))) continue;
    return parts.map((part) =>
      isCycle(part, start) ? { items: nest(part[0]!, part, allowance) } : part[0]!,
    );
  }
}

/** The blocks of each loop that lies in no other. */
export function outermostLoops(entry: Block): Block[][] {
  return components(entry, new Set(reachable(entry))).filter((part) => isCycle(part, entry));
}

/** Arranges a graph as nested loops, which is all that WebAssembly can express. */
export function findLoops(entry: Block): Item[] {
  return nest(entry, reachable(entry), { steps: MAX_COPIED_STEPS });
}
