/** A stack of words. Those that it is told to forget still count in its length. */
export class Tape {
  #words = new Int32Array(16);
  #forgotten = 0;
  #held = 0;

  constructor(readonly limit: number) {}

  get length(): number {
    return this.#forgotten + this.#held;
  }

  /** How many more words it can hold. */
  get room(): number {
    return this.limit - this.#held;
  }

  push(word: number): void {
    this.#reserve(1);
    this.#words[this.#held++] = word;
  }

  append(words: Int32Array): void {
    this.#reserve(words.length);
    this.#words.set(words, this.#held);
    this.#held += words.length;
  }

  /** Gives 0 for a word that is not held. */
  pop(): number {
    const word = this.#held > 0 ? this.#words[this.#held - 1]! : 0;
    this.drop(1);
    return word;
  }

  drop(count: number): void {
    const length = Math.max(0, this.length - count);
    this.#forgotten = Math.min(this.#forgotten, length);
    this.#held = length - this.#forgotten;
  }

  /** The words held from a position on. The view is good until the tape next changes. */
  from(position: number): Int32Array {
    return this.#words.subarray(Math.max(0, position - this.#forgotten), this.#held);
  }

  forget(): void {
    this.#forgotten += this.#held;
    this.#held = 0;
  }

  #reserve(count: number): void {
    let size = this.#words.length;
    if (this.#held + count <= size) return;
    while (size < this.#held + count) size *= 2;
    const words = new Int32Array(size);
    words.set(this.#words);
    this.#words = words;
  }
}
