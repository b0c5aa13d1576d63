import { instructionAt, type Image } from '../image.js';
import type { Region } from './host.js';
import { isCall, isLoop, origin, type Place } from './place.js';

/*
 * Effort is the work done outside translated code, in interpreted cycles. A place is translated when the
 * effort that this would have saved comes near to what it costs.
 */
const HOT = 60_000;
/** While translated code is doing nearly all the work, there is less hurry: this much, at most. */
const MAX_HOT = 800_000;
const TRANSLATED_CYCLES_PER_EFFORT = 100;
const EFFORT_PER_VISIT = 20;
const EFFORT_PER_TRANSLATED_PLACE = 300;

/** However long the rounds, a place is visited about this often first. */
const MIN_VISITS = 6;

/** When eager, the first translation comes this soon, and each makes the next wait so many times longer. */
const EAGER_HOT = 40;
const EAGER_GROWTH = 8;

/** A loop's head makes the best entry, so other places must be this many times as hot. */
const RELUCTANCE = { frontier: 1, loop: 1, call: 2, other: 3 };

/** So that a region whose guesses keep failing is translated less and less often. */
const RELUCTANCE_GROWTH = 1.5;

export type SiteKind = keyof typeof RELUCTANCE;

/** A place where translated code starts, or may come to. */
export interface Site {
  readonly place: Place;
  readonly kind: SiteKind;
  reluctance: number;
  heat: number;
  /** The effort so far at the last visit. */
  lastVisit: number;
  /** A bit for each register that has been 0 on every visit. */
  zeroRegisters: number;
  region: Region | undefined;
  /** Whether a new translation would know better than `region`. */
  stale: boolean;
  cyclesRun: number;
}

/** The kind of site that a leap lands on. One that only skips over code is none. */
export function kindOfLanding(image: Image, place: Place): SiteKind | undefined {
  if (isLoop(image, place)) return 'loop';
  if (isCall(image, place)) return 'call';
  const [from, to] = [instructionAt(image, origin(place)), instructionAt(image, place.pc)];
  const paired = from?.kind === 'branch' && from.label === place.pc && to?.label === origin(place);
  return paired && place.br * place.dir > 0 && (from.operation ?? to.operation) ? undefined : 'other';
}

/** Decides when a site is worth translating. */
export class Thermostat {
  #hot: number;
  #effort = 0;
  /** What the translations so far have cost. Effort must have paid for it before there is another. */
  #spent = 0;
  /** Heat from before this much effort is forgotten: the last translation may have cured its cause. */
  #lastTranslation = -1;
  #translatedSince = 0;

  constructor(eager: boolean) {
    this.#hot = eager ? EAGER_HOT : HOT;
  }

  newSite(place: Place, kind: SiteKind): Site {
    const reluctance = RELUCTANCE[kind];
    const lastVisit = this.#effort;
    return {
      place,
      kind,
      reluctance,
      heat: 0,
      lastVisit,
      zeroRegisters: -1,
      region: undefined,
      stale: false,
      cyclesRun: 0,
    };
  }

  get #threshold(): number {
    return Math.max(this.#hot, Math.min(MAX_HOT, this.#translatedSince / TRANSLATED_CYCLES_PER_EFFORT));
  }

  noteRun(site: Site, cycles: number): void {
    site.cyclesRun += cycles;
    this.#translatedSince += cycles;
  }

  noteInterpreted(cycles: number): void {
    this.#effort += cycles;
  }

  /** Whether to translate the site now. `reentered` says that the time since its last visit was spent elsewhere. */
  visit(site: Site, reentered: boolean): boolean {
    this.#effort += EFFORT_PER_VISIT;
    const round = reentered ? EFFORT_PER_VISIT : Math.min(this.#effort - site.lastVisit, HOT / MIN_VISITS);
    // Code that a hot region runs on into is as hot as that region, whatever has been translated since.
    const remembered = site.kind === 'frontier' || site.lastVisit > this.#lastTranslation;
    site.heat = remembered && (!site.region || site.stale) ? site.heat + round : 0;
    site.lastVisit = this.#effort;

    return site.heat >= this.#threshold * site.reluctance && this.#effort >= this.#spent;
  }

  noteTranslated(site: Site, region: Region): void {
    Object.assign(site, { region, stale: false, heat: 0, cyclesRun: 0 });
    site.reluctance *= RELUCTANCE_GROWTH;
    this.#lastTranslation = this.#effort;
    this.#translatedSince = 0;
    if (this.#hot === HOT) this.#spent += region.size * EFFORT_PER_TRANSLATED_PLACE;
    this.#hot = Math.min(HOT, this.#hot * EAGER_GROWTH);
  }
}
