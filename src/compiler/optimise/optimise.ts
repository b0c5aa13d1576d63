/** The optimiser's passes, in order. They replace the bodies of procedures and keep every check that can fail. */
import type { StaticData } from '../../model/tree.js';
import { bottomUp, calleesOf } from '../ir/call-graph.js';
import { footprintOf } from '../ir/footprint.js';
import type { Procedure, Steps } from '../ir/types.js';
import { budgetFor } from './budget.js';
import { searchCases } from './dispatch.js';
import { heatOfProcedures } from './heat.js';
import { hoistInvariants } from './hoist.js';
import { inlineCalls } from './inline.js';
import { shareWork } from './share.js';
import { simplify } from './simplify.js';
import { partly, unrollLoops, wholly } from './unroll.js';

/** A procedure that is called this often is worth longer code for its products and quotients. */
const HOT = 4;

export class Optimiser {
  readonly #done = new Set<Procedure>();

  constructor(readonly statics: readonly StaticData[]) {}

  optimise(root: Procedure): Procedure {
    if (this.#done.has(root)) return root;
    this.#done.add(root);
    const { statics } = this;
    const components = bottomUp(root, calleesOf);
    const procedures = components.flatMap(({ members }) => members);
    const budget = budgetFor(procedures.reduce((total, { body }) => total + footprintOf(body).size, 0));

    inlineCalls(components, heatOfProcedures(components, 1), budget, statics);
    const heats = heatOfProcedures(bottomUp(root, calleesOf), 1);
    for (const [procedure, heat] of heats) procedure.isHot = heat >= HOT;
    // A harness only moves the arguments, and they must be in memory when it stops.
    const bodies = [...heats.keys()].filter(({ role }) => role !== 'harness');
    const rewrite = (pass: (steps: Steps) => Steps) =>
      bodies.filter((procedure) => procedure.body !== (procedure.body = pass(procedure.body)));
    const tidy = (changed: Iterable<Procedure>) => {
      for (const procedure of changed) procedure.body = simplify(procedure.body, statics);
    };

    tidy(unrollLoops(wholly, heats, budget, statics));
    tidy(rewrite(searchCases));
    tidy(rewrite(hoistInvariants));
    tidy(rewrite(shareWork));
    tidy(unrollLoops(partly, heats, budget, statics));
    return root;
  }
}
