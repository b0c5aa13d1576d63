/** Memory as docs/addresses.md maps it. */
import { undecided } from './halt.js';
import type { Position } from './reader.js';
import type { Extent, Layout, StaticData } from './syntax.js';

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

export const CODE_ROOM = 1 << 20;
const LOCAL_ROOM = 1 << 24;

/** The call stack, and where compiled code keeps what does not fit in registers. */
const RESERVED: readonly Extent[] = [
  { address: -(2 ** 25), length: 2 ** 25 },
  { address: -(2 ** 30), length: 2 ** 26 },
];

export const holds = ({ address, length }: Extent, word: number, margin = 0): boolean =>
  word >= address - margin && word < address + length + margin;

export class Memory {
  private readonly words = new Map<number, Word>();
  private readonly locals: Extent[] = [];

  constructor(private readonly layout: Layout) {}

  /** The array that an address lies in, or one word beyond. */
  arrayNear(address: number): Extent | undefined {
    const near = (array: Extent) => holds(array, address, 1);
    return this.layout.statics.find((data) => data.kind !== 'word' && near(data)) ?? this.locals.find(near);
  }

  mayBePointedAt(address: number): boolean {
    const { codeStart, localStart, hasLocalArrays } = this.layout;
    const data = this.dataAt(address);
    if (data) return data.kind !== 'word' || data.isAddressTaken;
    if (holds({ address: codeStart, length: CODE_ROOM }, address))
      throw undecided('a pointer may have reached the code');
    if (address >= 0 && address < localStart) return false;
    if (!hasLocalArrays || !holds({ address: localStart, length: 1 + LOCAL_ROOM }, address)) {
      return !RESERVED.some((area) => holds(area, address));
    }
    if (this.locals.length === 0) throw undecided('a pointer may have reached the room for local arrays');
    return this.locals.some((array) => holds(array, address));
  }

  wordAt(address: number): Word {
    let word = this.words.get(address);
    if (!word) this.words.set(address, (word = { value: this.read(address) }));
    return word;
  }

  read(address: number): number {
    const word = this.words.get(address);
    const data = word ? undefined : this.dataAt(address);
    return word?.value ?? data?.contents()[address - data.address] ?? 0;
  }

  /** Undefined if there is no room. A spare word lies on either side. */
  allocate(length: number): Extent | undefined {
    const last = this.locals.at(-1);
    const address = last ? last.address + last.length + 2 : this.layout.localStart + 2;
    if (address + length > this.layout.localStart + LOCAL_ROOM) return undefined;
    this.locals.push({ address, length });
    return this.locals.at(-1);
  }

  /** Gives back the latest local array. False if it is not all zeros. */
  release(): boolean {
    const { address, length } = this.locals.pop()!;
    for (let index = 0; index < length; index++) if (this.words.get(address + index)?.value) return false;
    return true;
  }

  /** The words outside the static data that are not 0. */
  strayWords(): Map<number, number> {
    const stray = [...this.words].filter(([address, { value }]) => value !== 0 && !this.dataAt(address));
    return new Map(stray.map(([address, { value }]) => [address, value]));
  }

  private dataAt(address: number): StaticData | undefined {
    return this.layout.statics.find((data) => holds(data, address));
  }
}
