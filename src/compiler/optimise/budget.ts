/** Instructions that the optimiser may add to a program. */
export class Allowance {
  constructor(private left: number) {}

  /** Spends the amount if there is that much left. */
  allows(growth: number): boolean {
    if (growth > this.left) return false;
    this.left -= growth;
    return true;
  }
}

export interface Budget {
  /** For inlining and unrolling. */
  readonly growth: Allowance;
  /** For the unrolling that saves swaps, which gains far more than the rest and comes after it. */
  readonly swaps: Allowance;
}

const FOR_SWAPS = 1000;

/** A small program may grow several times over, a large one by half. */
export const budgetFor = (programSize: number): Budget => ({
  growth: new Allowance(Math.min(200 + 3 * programSize, 1500 + programSize / 2)),
  swaps: new Allowance(FOR_SWAPS),
});
