import { instructionAt } from '../image.js';
import { halts, type Instruction } from '../instructions.js';
import { Frames, type Frame } from './calls.js';
import { newBlock, type Block, type ExitCause, type Job, type Test } from './graph.js';
import { isCall, isLoop, moved, origin, reversed, samePlace, turned, type Place } from './place.js';

/** V8 takes too long to optimise a larger function. */
const MAX_PLACES = 3200;
/** From here on, a region ends at the first place where all its paths have met. */
const ENOUGH_PLACES = 2600;
const MAX_RETURNS = 16;
const MAX_ATTEMPTS = 8;

export interface Exploration {
  readonly entry: Block;
  /** The number of places. */
  readonly size: number;
  /** Whether it has no frontier. */
  readonly isWhole: boolean;
}

interface Node {
  readonly block: Block;
  readonly frame: Frame;
}

/** A way on from an instruction. Without a test it is the only one. */
interface Way {
  readonly to: Place;
  readonly frame: Frame;
  readonly test?: Test;
  readonly outcome?: boolean;
}

/**
 * Finds the region that starts at the job's entry: a graph with a block for each place. `BR` and `DIR` are
 * constants at every place, so a pair of branches is only an edge, and a call is only an edge into a copy.
 * It runs on into the loops around the entry, so one translation can serve a whole nest.
 */
export function explore(job: Job): Exploration {
  const shared = new Set<number>();
  for (let attempt = 1; ; attempt++) {
    const frames = new Frames(shared);
    const region = new Explorer(job, frames).run();
    if (region.size > ENOUGH_PLACES) frames.shareCopies();
    if (!frames.outdated || attempt === MAX_ATTEMPTS) return region;
  }
}

class Explorer {
  readonly #job: Job;
  readonly #frames: Frames;
  readonly #queue: Node[] = [];
  readonly #returning: Node[] = [];
  #expanded = 0;
  #isWhole = true;

  constructor(job: Job, frames: Frames) {
    this.#job = job;
    this.#frames = frames;
  }

  run(): Exploration {
    // The entry's probes have been made already, so it has a block of its own without them.
    const entry = newBlock(this.#job.entry);
    this.#queue.push({ block: entry, frame: this.#frames.root });
    while (this.#expanded < this.#queue.length) {
      while (this.#expanded < this.#queue.length) this.#expand(this.#queue[this.#expanded++]!);
      // Calls found since may have given a routine more places to return to.
      for (const node of this.#returning) for (const way of this.#returns(node)) this.#blockAt(way);
    }
    for (const node of this.#returning)
      this.#connect(node.block, this.#returns(node), this.#isUnwinding(node.frame) ? 'surprise' : 'plain');
    return { entry, size: this.#queue.length, isWhole: this.#isWhole };
  }

  #blockAt(way: Way): Block {
    const { to: at, frame } = way;
    const known = frame.blocks.get(at);
    if (known) return known;
    const block = frame.blocks.set(at, newBlock(at));
    if (this.#isFrontier(way)) {
      this.#isWhole = false;
      block.steps.push({ kind: 'leave', at, checked: false, cause: 'frontier' });
      return block;
    }
    if (samePlace(at, this.#job.entry)) block.steps.push({ kind: 'budget', at });
    const position = turned(at, this.#job.time);
    const checks = this.#job.checks?.at(position) ?? [];
    const breakpoints = this.#job.breakpoints.at(position);
    if (checks.length + breakpoints.length > 0) block.steps.push({ kind: 'probe', at, checks, breakpoints });
    this.#queue.push({ block, frame });
    return block;
  }

  #isFrontier({ to: at, frame, test }: Way): boolean {
    const { entry, endsAt } = this.#job;
    const size = this.#queue.length;
    if (size >= MAX_PLACES) return true;
    if (frame !== this.#frames.root || at.pc === entry.pc) return false;
    const pathsHaveMet = this.#expanded === size && !test && at.br === 0;
    return (size >= ENOUGH_PLACES && pathsHaveMet) || endsAt(at);
  }

  #expand(node: Node): void {
    const { block, frame } = node;
    const { pc, br, dir } = block.at;
    const instruction = instructionAt(this.#job.image, pc);
    if (!instruction || (this.#job.time > 0 && halts(instruction, dir)))
      return this.#connect(block, [], 'plain');
    if (instruction.kind !== 'swap-branch') {
      const ways = waysOn(block.at, instruction, frame).filter((way) => this.#isLikely(block.at, way.to));
      return this.#connect(block, ways, 'surprise');
    }
    if (br === 0) return void this.#returning.push(node);
    const test: Test = { kind: 'equals', register: instruction.changed, value: 0 };
    const way = { to: moved(pc, 0, dir), frame: this.#frames.enter(block.at, frame), test, outcome: true };
    this.#connect(block, [way], 'plain');
  }

  /** A leap that was never seen is followed only if it skips over code, or closes a loop around the entry. */
  #isLikely(from: Place, to: Place): boolean {
    const { image, profile, entry } = this.#job;
    if (to.br === 0 || profile.hasLanded(to)) return true;
    if (isLoop(image, to))
      return from.br === 0 && to.dir === entry.dir && (entry.pc - to.pc) * (entry.pc - from.pc) < 0;
    const partner = instructionAt(image, to.pc);
    const paired = from.br === 0 && partner?.kind === 'branch' && partner.label === from.pc;
    return paired && !profile.hasLanded({ pc: from.pc, br: -to.br, dir: to.dir });
  }

  /** A region that starts on the way out of a deep recursion must go on through callers that it never saw. */
  #isUnwinding(frame: Frame): boolean {
    const { image, entry } = this.#job;
    return frame === this.#frames.root && !isLoop(image, entry) && !isCall(image, entry);
  }

  #returns({ block: { at }, frame }: Node): Way[] {
    const { image, profile } = this.#job;
    let targets = [...frame.returns.values()].filter(({ landing }) => origin(landing) === at.pc);
    if (this.#isUnwinding(frame)) {
      targets = profile.returnsFrom(at).map((landing) => ({ landing, frame }));
      if (targets.length > MAX_RETURNS) targets = [];
    }
    const register = instructionAt(image, at.pc)!.changed;
    return targets
      .filter(({ landing }) => landing.dir === at.dir)
      .map(({ landing, frame }) => {
        const test: Test = { kind: 'equals', register, value: Math.imul(landing.br, at.dir) };
        return { to: landing, frame, test, outcome: true };
      });
  }

  /** Ends a block with its instruction and the ways on from it. Where none of them applies, it exits. */
  #connect(block: Block, ways: readonly Way[], cause: ExitCause): void {
    const { at } = block;
    const instruction = instructionAt(this.#job.image, at.pc)!;
    if (ways.length === 0) block.steps.push({ kind: 'leave', at, checked: true, cause });
    let rest = block;
    ways.forEach((way, index) => {
      const { test, outcome = true } = way;
      let taken = rest;
      if (test && index < ways.length - 1) {
        rest.fork = { at, test };
        rest.next = [newBlock(at), newBlock(at)];
        [taken, rest] = rest.next as [Block, Block];
      } else if (test && test !== ways[index - 1]?.test) {
        taken.steps.push({ kind: 'require', at, test, outcome, cause });
      }
      taken.steps.push({ kind: 'execute', at, instruction });
      taken.next = [this.#blockAt(way)];
    });
  }
}

function waysOn({ pc, br, dir }: Place, instruction: Instruction, frame: Frame): Way[] {
  const onward = moved(pc, br, dir);
  const leap = (br + instruction.label - pc) | 0;
  if (instruction.kind === 'reversing-branch') return [{ to: moved(pc, leap, reversed(dir)), frame }];
  if (instruction.kind !== 'branch') return [{ to: onward, frame }];
  if (!instruction.operation) return [{ to: moved(pc, leap, dir), frame }];
  const test: Test = { kind: 'taken', instruction };
  return [
    { to: moved(pc, leap, dir), frame, test, outcome: true },
    { to: onward, frame, test, outcome: false },
  ];
}
