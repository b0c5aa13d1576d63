import { longestRun, newBlock, reachable, ROUTE, type Block } from './graph.js';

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

/** Gives a loop with several entries a single one: every edge to an entry names it in `ROUTE` instead. */
function addDispatcher(entries: readonly Block[], members: Set<Block>): void {
  const dispatcher = newBlock(entries[0]!.at);
  for (const block of [...members]) {
    const value = entries.indexOf(block.next[0]!);
    if (value < 0) continue;
    block.steps.push({ kind: 'route', value });
    block.next = [dispatcher];
  }
  let rest = dispatcher;
  members.add(dispatcher);
  entries.forEach((entry, value) => {
    if (value === entries.length - 1) return void (rest.next = [entry]);
    rest.fork = { at: entry.at, test: { kind: 'equals', register: ROUTE, value } };
    rest.next = [newBlock(entry.at, [], [entry]), newBlock(entry.at)];
    for (const block of rest.next) members.add(block);
    rest = rest.next[1]!;
  });
}

const hasBudget = (block: Block): boolean => block.steps[0]?.kind === 'budget';

function nest(start: Block, members: Set<Block>): Item[] {
  const isCycle = (part: Block[]): boolean =>
    part.length > 1 || (part[0] !== start && part[0]!.next[0] === part[0]);
  let parts = components(start, members);
  const partOf = new Map(parts.flatMap((part) => part.map((block) => [block, part] as const)));
  const entered = new Set<Block>();
  for (const block of members) {
    for (const next of block.next) if (partOf.get(next) !== partOf.get(block)) entered.add(next);
  }
  const size = members.size;
  for (const part of parts.filter(isCycle)) {
    const entries = part.filter((block) => entered.has(block));
    // Every cycle passes a header, so a test of the fuel at each one bounds any run.
    for (const entry of entries) entry.steps.unshift({ kind: 'budget', at: entry.at });
    if (entries.length > 1) addDispatcher(entries, members);
  }
  if (members.size > size) parts = components(start, members);
  return parts.map((part) => (isCycle(part) ? { items: nest(part[0]!, new Set(part)) } : part[0]!));
}

/** Arranges any graph as nested loops, which is all that WebAssembly can express. */
export function findLoops(entry: Block): Item[] {
  return nest(entry, new Set(reachable(entry)));
}

/** The most cycles that can pass with no test of the fuel. */
export function longestUntestedRun(items: readonly Item[]): number {
  const before = new Map<Block, number>();
  let longest = 0;
  for (const block of items.flatMap(blocksOf)) {
    const after = (hasBudget(block) ? 0 : (before.get(block) ?? 0)) + longestRun(block.steps);
    for (const next of block.next) before.set(next, Math.max(before.get(next) ?? 0, after));
    longest = Math.max(longest, after);
  }
  return longest;
}
