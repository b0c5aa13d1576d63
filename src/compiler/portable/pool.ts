/** Chooses the wide constants that are worth a register which the whole program leaves unused. */
import { REGISTER_COUNT } from '../../../simulator/instructions.js';
import { FIRST_FREE, type Allocated, type InstructionLine } from '../allocate/lines.js';
import type { Procedure } from '../ir/types.js';
import { narrow, type Pool } from './narrow.js';
import { isNarrow, load, undone, type Sequence } from './sequences.js';

/** A guess at how often a line runs for each pair of branches around it. */
const ROUNDS = 4;
const DEEPEST_WEIGHED = 8;

/** Only the heaviest uses are weighed against each other, which keeps the choice quick in a large program. */
const USES_WEIGHED = 48;

interface Use {
  readonly line: InstructionLine;
  readonly constant: number;
  weight: number;
}

function unusedRegisters(units: readonly Allocated[]): number[] {
  // An assembly routine may count on every other register being 0.
  if (units.some(({ layout }) => layout.procedure.role === 'extern')) return [];
  const unused = new Set(Array.from({ length: REGISTER_COUNT - FIRST_FREE }, (_, at) => FIRST_FREE + at));
  for (const { layout, lines } of units) {
    for (const register of [layout.signature.link, ...layout.signature.parameters]) unused.delete(register);
    for (const line of lines) {
      if (line.kind === 'instruction' && line.changed !== undefined) unused.delete(line.changed);
      if (line.kind === 'instruction' || line.kind === 'branch')
        line.sources.forEach((each) => unused.delete(each));
      // A variable that stays 0 is in no instruction, but checks and the debugger read its register.
      else line.placement.holders.forEach((cell, register) => cell && unused.delete(register));
    }
  }
  return [...unused];
}

function wantedConstant({ mnemonic, number = 0 }: InstructionLine): number | undefined {
  const constant = mnemonic === 'SRLX' ? (-1 >>> number) | 0 : number | 0;
  return isNarrow(constant) ? undefined : constant;
}

function heaviestUses(units: readonly Allocated[]): Use[] {
  const uses = new Map<string, Use>();
  const calledAt = new Map<Procedure, number>();
  for (const { layout, lines } of units) {
    const open = new Set<object>();
    const depthOfCall = calledAt.get(layout.procedure) ?? 0;
    for (const line of lines) {
      const depth = depthOfCall + open.size;
      if (line.kind === 'branch' && !open.delete(line.pair)) open.add(line.pair);
      if (line.kind === 'call') {
        const { procedure } = line.op;
        calledAt.set(procedure, Math.max(calledAt.get(procedure) ?? 0, depth + Number(line.recursive)));
      }
      const constant = line.kind === 'instruction' ? wantedConstant(line) : undefined;
      if (line.kind !== 'instruction' || constant === undefined) continue;
      const key = `${line.mnemonic} ${constant}`;
      if (!uses.has(key)) uses.set(key, { line, constant, weight: 0 });
      uses.get(key)!.weight += ROUNDS ** Math.min(depth, DEEPEST_WEIGHED);
    }
  }
  return [...uses.values()].sort((a, b) => b.weight - a.weight).slice(0, USES_WEIGHED);
}

export function choosePool(units: readonly Allocated[]): Pool {
  const pool = new Map<number, number>();
  const uses = heaviestUses(units);
  const costs = uses.map(({ line }) => narrow(line, pool).length);
  const offers = uses.map(({ constant }) => {
    const alone = new Map([[FIRST_FREE, constant]]);
    const upkeep = 2 * load(FIRST_FREE, constant).length;
    return { constant, upkeep, costs: uses.map(({ line }) => narrow(line, alone).length) };
  });
  const saving = (offer: (typeof offers)[number]) =>
    uses.reduce(
      (sum, { weight }, at) => sum + weight * Math.max(0, costs[at]! - offer.costs[at]!),
      -offer.upkeep,
    );
  for (const register of unusedRegisters(units).reverse()) {
    const [best] = offers.toSorted((a, b) => saving(b) - saving(a));
    if (!best || saving(best) <= 0) break;
    pool.set(register, best.constant);
    best.costs.forEach((cost, at) => (costs[at] = Math.min(costs[at]!, cost)));
  }
  return pool;
}

/** What the entry routine does first and last. */
export function fillPool(pool: Pool): { before: Sequence; after: Sequence } {
  const before = [...pool].flatMap(([register, constant]) => load(register, constant));
  return { before, after: undone(before) };
}
