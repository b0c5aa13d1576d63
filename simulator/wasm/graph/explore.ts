import { instructionAt } from '../../image.js';
import { halts, NO_REGISTER, type Instruction } from '../../instructions.js';
import { events } from '../../interpreter/profile.js';
import { keyOf, moved, reversed, turned, type Place } from '../../place.js';
import type { NumberedProbe } from '../../probe-set.js';
import { traitsOf } from '../../formula-traits.js';
import { MAX_BLOCK_STEPS, MAX_FUNCTION_STEPS } from '../tuning.js';
import { newBlock, returnOf, type Block, type TranslationJob } from './graph.js';
import { Guesses } from './guesses.js';
import { mayLeap } from './leaps.js';

/** The code of one function, as a graph. */
export interface Region {
  readonly entry: Block;
  /** The number of instructions, counting each once for every way in which it is reached. */
  readonly size: number;
  /** Whether it had to be cut off for its size. */
  readonly isCutOff: boolean;
  /** The places where it comes to a `SWAPBR` with `BR` = 0, which leaps by a register. */
  readonly returns: readonly Place[];
  /** A bit for each register that its instructions or probes name, and for each that an instruction changes. */
  readonly named: number;
  readonly changed: number;
  readonly guesses: Guesses;
}

/** Where a function starts, and how far it goes. */
export interface Root {
  readonly at: Place;
  /** A routine starts after its `SWAPBR`, and other functions can call it. */
  readonly isRoutine: boolean;
  /** Whether the function ends at a place where paths may meet. */
  readonly endsAtJoin?: (place: Place) => boolean;
  /** The same for any place. */
  readonly endsAt?: (place: Place) => boolean;
}

const NO_PROBES: readonly NumberedProbe[] = [];

const bitOf = (register: number): number => (register === NO_REGISTER ? 0 : 1 << register);

/** `BR` and `DIR` are constants at every place, so a pair of branches is only an edge of the graph. */
export function explore(job: TranslationJob, root: Root): Region {
  return new Explorer(job, root);
}

class Explorer implements Region {
  readonly entry: Block;
  size = 0;
  isCutOff = false;
  readonly returns: Place[] = [];
  named = 0;
  changed = 0;
  readonly guesses: Guesses;
  readonly #job: TranslationJob;
  readonly #root: Root;
  /** Every instruction can be undone, so paths meet only after a conditional branch. */
  readonly #joins = new Map<number, Block>();
  readonly #queue: Block[] = [];

  constructor(job: TranslationJob, root: Root) {
    this.#job = job;
    this.#root = root;
    this.guesses = new Guesses(job.profile);
    // No edge may lead to the entry, so it is an empty block of its own.
    this.entry = newBlock(root.at);
    this.entry.next = [this.#joinAt(root.at)];
    for (const block of this.#queue) {
      for (let at: Place | undefined = block.at; at;) at = this.#extend(block, at);
    }
  }

  #enqueue(block: Block): Block {
    this.#queue.push(block);
    return block;
  }

  #joinAt(at: Place): Block {
    const isBeyond = this.#joins.size > 0 && this.#root.endsAtJoin?.(at);
    if (isBeyond || !instructionAt(this.#job.image, at.pc)) return newBlock(at, [{ kind: 'leave', at }]);
    let block = this.#joins.get(keyOf(at));
    if (!block) this.#joins.set(keyOf(at), (block = this.#enqueue(newBlock(at))));
    return block;
  }

  /** Adds a place to a block. Gives the next place, unless the block ends here. */
  #extend(block: Block, at: Place): Place | undefined {
    const { pc, br, dir } = at;
    const instruction = instructionAt(this.#job.image, pc);
    this.isCutOff ||= this.size >= MAX_FUNCTION_STEPS;
    const isBeyond = this.isCutOff || (this.size > 0 && this.#root.endsAt?.(at));
    if (!instruction || isBeyond || (this.#job.time > 0 && halts(instruction, dir))) {
      return void block.steps.push({ kind: 'leave', at });
    }
    if (block.steps.length >= MAX_BLOCK_STEPS) return void (block.next = [this.#enqueue(newBlock(at))]);
    const { kind, label } = instruction;
    if (kind === 'swap-branch')
      return void (br === 0 ? this.#return(block, at) : this.#call(block, at, instruction));
    if (kind === 'branch' && instruction.operation) return void this.#branch(block, at, instruction);
    if (kind === 'branch' && br === 0 && !mayLeap(this.#job.image, this.guesses, at)) {
      return void block.steps.push({ kind: 'leave', at });
    }
    this.#execute(block, at, instruction, undefined);
    if (kind === 'reversing-branch') return moved(pc, (br + label - pc) | 0, reversed(dir));
    return moved(pc, kind === 'branch' ? (br + label - pc) | 0 : br, dir);
  }

  #execute(block: Block, at: Place, instruction: Instruction, expected: number | undefined): void {
    this.size++;
    this.changed |= bitOf(instruction.changed);
    this.named |= this.changed | bitOf(instruction.left) | bitOf(instruction.right);
    block.steps.push({ kind: 'execute', at, instruction, probes: this.#probesAt(at), expected });
  }

  #probesAt(at: Place): readonly NumberedProbe[] {
    const { time, checks, breakpoints } = this.#job;
    const position = time > 0 ? at : turned(at, time);
    if (!checks?.has(position.pc) && !breakpoints.has(position.pc)) return NO_PROBES;
    const probes = [...(checks?.at(position) ?? []), ...breakpoints.at(position)];
    for (const { test } of probes) this.named |= traitsOf(test).registers;
    return probes;
  }

  #branch(block: Block, at: Place, instruction: Instruction): void {
    const { pc, br, dir } = at;
    const taken = moved(pc, (br + instruction.label - pc) | 0, dir);
    const passed = moved(pc, br, dir);
    let [mayTake, mayPass] = [true, true];
    if (br === 0) mayTake = mayLeap(this.#job.image, this.guesses, at);
    else if (taken.br === 0) mayPass = !this.guesses.rulesOut(pc, events.strayed);
    const isFork = mayTake && mayPass;
    this.#execute(block, at, instruction, isFork ? undefined : Number(mayTake));
    block.fork = isFork ? instruction : undefined;
    block.next = isFork
      ? [this.#joinAt(taken), this.#joinAt(passed)]
      : [this.#joinAt(mayTake ? taken : passed)];
  }

  #call(block: Block, at: Place, instruction: Instruction): void {
    const { pc, br, dir } = at;
    if (this.guesses.rulesOut(pc, events.called)) return void block.steps.push({ kind: 'leave', at });
    const start = moved(pc, 0, dir);
    this.#execute(block, at, instruction, 0);
    block.steps.push({ kind: 'call', at: start });
    this.#execute(block, returnOf(start), instruction, Math.imul(-br, dir));
    block.next = [this.#enqueue(newBlock(moved(pc, -br | 0, dir), [], true))];
  }

  #return(block: Block, at: Place): void {
    const { at: start, isRoutine } = this.#root;
    this.returns.push(at);
    block.steps.push({ kind: isRoutine && keyOf(at) === keyOf(returnOf(start)) ? 'return' : 'leave', at });
  }
}
