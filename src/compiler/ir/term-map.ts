import { same } from './terms.js';
import type { Term } from './types.js';

/** A map whose keys are terms, compared by structure. A later entry hides an earlier one. */
export class TermMap<Value> {
  readonly #buckets = new Map<number, { term: Term; value: Value }[]>();
  readonly #hashes: number[] = [];

  get(term: Term): Value | undefined {
    const bucket = this.#buckets.get(term.hash);
    for (let at = (bucket?.length ?? 0) - 1; at >= 0; at--)
      if (same(bucket![at]!.term, term)) return bucket![at]!.value;
    return undefined;
  }

  set(term: Term, value: Value): void {
    if (!this.#buckets.get(term.hash)?.push({ term, value })) this.#buckets.set(term.hash, [{ term, value }]);
    this.#hashes.push(term.hash);
  }

  get size(): number {
    return this.#hashes.length;
  }

  /** Forgets the latest entries. */
  shrinkTo(size: number): void {
    while (this.#hashes.length > size) this.#buckets.get(this.#hashes.pop()!)!.pop();
  }
}
