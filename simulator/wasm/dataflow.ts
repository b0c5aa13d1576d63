import { Algebra } from './algebra.js';
import { commonFacts, truthOf } from './facts.js';
import { FUEL, ROUTE, SLOT_COUNT, type Block, type Job, type Test } from './graph.js';
import { blocksOf, firstBlock, isLoopItem, type Item, type Loop } from './loops.js';
import { commonWords } from './memory-access.js';
import { Path, type Analysis, type Knowledge } from './path.js';
import type { Statement } from './statements.js';
import { conditionOf, learnEquality, runToEnd } from './steps.js';
import type { Value } from './values.js';

/** A block that can be reached, ready to be emitted. */
export interface Code {
  /** The nearest block that every way here passes, and how many such blocks there are. */
  readonly dominator: Code | undefined;
  readonly depth: number;
  readonly before: readonly Value[];
  readonly statements: readonly Statement[];
  readonly after: readonly Value[];
  /** Picks the first of two `next` blocks if it is not 0. */
  readonly condition: Value;
  readonly next: readonly Block[];
}

interface Arrival {
  readonly from: Code | undefined;
  readonly knowledge: Knowledge;
  readonly fork?: {
    readonly test: Test;
    readonly condition: Value;
    readonly outcome: boolean;
    readonly leavesLoop: boolean;
  };
}

export interface Flow {
  readonly algebra: Algebra;
  readonly code: ReadonlyMap<Block, Code>;
  readonly usedRegisters: number;
}

function commonDominator(a: Code | undefined, b: Code | undefined): Code | undefined {
  while (a && b && a !== b) {
    if (a.depth > b.depth) a = a.dominator;
    else b = b.dominator;
  }
  return a && b;
}

/**
 * Works out every block's values. It takes each register to be the same on every round of a loop until a
 * round shows otherwise, so scratch registers stay known zeros and the stack pointer keeps one base.
 */
export function analyse(job: Job, items: readonly Item[]): Flow {
  const algebra = new Algebra();
  const analysis: Analysis = { job, algebra, usedRegisters: 0 };
  const code = new Map<Block, Code>();
  const arrivals = new Map<Block, Arrival[]>();
  const varying = new Map<Loop, Set<number>>();

  function meet(a: Arrival, b: Arrival): Arrival {
    const [first, second] = [a.knowledge, b.knowledge];
    const registers = first.registers.map((value, index) =>
      value === second.registers[index] ? value : algebra.opaque(),
    );
    const facts = commonFacts(first.facts, second.facts);
    const knowledge = { registers, facts, words: commonWords(first.words, second.words) };
    return { from: commonDominator(a.from, b.from), knowledge };
  }

  function takeArrival(block: Block): Arrival | undefined {
    const waiting = arrivals.get(block);
    arrivals.delete(block);
    return waiting?.reduce(meet);
  }

  function runBlock(
    block: Block,
    { from, knowledge, fork }: Arrival,
    loop: ReadonlySet<Block> | undefined,
  ): void {
    const path = new Path(analysis, knowledge);
    // Inside a conditional, a changed value would no longer match the other arm's when they meet.
    if (fork && (fork.leavesLoop || fork.test.kind === 'equals'))
      learnEquality(path, fork.test, fork.outcome);
    if (fork) path.assume(fork.condition, fork.outcome);
    runToEnd(path, block.steps);
    path.payCycles();

    const test = block.fork?.test;
    const condition = test ? conditionOf(path, test) : algebra.constant(1);
    const truth = truthOf(path.facts, condition);
    const next = path.ended ? [] : truth === undefined ? block.next : [block.next[truth ? 0 : 1]!];
    const { statements, registers: after } = path;
    const depth = from ? from.depth + 1 : 0;
    const result = {
      dominator: from,
      depth,
      before: knowledge.registers,
      statements,
      after,
      condition,
      next,
    };
    code.set(block, result);
    next.forEach((target, index) => {
      const leavesLoop = loop?.has(target) === false;
      const taken =
        test && truth === undefined ? { test, condition, outcome: index === 0, leavesLoop } : undefined;
      arrivals.set(target, [...(arrivals.get(target) ?? []), { from: result, knowledge: path, fork: taken }]);
    });
  }

  function runLoop(loop: Loop, { from, knowledge }: Arrival): void {
    const header = firstBlock(loop);
    const members = new Set(blocksOf(loop));
    const changing = varying.get(loop) ?? new Set([FUEL, ROUTE]);
    varying.set(loop, changing);
    const words = knowledge.words.map(({ address }) => ({ address, value: undefined }));
    const earlier = new Map(arrivals);
    for (;;) {
      const registers = knowledge.registers.map((value, index) =>
        changing.has(index) ? algebra.opaque() : value,
      );
      runBlock(header, { from, knowledge: { registers, facts: knowledge.facts, words } }, members);
      runItems(loop.items.slice(1), members);
      const known = changing.size;
      for (const round of arrivals.get(header) ?? []) {
        round.knowledge.registers.forEach(
          (value, index) => value !== registers[index] && changing.add(index),
        );
      }
      arrivals.delete(header);
      if (changing.size === known) return;
      arrivals.clear();
      for (const [block, waiting] of earlier) arrivals.set(block, waiting);
      for (const block of members) code.delete(block);
    }
  }

  function runItems(list: readonly Item[], loop?: ReadonlySet<Block>): void {
    for (const item of list) {
      const arrival = takeArrival(firstBlock(item));
      if (!arrival) continue;
      if (isLoopItem(item)) runLoop(item, arrival);
      else runBlock(item, arrival, loop);
    }
  }

  const registers = Array.from({ length: SLOT_COUNT }, (_, index) =>
    index < FUEL && (job.zeroRegisters >> index) & 1 ? algebra.zero : algebra.opaque(),
  );
  arrivals.set(firstBlock(items[0]!), [
    { from: undefined, knowledge: { registers, facts: undefined, words: [] } },
  ]);
  runItems(items);
  return { algebra, code, usedRegisters: analysis.usedRegisters };
}
