/** PendVM reads no more of a label than this. */
const MAX_LENGTH = 14;

/** Makes labels that are short, ASCII, and distinct in any letter case. */
export class Labels {
  readonly #taken = new Set<string>();
  readonly #counts = new Map<string, number>();

  /** For the branch at an address and its partner. */
  pairAt(address: number): [string, string] {
    return [`L${address}`, `L${address}x`];
  }

  make(wanted: string, suffix = ''): string {
    const plain = wanted.normalize('NFD').replace(/\p{M}/gu, '').replace(/\W/g, '_');
    // `R3` would be read as a register, `3` as a number, and `L3` is a branch's.
    const stem = (/^(r\d+$|l?\d)/i.test(plain) ? `_${plain}` : plain).slice(0, MAX_LENGTH - suffix.length);
    const key = (stem + suffix).toLowerCase();
    for (let count = this.#counts.get(key) ?? 1; ; count++) {
      const ending = count === 1 ? suffix : `${suffix}_${count}`;
      const label = stem.slice(0, MAX_LENGTH - ending.length) + ending;
      if (this.#taken.has(label.toLowerCase())) continue;
      this.#counts.set(key, count + 1);
      this.#taken.add(label.toLowerCase());
      return label;
    }
  }
}
