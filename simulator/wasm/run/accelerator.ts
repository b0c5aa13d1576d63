import type { Image } from '../../image.js';
import { marks, type Code } from '../../interpreter/code.js';
import { nonZeroRegisters } from '../../interpreter/profile.js';
import { turned, type Place } from '../../place.js';
import type { Variant } from '../graph/graph.js';
import { rootsAround } from '../graph/roots.js';
import { COUNTER_WORDS } from '../layout.js';
import {
  LONGEST_SLICE,
  MAX_VARIANTS,
  SHORTEST_SLICE,
  SLICE_SHARE,
  TRANSLATED_CYCLES_PER_EFFORT,
} from '../tuning.js';
import { Budget } from './budget.js';
import type { HostedRun, Host } from './host.js';
import { Translations, type TranslatedFunction } from './translations.js';
import { translate } from './translate.js';

/** A part of a run in which the same probes apply. */
export interface Segment extends HostedRun {
  /** Whether to translate almost at once, as the engine `wasm` does. */
  readonly isEager: boolean;
  /** The most cycles that may be run. */
  readonly limit: number;
  /** The cycles after which a pause is wanted. */
  readonly pauseAfter: number;
}

const isFor = ({ time, checks, breakpoints, counting }: Variant, segment: Segment): boolean =>
  time === segment.time &&
  checks === segment.checks &&
  breakpoints === segment.breakpoints &&
  counting === (segment.counts !== undefined);

/** Keeps the translated code of one image, decides when to add to it, and runs it where it can. */
export class Accelerator {
  readonly #image: Image;
  readonly #code: Code;
  readonly #budgets = [new Budget(false), new Budget(true)] as const;
  /** The one in use comes first. */
  #variants: Translations[] = [];
  /** The entry points that the interpreter now pauses at. */
  #marked: { translations?: Translations; version: number; addresses: number[] } = {
    version: 0,
    addresses: [],
  };
  /** The function whose exit gave the interpreter its present work. */
  #exited: TranslatedFunction | undefined;
  /** The translated cycles since the latest search for something to translate, less what the effort since is worth. */
  #gainSinceSearch = 0;
  #wasSearchFruitless = false;
  #cyclesSinceTranslation = 0;

  constructor(image: Image, code: Code) {
    this.#image = image;
    this.#code = code;
  }

  /**
   * Runs translated code, if there is some for the place where the machine is or it is time to make some.
   * Gives whether that made the checks of the state in which it stopped.
   */
  run(segment: Segment, host: Host): boolean {
    if (!this.#isWorthwhile(segment) || segment.pauseAfter <= 0) return false;
    const { state } = segment;
    const translations = this.#translationsFor(segment);
    const place = turned(state, segment.time);
    const before = state.cycle;
    const entry = translations.entryAt(place);
    if (entry && translations.admits(entry, state.registers)) {
      const slice = Math.min(LONGEST_SLICE, SHORTEST_SLICE + SLICE_SHARE * this.#cyclesSinceTranslation);
      const fuel = Math.floor(Math.min(segment.pauseAfter, slice, segment.limit - translations.overrun));
      const { isChecked, exited } = host.run(segment, translations, entry, fuel);
      this.#exited = exited;
      this.#cyclesSinceTranslation += Math.abs(state.cycle - before);
      this.#gainSinceSearch += Math.abs(state.cycle - before);
      return isChecked;
    }
    this.#exited = entry?.owner ?? this.#exited;
    if (this.#budgetFor(segment).isDue) this.#translateAround(segment, host, translations, place);
    return false;
  }

  /** How many cycles may be interpreted before `run` is called again. */
  cyclesUntilDue(segment: Segment): number {
    if (!this.#isWorthwhile(segment)) return Infinity;
    return this.#budgetFor(segment).cyclesUntilDue;
  }

  /** Marks where translated code can take over. Gives whether the interpreter should pause there. */
  markEntries(segment: Segment): boolean {
    if (!this.#isWorthwhile(segment)) return false;
    const translations = this.#translationsFor(segment);
    const { records } = this.#code;
    if (this.#marked.translations === translations && this.#marked.version === translations.version)
      return true;
    for (const address of this.#marked.addresses) records.clearFlags(address, marks.entry);
    this.#marked = { translations, version: translations.version, addresses: translations.entryAddresses };
    for (const address of this.#marked.addresses) records.setFlags(address, marks.entry);
    return true;
  }

  noteInterpreted(segment: Segment, cycles: number): void {
    if (!this.#isWorthwhile(segment)) return;
    const budget = this.#budgetFor(segment);
    const effort = budget.noteInterpreted(cycles);
    this.#gainSinceSearch -= TRANSLATED_CYCLES_PER_EFFORT * effort;
    const exited = this.#exited;
    if (!exited || (exited.effortAfterExits += effort) < budget.priceOf(exited.size)) return;
    exited.effortAfterExits = 0;
    this.#exited = undefined;
    if (!exited.isImprovable && !exited.guesses.areOutdated) return;
    for (const translations of this.#variants) translations.remove(exited);
  }

  /** Translated code cannot stop at an exact cycle, so the last of a run is always interpreted. */
  #isWorthwhile(segment: Segment): boolean {
    return segment.limit > this.#budgetFor(segment).shortestRun + this.#translationsFor(segment).overrun;
  }

  #budgetFor({ isEager }: Segment): Budget {
    return this.#budgets[isEager ? 1 : 0];
  }

  #translationsFor(segment: Segment): Translations {
    const [latest] = this.#variants;
    if (latest && isFor(latest.variant, segment)) return latest;
    const { time, checks, breakpoints, counts } = segment;
    const translations =
      this.#variants.find(({ variant }) => isFor(variant, segment)) ??
      new Translations({ time, checks, breakpoints, counting: counts !== undefined });
    this.#variants = [translations, ...this.#variants.filter((other) => other !== translations)].slice(
      0,
      MAX_VARIANTS,
    );
    return translations;
  }

  /** Translates the largest piece around a place that has no code yet. Code is sampled as often as it is run. */
  #translateAround(segment: Segment, host: Host, translations: Translations, place: Place): void {
    const budget = this.#budgetFor(segment);
    const job = { ...translations.variant, image: this.#image, profile: this.#code.profile };
    const { roots, size } = rootsAround(job, place, (at) => translations.entryAt(at) !== undefined);
    // A function may not reach all of its root, as when a breakpoint always fires on the way.
    const isStuck = this.#gainSinceSearch < 0 && this.#wasSearchFruitless;
    this.#gainSinceSearch = 0;
    this.#wasSearchFruitless = true;
    budget.noteSearch(size);
    for (const root of roots) {
      const existing = translations.functionAt(root);
      if (existing && (existing.isCutOff || isStuck)) continue;
      if (existing) return;
      // The profile has samples for the start of a routine or a loop, but not for a piece.
      const zeroRegisters = root.at === place ? ~nonZeroRegisters(segment.state.registers) : -1;
      budget.noteTranslation(translate(job, translations, host, root, zeroRegisters));
      this.#wasSearchFruitless = false;
      this.#cyclesSinceTranslation = 0;
      // Counters are never given back, so a variant that has used half of them is started again.
      if (translations.counters.length > COUNTER_WORDS / 2) this.#variants.shift();
      return;
    }
  }
}
