import { REGISTER_COUNT } from '../../instructions.js';
import type { Place } from '../../place.js';
import type { Region } from '../graph/explore.js';
import type { Block, TranslationJob } from '../graph/graph.js';
import { blocksOf, firstBlock, isLoopItem, type Item, type Loop } from '../graph/loops.js';
import { Algebra } from '../values/algebra.js';
import { truthOf } from '../values/facts.js';
import { followedBy } from '../values/history.js';
import { type Value } from '../values/values.js';
import { makeEntry, type Entry } from './entries.js';
import { connect, meet, type Arrival, type BlockCode, type BlockStart } from './joins.js';
import { commonAccesses } from './known-words.js';
import { Path, type Analysis, type Knowledge } from './path.js';
import type { Statement } from './statements.js';
import { learnEquality, operandOf, runSteps } from './steps.js';
import type { FindCallee } from './summary.js';

/** One function to analyse. */
export interface FunctionInput {
  readonly region: Region;
  readonly items: readonly Item[];
  readonly zeroRegisters: number;
  readonly findCallee: FindCallee;
  /** Whether the call that has just been analysed may come back to this function. */
  isInRecursion(): boolean;
  /** The registers about which the host has found an entry at a place to be wrong. */
  mismatchesAt(place: Place): number;
  /** For each loop, the registers that change from round to round. It lasts from one translation to the next. */
  readonly varying: Map<number, number>;
}

export interface Flow extends Analysis {
  /** The blocks that can be reached. */
  readonly code: ReadonlyMap<Block, BlockCode>;
  readonly entry: Entry;
  readonly registersAtEntry: readonly Value[];
}

/**
 * Works out every block's values. It takes each register to be the same on every round of a loop until a
 * round shows otherwise, so scratch registers stay known zeros and the stack pointer keeps one base.
 */
export const analyse = (job: TranslationJob, input: FunctionInput): Flow => new Dataflow(job, input).run();

/** Names a loop, whichever way it is run. Two loops that get one name only have slower code. */
function lowestAddress(blocks: readonly Block[]): number {
  let lowest = Infinity;
  for (const { steps } of blocks) {
    for (const step of steps) if (step.kind === 'execute' && step.at.pc < lowest) lowest = step.at.pc;
  }
  return lowest;
}

class Dataflow {
  readonly #input: FunctionInput;
  readonly #analysis: Analysis;
  readonly #code = new Map<Block, BlockCode>();
  #arrivals = new Map<Block, readonly Arrival[]>();

  constructor(job: TranslationJob, input: FunctionInput) {
    const algebra = new Algebra();
    this.#input = input;
    this.#analysis = {
      job,
      algebra,
      guesses: input.region.guesses,
      findCallee: input.findCallee,
      stackLeft: algebra.opaque(),
      callees: new Set(),
      returns: [],
      changes: { words: false, tags: false },
      overrun: 0,
      lastEntryId: 0,
    };
  }

  run(): Flow {
    const { algebra, stackLeft } = this.#analysis;
    const { region, items, zeroRegisters } = this.#input;
    const registers = new Array<Value>(REGISTER_COUNT).fill(algebra.zero);
    const entry = makeEntry(algebra, region.entry.at, registers, ~zeroRegisters);
    this.#analysis.lastEntryId = entry.fuel.id;
    const knowledge: Knowledge = {
      registers,
      stored: registers,
      fuel: entry.fuel,
      untested: 0,
      facts: undefined,
      words: undefined,
      tags: undefined,
      reached: undefined,
      pureCalls: undefined,
    };
    const fetches = [...entry.holders].map(([result, { register }]): Statement => ({
      kind: 'fetch',
      result,
      register,
    }));
    this.#runBlock(region.entry, { dominator: undefined, knowledge, fetches }, undefined, stackLeft);
    this.#runItems(items.slice(1), undefined);
    return { ...this.#analysis, code: this.#code, entry, registersAtEntry: registers };
  }

  #runItems(items: readonly Item[], loop: ReadonlySet<Block> | undefined): void {
    for (const item of items) {
      const block = firstBlock(item);
      const arrivals = this.#arrivals.get(block);
      if (!arrivals) continue;
      this.#arrivals.delete(block);
      if (isLoopItem(item)) this.#runLoop(item, arrivals);
      else if (block.followsCall && arrivals[0]!.isInRecursion)
        this.#runBlock(block, this.#enter(block, arrivals, 0), loop);
      else this.#runBlock(block, meet(this.#analysis.algebra, arrivals), loop);
    }
  }

  /** With `alsoTested`, the block starts by testing the fuel and that. */
  #runBlock(block: Block, start: BlockStart, loop: ReadonlySet<Block> | undefined, alsoTested?: Value): void {
    const { dominator, knowledge, fetches, entry } = start;
    const path = new Path(this.#analysis, knowledge);
    path.block.push(...fetches);
    path.begin(block.at);
    if (alsoTested) path.testFuel(alsoTested);
    runSteps(path, block.steps);
    path.commit();

    const { fork } = block;
    const condition = fork ? operandOf(path, fork) : path.algebra.constant(1);
    const truth = truthOf(path.facts, condition);
    const targets = path.ended ? [] : truth === undefined ? block.next : [block.next[truth ? 0 : 1]!];
    const edges = targets.map((target) => ({ target, moves: [], stores: [] }));
    const code = {
      dominator,
      depth: dominator ? dominator.depth + 1 : 0,
      entry,
      statements: path.block,
      condition,
      edges,
    };
    this.#code.set(block, code);
    if (path.ended) return;
    for (let register = 0; register < REGISTER_COUNT; register++) {
      const value =
        path.registers[register] !== knowledge.registers[register] && path.registers[register]!.base;
      if (value) path.block.push({ kind: 'compute', value });
    }
    const isInRecursion = this.#input.isInRecursion();
    edges.forEach((edge, index) => {
      const known = edges.length === 1 ? path : new Path(this.#analysis, path);
      // Inside a conditional, a changed value would no longer match the other arm's when they meet.
      if (edges.length > 1 && loop?.has(edge.target) === false) learnEquality(known, fork!, index === 0);
      if (edges.length > 1) known.assume(condition, index === 0);
      const arrival = { from: code, edge, knowledge: known, isInRecursion };
      this.#arrivals.set(edge.target, [...(this.#arrivals.get(edge.target) ?? []), arrival]);
    });
  }

  /** Starts a block where the host may start too, and so where only the registers are known. */
  #enter({ at }: Block, arrivals: readonly Arrival[], varying: number, makesCalls = false): BlockStart {
    const { algebra } = this.#analysis;
    const { named } = this.#input.region;
    const { knowledge: first } = arrivals[0]!;
    const registers = first.registers.slice();
    let unknown = varying | this.#input.mismatchesAt(at);
    let unstored = 0;
    for (const { knowledge } of arrivals) {
      for (let register = 0; register < REGISTER_COUNT; register++) {
        const value = knowledge.registers[register];
        if (value !== registers[register]) unknown |= 1 << register;
        if (value !== knowledge.stored[register]) unstored |= 1 << register;
      }
    }
    const entry = makeEntry(algebra, at, registers, unknown);
    this.#analysis.lastEntryId = entry.fuel.id;
    // What stays the same in a loop that makes calls is stored once before it, and not at each call.
    const inLocals = (makesCalls ? varying : varying | unstored) & named;
    const hints = arrivals.map(({ knowledge }) => knowledge.words).reduce(commonAccesses);
    const knowledge: Knowledge = {
      registers,
      stored: registers.map((value, register) => ((inLocals >> register) & 1 ? undefined : value)),
      fuel: entry.fuel,
      untested: Math.max(...arrivals.map((arrival) => arrival.knowledge.untested)),
      facts: undefined,
      words: followedBy(hints, { kind: 'start' }),
      tags: undefined,
      reached: undefined,
      pureCalls: undefined,
    };
    let renewed = 0;
    registers.forEach((value, register) => value !== first.registers[register] && (renewed |= 1 << register));
    return { dominator: undefined, knowledge, entry, ...connect(algebra, arrivals, knowledge, renewed) };
  }

  #runLoop(loop: Loop, arrivals: readonly Arrival[]): void {
    const { varying } = this.#input;
    const header = firstBlock(loop);
    const blocks = blocksOf(loop);
    const members = new Set(blocks);
    const makesCalls = blocks.some(({ followsCall }) => followsCall);
    const key = lowestAddress(blocks);
    const earlier = this.#arrivals;
    for (;;) {
      this.#arrivals = new Map(earlier);
      const assumed = varying.get(key) ?? 0;
      const start = this.#enter(header, arrivals, assumed, makesCalls);
      this.#runBlock(header, start, members, this.#analysis.algebra.zero);
      this.#runItems(loop.items.slice(1), members);
      const rounds = this.#arrivals.get(header) ?? [];
      this.#arrivals.delete(header);
      let changed = 0;
      for (const { knowledge } of rounds) {
        knowledge.registers.forEach(
          (value, register) => value !== start.knowledge.registers[register] && (changed |= 1 << register),
        );
      }
      if ((changed & ~assumed) === 0)
        return void connect(this.#analysis.algebra, rounds, start.knowledge, assumed);
      varying.set(key, assumed | changed);
      for (const block of blocks) this.#code.delete(block);
    }
  }
}
