import type { Image } from '../../image.js';
import { marks, type Code } from '../../interpreter/code.js';
import { nonZeroRegisters } from '../../interpreter/profile.js';
import { turned, type Place } from '../../place.js';
import type { Variant } from '../graph/graph.js';
import { rootsAround } from '../graph/roots.js';
import { COUNTER_WORDS } from '../layout.js';
import { LONGEST_SLICE, MAX_VARIANTS, SHORTEST_SLICE, SLICE_SHARE } from '../tuning.js';
import { Budget } from './budget.js';
import type { Guest, Host } from './host.js';
import { Library, type Translated } from './library.js';
import { translate } from './translate.js';

/** A part of a run in which the same probes apply. */
export interface Leg extends Guest {
  /** Whether to translate almost at once, as the engine `wasm` does. */
  readonly isEager: boolean;
  /** The most cycles that may be run. */
  readonly limit: number;
  /** The cycles after which a pause is wanted. */
  readonly wish: number;
}

const isFor = ({ time, checks, breakpoints, counting }: Variant, leg: Leg): boolean =>
  time === leg.time &&
  checks === leg.checks &&
  breakpoints === leg.breakpoints &&
  counting === (leg.counts !== undefined);

/** Keeps the translated code of one image, decides when to add to it, and runs it where it can. */
export class Accelerator {
  readonly #image: Image;
  readonly #code: Code;
  readonly #budgets = [new Budget(false), new Budget(true)] as const;
  /** The one in use comes first. */
  #libraries: Library[] = [];
  /** The entry points that the interpreter now pauses at. */
  #marked: { library?: Library; version: number; addresses: number[] } = { version: 0, addresses: [] };
  /** The function whose exit gave the interpreter its present work. */
  #culprit: Translated | undefined;
  #hasRunSinceSurvey = true;
  #cyclesSinceTranslation = 0;

  constructor(image: Image, code: Code) {
    this.#image = image;
    this.#code = code;
  }

  /**
   * Runs translated code, if there is some for the place where the machine is or it is time to make some.
   * Gives whether that made the checks of the state in which it stopped.
   */
  run(leg: Leg, host: Host): boolean {
    if (!this.#isWorthwhile(leg) || leg.wish <= 0) return false;
    const { state } = leg;
    const library = this.#libraryFor(leg);
    const place = turned(state, leg.time);
    const before = state.cycle;
    const entry = library.entryAt(place);
    if (entry && library.admits(entry, state.registers)) {
      const slice = Math.min(LONGEST_SLICE, SHORTEST_SLICE + SLICE_SHARE * this.#cyclesSinceTranslation);
      const fuel = Math.floor(Math.min(leg.wish, slice, leg.limit - library.overrun));
      const { isChecked, culprit } = host.run(leg, library, entry, fuel);
      this.#culprit = culprit;
      this.#cyclesSinceTranslation += Math.abs(state.cycle - before);
      this.#hasRunSinceSurvey ||= state.cycle !== before;
      return isChecked;
    }
    this.#culprit = entry?.owner ?? this.#culprit;
    if (this.#budgetFor(leg).isDue) this.#survey(leg, host, library, place);
    return false;
  }

  /** How many cycles may be interpreted before `run` is called again. */
  patience(leg: Leg): number {
    if (!this.#isWorthwhile(leg)) return Infinity;
    return this.#budgetFor(leg).patience;
  }

  /** Marks where translated code can take over. Gives whether the interpreter should pause there. */
  markEntries(leg: Leg): boolean {
    if (!this.#isWorthwhile(leg)) return false;
    const library = this.#libraryFor(leg);
    const { records } = this.#code;
    if (this.#marked.library === library && this.#marked.version === library.version) return true;
    for (const address of this.#marked.addresses) records.clearFlags(address, marks.entry);
    this.#marked = { library, version: library.version, addresses: library.entryAddresses };
    for (const address of this.#marked.addresses) records.setFlags(address, marks.entry);
    return true;
  }

  noteInterpreted(leg: Leg, cycles: number): void {
    if (!this.#isWorthwhile(leg)) return;
    const budget = this.#budgetFor(leg);
    const effort = budget.noteInterpreted(cycles);
    const culprit = this.#culprit;
    if (!culprit || (culprit.waste += effort) < budget.priceOf(culprit.size)) return;
    culprit.waste = 0;
    this.#culprit = undefined;
    if (!culprit.isFlawed && !culprit.guesses.areOutdated) return;
    for (const library of this.#libraries) library.remove(culprit);
  }

  /** Translated code cannot stop at an exact cycle, so the last of a run is always interpreted. */
  #isWorthwhile(leg: Leg): boolean {
    return leg.limit > this.#budgetFor(leg).shortestRun + this.#libraryFor(leg).overrun;
  }

  #budgetFor({ isEager }: Leg): Budget {
    return this.#budgets[isEager ? 1 : 0];
  }

  #libraryFor(leg: Leg): Library {
    const [latest] = this.#libraries;
    if (latest && isFor(latest.variant, leg)) return latest;
    const { time, checks, breakpoints, counts } = leg;
    const library =
      this.#libraries.find(({ variant }) => isFor(variant, leg)) ??
      new Library({ time, checks, breakpoints, counting: counts !== undefined });
    this.#libraries = [library, ...this.#libraries.filter((other) => other !== library)].slice(
      0,
      MAX_VARIANTS,
    );
    return library;
  }

  /** Translates the largest piece around a place that has no code yet. Code is sampled as often as it is run. */
  #survey(leg: Leg, host: Host, library: Library, place: Place): void {
    const budget = this.#budgetFor(leg);
    const job = { ...library.variant, image: this.#image, profile: this.#code.profile };
    const { roots, size } = rootsAround(job, place, (at) => library.entryAt(at) !== undefined);
    const isStuck = !this.#hasRunSinceSurvey;
    this.#hasRunSinceSurvey = false;
    budget.noteSurvey(size);
    for (const root of roots) {
      const existing = library.functionAt(root);
      if (existing && (existing.isCutOff || isStuck)) continue;
      if (existing) return;
      // The profile has samples for the start of a routine or a loop, but not for a piece.
      const zeroRegisters = root.at === place ? ~nonZeroRegisters(leg.state.registers) : -1;
      budget.noteTranslation(translate(job, library, host, root, zeroRegisters));
      this.#hasRunSinceSurvey = true;
      this.#cyclesSinceTranslation = 0;
      // Counters are never given back, so a library that has used half of them is started again.
      if (library.counters.length > COUNTER_WORDS / 2) this.#libraries.shift();
      return;
    }
  }
}
