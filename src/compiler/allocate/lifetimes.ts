/** What the allocator needs to know about the code still to come. */
import { REGISTER_COUNT } from '../../../simulator/instructions.js';
import type { Cell, Op, OpOf } from '../generate/code.js';
import type { Procedure } from '../ir/types.js';
import { FIRST_FREE, type Placement, type Signature } from './lines.js';

interface Lifetime {
  /** The positions of its uses still to come, the next one last. */
  readonly uses: number[];
  /** The position of its last mention. */
  readonly end: number;
  /** For each register, what the calls that take the cell as an argument save if it is there. */
  savings: Float64Array | undefined;
}

function cellsUsed(op: Op): readonly Cell[] {
  switch (op.kind) {
    case 'instruction':
      return [...(op.changed ? [op.changed] : []), ...op.sources.map(({ cell }) => cell)];
    case 'branch':
      return op.test?.sources.map(({ cell }) => cell) ?? [];
    case 'swap':
      return [op.left, op.right];
    case 'call':
      return op.args;
    default:
      return [];
  }
}

export class Lifetimes {
  readonly #cells = new Map<Cell, Lifetime>();
  /** For each position, what the calls from there on cost a cell in each register. */
  readonly #costsFrom: Float64Array[];
  /** For the first branch of each pair, its partner. */
  readonly partners = new Map<number, OpOf<'branch'>>();

  /** The `lasting` cells are open from the start to the end. */
  constructor(
    code: readonly Op[],
    lasting: readonly Cell[],
    signatureOf: (procedure: Procedure) => Signature,
  ) {
    const unmatched = new Map<object, OpOf<'branch'>>();
    let costs = new Float64Array(REGISTER_COUNT);
    this.#costsFrom = new Array<Float64Array>(code.length + 1).fill(costs);
    for (const cell of lasting) this.#mentioned(cell, code.length);
    for (let at = code.length - 1; at >= 0; at--) {
      const op = code[at]!;
      for (const cell of cellsUsed(op)) this.#mentioned(cell, at).uses.push(at);
      if (op.kind === 'open' || op.kind === 'close') this.#mentioned(op.cell, at);
      if (op.kind === 'branch') {
        const partner = unmatched.get(op.pair);
        if (partner) this.partners.set(at, partner);
        if (!unmatched.delete(op.pair)) unmatched.set(op.pair, op);
      } else if (op.kind === 'call') {
        const { clobbers, parameters } = signatureOf(op.procedure);
        costs = costs.map((cost, register) => cost + ((clobbers >>> register) & 1) * op.weight);
        op.args.forEach((cell, index) => {
          const savings = (this.#of(cell).savings ??= new Float64Array(REGISTER_COUNT));
          // An argument has to move from any register but the right one, clobbered or not.
          savings.forEach((_, register) => {
            savings[register]! +=
              (((clobbers >>> register) & 1) + Number(register === parameters[index])) * op.weight;
          });
        });
      }
      this.#costsFrom[at] = costs;
    }
  }

  #mentioned(cell: Cell, position: number): Lifetime {
    let lifetime = this.#cells.get(cell);
    if (!lifetime) this.#cells.set(cell, (lifetime = { uses: [], end: position, savings: undefined }));
    return lifetime;
  }

  #of(cell: Cell): Lifetime {
    return this.#mentioned(cell, this.#costsFrom.length - 1);
  }

  end(cell: Cell): number {
    return this.#of(cell).end;
  }

  nextUse(cell: Cell, position: number): number {
    const { uses } = this.#of(cell);
    while ((uses.at(-1) ?? Infinity) < position) uses.pop();
    return uses.at(-1) ?? Infinity;
  }

  /** The free register in which the cell would need the least moving and saving around calls. */
  cheapest(cell: Cell, holders: Placement['holders'], position: number): number | undefined {
    const { end, savings } = this.#of(cell);
    const [fromHere, fromEnd] = [this.#costsFrom[position]!, this.#costsFrom[end]!];
    let best: number | undefined;
    let lowestCost = Infinity;
    for (let register = FIRST_FREE; register < REGISTER_COUNT; register++) {
      const cost = fromHere[register]! - fromEnd[register]! - (savings?.[register] ?? 0);
      if (holders[register] || cost >= lowestCost) continue;
      best = register;
      lowestCost = cost;
    }
    return best;
  }
}
