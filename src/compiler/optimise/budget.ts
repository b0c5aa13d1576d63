/** How much inlining and unrolling may add to a program. */
export class Budget {
  #left: number;

  /** A small program may grow several times over, a large one by half. */
  constructor(programSize: number) {
    this.#left = Math.min(200 + 3 * programSize, 1500 + programSize / 2);
  }

  /** Spends the amount if there is that much left. */
  allows(growth: number): boolean {
    if (growth > this.#left) return false;
    this.#left -= growth;
    return true;
  }
}
