import { traitsOf } from '../../formula-traits.js';
import { MAX_BLOCK_STEPS, MAX_CHOICE_COST } from '../tuning.js';
import { reachable, type Block, type Step } from './graph.js';

function costOf(step: Step): number {
  switch (step.kind) {
    case 'execute': {
      const {
        instruction: { kind },
        probes,
      } = step;
      if (probes.length > 0 && !probes.every(({ test }) => traitsOf(test).isPure)) return Infinity;
      if (kind === 'branch' || kind === 'nothing') return 0;
      return kind === 'update' || kind === 'negate' ? 1 : Infinity;
    }
    case 'choice':
      return 1 + costOfArms(step.arms);
    case 'call':
    case 'return':
    case 'leave':
      return Infinity;
  }
}

function costOfArms(arms: readonly Step[][]): number {
  let cost = 0;
  for (const arm of arms)
    for (let at = 0; at < arm.length && cost <= MAX_CHOICE_COST; at++) cost += costOf(arm[at]!);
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
    if (block.fork || !next || arrivals.get(next) !== 1 || next.followsCall) return false;
    if (block.steps.length + next.steps.length > MAX_BLOCK_STEPS) return false;
    block.steps.push(...next.steps);
    block.fork = next.fork;
    block.next = next.next;
    arrivals.set(next, 0);
    return true;
  }

  function absorbArms(block: Block): boolean {
    const { fork: branch } = block;
    if (!branch) return false;
    const [yes, no] = block.next as [Block, Block];
    const join = yes.next[0];
    if (yes.fork || no.fork || !join || join !== no.next[0]) return false;
    if (arrivals.get(yes) !== 1 || arrivals.get(no) !== 1) return false;
    if (costOfArms([yes.steps, no.steps]) > MAX_CHOICE_COST) return false;
    block.steps.push({ kind: 'choice', branch, arms: [yes.steps, no.steps] });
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
