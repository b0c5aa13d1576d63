import { contains } from '../formula.js';
import { reachable, type Block, type Step } from './graph.js';

/** Computing this many instructions for nothing costs about as much as half a mispredicted branch. */
const MAX_CHOICE_COST = 16;

function costOf(step: Step): number {
  switch (step.kind) {
    case 'execute': {
      const { kind } = step.instruction;
      if (kind === 'branch' || kind === 'nothing') return 0;
      return kind === 'update' || kind === 'negate' ? 1 : Infinity;
    }
    case 'require':
      return 0;
    case 'probe':
      return [...step.checks, ...step.breakpoints].some(
        ({ test }) =>
          contains(test, 'ask', 'load', 'tag', 'set-tag', 'lookup') ||
          /floor|overflows|\*\*/.test(JSON.stringify(test)),
      )
        ? Infinity
        : 0;
    case 'choice':
      return 1 + costOfArms(step.arms);
    default:
      return Infinity;
  }
}

function costOfArms(arms: readonly Step[][]): number {
  let cost = 0;
  for (const arm of arms) for (const step of arm) cost += costOf(step);
  return cost;
}

/** Joins straight runs into single blocks, and turns short conditionals into `choice` steps. */
export function condense(entry: Block): void {
  let blocks = reachable(entry);
  const arrivals = new Map<Block, number>();
  for (const block of blocks)
    for (const next of block.next) arrivals.set(next, (arrivals.get(next) ?? 0) + 1);

  function absorbNext(block: Block): boolean {
    const next = block.next[0];
    if (block.fork || !next || arrivals.get(next) !== 1) return false;
    for (const step of next.steps) block.steps.push(step);
    block.fork = next.fork;
    block.next = next.next;
    arrivals.set(next, 0);
    return true;
  }

  function absorbArms(block: Block): boolean {
    const { fork } = block;
    if (!fork) return false;
    const [yes, no] = block.next as [Block, Block];
    const join = yes.next[0];
    if (yes.fork || no.fork || !join || join !== no.next[0]) return false;
    if (costOfArms([yes.steps, no.steps]) > MAX_CHOICE_COST) return false;
    block.steps.push({ kind: 'choice', fork, arms: [yes.steps, no.steps] });
    block.fork = undefined;
    block.next = [join];
    arrivals
      .set(join, arrivals.get(join)! - 1)
      .set(yes, 0)
      .set(no, 0);
    return true;
  }

  for (let before = Infinity; blocks.length < before;) {
    before = blocks.length;
    for (const block of blocks) {
      if (arrivals.get(block) !== 0) while (absorbNext(block) || absorbArms(block));
    }
    blocks = blocks.filter((block) => arrivals.get(block) !== 0);
  }
}
