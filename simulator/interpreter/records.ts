/** What the interpreter keeps for each address of an image: a record of these words. */
export const fields = {
  /** The opcode, then the changed, left and right slots, a byte each. It is 0 until the address is first reached. */
  instruction: 0,
  /** The immediate, or a branch's offset. */
  number: 1,
  /** The `events` of the profile, and the `marks`. */
  flags: 2,
  /** For a branch or a `SWAPBR`, a bit for each register that was not 0 in some sample there. */
  busyRegisters: 3,
  calls: 4,
  /** Where the program for its checks starts, in a leap. The words before and after are for `DIR` = −1 and +1. */
  checkProgram: 6,
} as const;

export const RECORD_WORDS = 8;

export class Records {
  words: Int32Array;

  constructor(readonly count: number) {
    this.words = new Int32Array(RECORD_WORDS * count);
  }

  /** An address outside the image has zeros, and keeps them. */
  get(address: number, field: number): number {
    return this.words[RECORD_WORDS * address + field] ?? 0;
  }

  set(address: number, field: number, value: number): void {
    this.words[RECORD_WORDS * address + field] = value;
  }

  setFlags(address: number, bits: number): void {
    this.words[RECORD_WORDS * address + fields.flags]! |= bits;
  }

  clearFlags(address: number, bits: number): void {
    this.words[RECORD_WORDS * address + fields.flags]! &= ~bits;
  }

  /** From now on they are kept in `words`, which WebAssembly can reach. */
  moveTo(words: Int32Array): void {
    words.set(this.words);
    this.words = words;
  }
}
