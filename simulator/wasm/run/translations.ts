import { evaluate } from '../../formula.js';
import { nonZeroRegisters } from '../../interpreter/profile.js';
import { keyOf, type Place } from '../../place.js';
import type { Entry } from '../analyse/entries.js';
import type { EarlierTranslations } from '../analyse/functions.js';
import type { Callee } from '../analyse/summary.js';
import type { Exit } from '../emit/statements.js';
import type { Root } from '../graph/explore.js';
import type { Variant } from '../graph/graph.js';
import type { Guesses } from '../graph/guesses.js';

export type Run = (fuel: number, stackBytes: number, entry: number) => number;

/** A function that can be run. */
export interface TranslatedFunction extends Callee {
  readonly run: Run;
  readonly start: Place;
  readonly isRoutine: boolean;
  readonly size: number;
  readonly isCutOff: boolean;
  readonly guesses: Guesses;
  readonly callers: Set<TranslatedFunction>;
  /** Whether a new translation would do better even if the profile has nothing new. */
  isImprovable: boolean;
  /** The effort that the interpreter has spent after its exits. */
  effortAfterExits: number;
}

/** A place where the host can start a function. */
export interface EntryPoint extends Pick<Entry, 'at' | 'zeroRegisters' | 'relations'> {
  readonly owner: TranslatedFunction;
  readonly number: number;
}

/** The translated code of one image for one variant. */
export class Translations implements EarlierTranslations {
  readonly variant: Variant;
  /** By the numbers that the code knows them by. An exit's owner is set once that exists. */
  readonly exits: { readonly exit: Exit; owner: TranslatedFunction | undefined }[] = [];
  readonly counters: (readonly number[])[] = [];
  /** Any of its code may run this many cycles more than its fuel. */
  overrun = 0;
  /** Changes whenever its entry points do. */
  version = 0;
  readonly varying = new Map<number, number>();
  readonly #entries = new Map<number, EntryPoint>();
  readonly #byStart = new Map<number, TranslatedFunction>();
  readonly #mismatches = new Map<number, number>();

  constructor(variant: Variant) {
    this.variant = variant;
  }

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  get entryAddresses(): number[] {
    return Array.from(this.#entries.values(), ({ at }) => at.pc);
  }

  functionAt({ at }: Root): TranslatedFunction | undefined {
    return this.#byStart.get(keyOf(at));
  }

  routineAt(start: Place): TranslatedFunction | undefined {
    const found = this.#byStart.get(keyOf(start));
    return found?.isRoutine ? found : undefined;
  }

  mismatchesAt(place: Place): number {
    return this.#mismatches.get(keyOf(place)) ?? 0;
  }

  entryAt(place: Place): EntryPoint | undefined {
    const entry = this.#entries.get(keyOf(place));
    return entry?.at.pc === place.pc && entry.at.dir === place.dir ? entry : undefined;
  }

  /** Whether the registers are as an entry point needs them. If not, the next translation will not ask it. */
  admits({ at, owner, zeroRegisters, relations }: EntryPoint, registers: Int32Array): boolean {
    let wrong = nonZeroRegisters(registers) & zeroRegisters;
    for (const { register, formula } of relations) {
      if (evaluate(formula, { registers, readMemory: () => 0 }) !== registers[register])
        wrong |= 1 << register;
    }
    wrong &= owner.summary.used;
    if (wrong === 0) return true;
    this.#mismatches.set(keyOf(at), this.mismatchesAt(at) | wrong);
    owner.isImprovable = true;
    return false;
  }

  add(owner: TranslatedFunction, entries: readonly Entry[]): void {
    // The callers of one that it replaces still ask what that one needed.
    for (const caller of this.#byStart.get(keyOf(owner.start))?.callers ?? []) caller.isImprovable = true;
    this.#byStart.set(keyOf(owner.start), owner);
    entries.forEach(({ at, zeroRegisters, relations }, number) => {
      this.#entries.set(keyOf(at), { at, zeroRegisters, relations, owner, number });
    });
    this.version++;
  }

  /** Its callers go with it, since they are bound to it. */
  remove(outdated: TranslatedFunction): void {
    const removed = new Set([outdated]);
    for (const { callers } of removed) for (const caller of callers) removed.add(caller);
    for (const [key, { owner }] of this.#entries) if (removed.has(owner)) this.#entries.delete(key);
    for (const [key, owner] of this.#byStart) if (removed.has(owner)) this.#byStart.delete(key);
    this.version++;
  }
}
