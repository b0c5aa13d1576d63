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

/**
 * WebAssembly has no loop with two entries. Compilers write none, so an edge to any but the first simply
 * leaves. Gives whether there was one.
 */
function closeSideEntries(parts: readonly Block[][], members: Set<Block>): boolean {
  const partOf = new Map<Block, Block[]>();
  for (const part of parts) for (const block of part) partOf.set(block, part);
  const size = members.size;
  for (const block of partOf.keys()) {
    block.next.forEach((next, index) => {
      const part = partOf.get(next);
      if (!part || part === partOf.get(block) || next === part[0]) return;
      members.add((block.next[index] = newBlock(next.at, [{ kind: 'leave', at: next.at }])));
    });
  }
  return members.size > size;
}

function nest(start: Block, members: Set<Block>): Item[] {
  const isCycle = (part: Block[]): boolean =>
    part.length > 1 || (part[0] !== start && part[0]!.next.includes(part[0]!));
  let parts = components(start, members);
  if (parts.length < members.size && closeSideEntries(parts, members)) parts = components(start, members);
  return parts.map((part) => (isCycle(part) ? { items: nest(part[0]!, new Set(part)) } : part[0]!));
}

/** Arranges a graph as nested loops, which is all that WebAssembly can express. */
export function findLoops(entry: Block): Item[] {
  return nest(entry, new Set(reachable(entry)));
}
