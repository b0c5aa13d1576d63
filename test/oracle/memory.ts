import { undecided } from './halt.js';
import type { Position } from './reader.js';
import type { StaticData } from './syntax.js';

/** The state of a word of memory that a call in progress has as a place argument. */
export interface Loan {
  /** The oldest such call. */
  readonly at: Position;
  changed: boolean;
  reachedAnotherWay: boolean;
}

/** A variable or a word of memory. A parameter passed by reference is the caller's own object. */
export interface Word {
  value: number;
  loan?: Loan;
}

/** From here up no compiled program has code, data or stack, so a program may use the words freely. */
const FREE_MEMORY = 1 << 29;

export class Memory {
  private readonly words = new Map<number, Word>();

  constructor(private readonly statics: readonly StaticData[]) {}

  dataAt(address: number): StaticData | undefined {
    return this.statics.find((data) => address >= data.address && address < data.address + data.length);
  }

  wordAt(address: number): Word {
    let word = this.words.get(address);
    if (!word) {
      const data = this.dataAt(address);
      if (!data && address < FREE_MEMORY) throw undecided('a pointer has left its array');
      word = { value: data?.contents()[address - data.address] ?? 0 };
      this.words.set(address, word);
    }
    return word;
  }
}
