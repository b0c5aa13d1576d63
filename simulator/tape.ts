/** A stack of words. Those that it is told to forget still count in its length. */
export class Tape {
  #words = new Int32Array(16);
  #forgotten = 0;
  #held = 0;

  constructor(readonly limit: number) {}

  get length(): number {
    return this.#forgotten + this.#held;
  }

  get isFull(): boolean {
    return this.#held >= this.limit;
  }

  push(word: number): void {
    if (this.#held === this.#words.length) {
      const words = new Int32Array(2 * this.#held);
      words.set(this.#words);
      this.#words = words;
    }
    this.#words[this.#held++] = word;
  }

  /** Gives 0 for a word that is not held. */
  pop(): number {
    if (this.#held > 0) return this.#words[--this.#held]!;
    if (this.#forgotten > 0) this.#forgotten--;
    return 0;
  }

  /** The words held from a position on. The view is good until the tape next changes. */
  from(position: number): Int32Array {
    return this.#words.subarray(Math.max(0, position - this.#forgotten), this.#held);
  }

  forget(): void {
    this.#forgotten += this.#held;
    this.#held = 0;
  }
}
