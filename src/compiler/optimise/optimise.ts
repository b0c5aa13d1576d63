import type { Procedure } from '../ir/types.js';
import type { StaticData } from '../tree.js';

export class Optimiser {
  constructor(readonly statics: readonly StaticData[]) {}

  optimise(root: Procedure): Procedure {
    return root;
  }
}
