/** The optimiser's passes, in order. They replace the bodies of procedures and keep every check that can fail. */
import { bottomUp, calleesOf } from '../ir/call-graph.js';
import { footprintOf } from '../ir/footprint.js';
import type { Procedure } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import { Budget } from './budget.js';
import { heatOfProcedures } from './heat.js';
import { hoistInvariants } from './hoist.js';
import { inlineCalls } from './inline.js';
import { shareWork } from './share.js';
import { simplify } from './simplify.js';
import { unrollLoops } from './unroll.js';

/** A routine that is built alone is presumed to be worth speeding up. */
const HEAT_OF_A_ROUTINE = 1000;

export class Optimiser {
  readonly #done = new Set<Procedure>();

  constructor(readonly statics: readonly StaticData[]) {}

  optimise(root: Procedure): Procedure {
    if (this.#done.has(root)) return root;
    this.#done.add(root);
    const { statics } = this;
    const rootHeat = root.role === 'runtime' ? HEAT_OF_A_ROUTINE : 1;
    const components = bottomUp(root, calleesOf);
    const size = components
      .flatMap(({ members }) => members)
      .reduce((total, { body }) => total + footprintOf(body).size, 0);
    const budget = new Budget(root.role === 'runtime' ? Infinity : size);

    inlineCalls(components, heatOfProcedures(components, rootHeat), budget, statics);
    const heats = heatOfProcedures(bottomUp(root, calleesOf), rootHeat);
    unrollLoops(heats, budget, statics);
    for (const procedure of heats.keys()) {
      procedure.isHot = heats.get(procedure)! >= 4;
      if (procedure.role === 'harness') continue;
      for (const pass of [hoistInvariants, shareWork]) {
        const body = pass(procedure.body);
        if (body !== procedure.body) procedure.body = simplify(body, statics);
      }
    }
    return root;
  }
}
