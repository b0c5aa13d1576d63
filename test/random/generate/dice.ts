import type { Random } from 'fast-check';

/** Named ways to make a thing, each with its weight. One that does not fit the context gives undefined. */
export type Choices<Argument, Result> = Record<
  string,
  readonly [number, (argument: Argument) => Result | undefined]
>;

export class Dice {
  private readonly biases = new Map<string, number>();

  constructor(private readonly random: Random) {}

  between(low: number, high: number): number {
    return this.random.nextInt(low, high);
  }

  chance(probability: number): boolean {
    return this.between(0, 9999) < probability * 10000;
  }

  pick<T>(items: readonly [T, ...T[]]): T;
  pick<T>(items: readonly T[]): T | undefined;
  pick<T>(items: readonly T[]): T | undefined {
    return items.length > 0 ? items[this.between(0, items.length - 1)] : undefined;
  }

  /** Leans toward the last items, which are the names most lately bound. */
  pickRecent<T>(items: readonly T[]): T | undefined {
    return this.pick(this.chance(0.4) ? items.slice(-3) : items);
  }

  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** Each program has its own tastes: features then meet more densely than under fixed weights. */
  choose<Argument, Result>(choices: Choices<Argument, Result>, argument: Argument): Result {
    const open = Object.entries(choices).map(([name, [weight, make]]) => ({
      make,
      weight: weight * this.bias(name),
    }));
    while (open.length > 0) {
      let roll = this.between(
        1,
        open.reduce((sum, { weight }) => sum + weight, 0),
      );
      const { make } = open.splice(
        open.findIndex(({ weight }) => (roll -= weight) <= 0),
        1,
      )[0]!;
      const result = make(argument);
      if (result !== undefined) return result;
    }
    throw new Error(`none of ${Object.keys(choices).join(', ')} fits`);
  }

  private bias(name: string): number {
    if (!this.biases.has(name)) this.biases.set(name, this.pick([1, 1, 10, 10, 10, 40]));
    return this.biases.get(name)!;
  }
}
