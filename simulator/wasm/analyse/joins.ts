/** Where paths meet. A register that differs between them becomes a new opaque value, which each edge sets. */
import { REGISTER_COUNT } from '../../instructions.js';
import type { Block } from '../graph/graph.js';
import type { Algebra } from '../values/algebra.js';
import { commonHistory } from '../values/history.js';
import type { Value } from '../values/values.js';
import type { Entry } from './entries.js';
import { commonAccesses } from './known-words.js';
import { storesOf, type Knowledge } from './path.js';
import type { Statement } from './statements.js';

export interface Edge {
  readonly target: Block;
  /** Each opaque value and what it is set to. They are all set at once. */
  moves: readonly (readonly [Value, Value])[];
  stores: readonly Statement[];
}

/** A block that can be reached, ready to be emitted. */
export interface BlockCode {
  /** The nearest block that every way here passes, and how many such blocks there are. */
  readonly dominator: BlockCode | undefined;
  readonly depth: number;
  readonly entry: Entry | undefined;
  readonly statements: readonly Statement[];
  /** Picks the first of two edges if it is not 0. */
  readonly condition: Value;
  readonly edges: readonly Edge[];
}

export interface Arrival {
  readonly from: BlockCode;
  readonly edge: Edge;
  readonly knowledge: Knowledge;
  readonly isInRecursion: boolean;
}

/** How a block starts. */
export interface BlockStart {
  readonly dominator: BlockCode | undefined;
  readonly knowledge: Knowledge;
  /** The loads of the new values that come in memory. */
  readonly fetches: readonly Statement[];
  readonly entry?: Entry;
}

function commonDominator(a: BlockCode | undefined, b: BlockCode | undefined): BlockCode | undefined {
  while (a && b && a !== b) {
    if (a.depth > b.depth) a = a.dominator;
    else b = b.dominator;
  }
  return a && b;
}

/** Makes each edge bring about what is known at its target, where the registers in `renewed` have new values. */
export function connect(
  algebra: Algebra,
  arrivals: readonly Arrival[],
  target: Knowledge,
  renewed: number,
): Pick<BlockStart, 'fetches'> {
  const fetches: Statement[] = [];
  const moved: number[] = [];
  let stored = 0;
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const result = target.registers[register]!;
    const isStored = target.stored[register] === result;
    if (isStored) stored |= 1 << register;
    if (((renewed >> register) & 1) === 0) continue;
    if (isStored) fetches.push({ kind: 'fetch', result, register });
    else moved.push(register);
  }
  for (const { edge, knowledge } of arrivals) {
    const moves = moved.map(
      (register) => [target.registers[register]!, knowledge.registers[register]!] as const,
    );
    edge.moves = [...moves, [target.fuel, knowledge.fuel] as const].filter(([to, from]) => to !== from);
    edge.stores = storesOf(algebra, knowledge, stored);
  }
  return { fetches };
}

export function meet(algebra: Algebra, arrivals: readonly Arrival[]): BlockStart {
  const [{ from, knowledge: first }, ...others] = arrivals as [Arrival, ...Arrival[]];
  if (others.length === 0) return { dominator: from, knowledge: first, fetches: [] };
  const registers = first.registers.slice();
  const stored = first.stored.slice();
  let { untested, facts, words, tags, reached, pureCalls } = first;
  let dominator: BlockCode | undefined = from;
  let [renewed, unstored] = [0, 0];
  for (const { from: other, knowledge } of arrivals) {
    for (let register = 0; register < REGISTER_COUNT; register++) {
      const value = knowledge.registers[register];
      if (value !== registers[register]) renewed |= 1 << register;
      if (value !== knowledge.stored[register]) unstored |= 1 << register;
      if (stored[register] !== knowledge.stored[register]) stored[register] = undefined;
    }
    dominator = commonDominator(dominator, other);
    untested = Math.max(untested, knowledge.untested);
    facts = commonHistory(facts, knowledge.facts);
    words = commonAccesses(words, knowledge.words);
    tags = commonAccesses(tags, knowledge.tags);
    reached = commonHistory(reached, knowledge.reached);
    pureCalls = commonHistory(pureCalls, knowledge.pureCalls);
  }
  for (let register = 0; register < REGISTER_COUNT; register++) {
    if (((renewed >> register) & 1) === 0) continue;
    registers[register] = algebra.opaque();
    if (((unstored >> register) & 1) === 0) stored[register] = registers[register];
  }
  const knowledge = {
    registers,
    stored,
    fuel: algebra.opaque(),
    untested,
    facts,
    words,
    tags,
    reached,
    pureCalls,
  };
  return { dominator, knowledge, ...connect(algebra, arrivals, knowledge, renewed) };
}
