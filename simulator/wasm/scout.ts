import type { Image } from '../image.js';
import { marks, mutedMark } from '../marks.js';
import { EFFORT_PER_PAUSE, type Budget } from './budget.js';
import { isInSubroutine, origin } from './place.js';
import type { Site, SiteKind } from './sites.js';

/** Pausing the interpreter costs more than a short round does, so a site is muted after this many visits. */
const ENOUGH_VISITS = 12;

/** A loop's head makes the best entry, so other sites must have rounds this many times as long. */
const RELUCTANCE: Record<SiteKind, number> = { frontier: 1, loop: 1, call: 2, other: 3 };

/** A site is urgent while its rounds have no more cycles than this for each unit of effort. */
const URGENT_CYCLES_PER_EFFORT = 10;

/** Reviews are this share of the lowest price apart, or more. */
const REVIEW_INTERVAL = 1 / 8;

/** While callers are awaited there is nothing to choose, so reviews are this many times as far apart. */
const REVIEWS_SKIPPED = 8;

/** A target is given this many of its rounds to be visited again. */
const ROUNDS_AWAITED = 3;

/** What has been seen of a site since the last translation. */
interface Sighting {
  readonly site: Site;
  visits: number;
  /** The effort and the cycles of the rounds between them. */
  heat: number;
  cycles: number;
  lastEffort: number;
  lastCycle: number;
  /** It was the target, and has not been visited since it was chosen. */
  absent: boolean;
}

const newSighting = (site: Site): Sighting => ({
  site,
  visits: 0,
  heat: 0,
  cycles: 0,
  lastEffort: 0,
  lastCycle: 0,
  absent: false,
});

/**
 * Chooses what to translate. The target is the site with the longest rounds, since the outermost loop's
 * region has all the others in it. It is translated once its rounds have cost as much as that will.
 */
export class Scout {
  readonly #image: Image;
  readonly #marks: Uint16Array;
  readonly #budget: Budget;
  readonly #sightings = new Map<Site, Sighting>();
  readonly #muted = new Set<Site>();
  /** The effort at which an address was last unmuted. Visits may have been missed before it. */
  readonly #unmutedAt = new Map<number, number>();
  /** The addresses that leap to a region, and so must not be muted for another landing's sake. */
  readonly #launchPads = new Set<number>();
  #target: Sighting | undefined;
  #nextReview = 0;

  constructor(image: Image, addressMarks: Uint16Array, budget: Budget) {
    this.#image = image;
    this.#marks = addressMarks;
    this.#budget = budget;
  }

  visit(site: Site, cycle: number): void {
    const { effort } = this.#budget;
    const reentered = this.#wasReentered(site);
    // The interpreter also pauses at muted sites, by chance.
    if ((site.region && !site.stale) || this.#isMuted(site)) return;
    const sighting = this.#sightings.get(site) ?? newSighting(site);
    this.#sightings.set(site, sighting);
    const isWholeRound = sighting.lastEffort >= (this.#unmutedAt.get(origin(site.place)) ?? 0);
    const isMeasured = sighting.visits > 0 && isWholeRound && !reentered;
    sighting.heat += isMeasured ? effort - sighting.lastEffort : EFFORT_PER_PAUSE;
    sighting.cycles += isMeasured ? Math.abs(cycle - sighting.lastCycle) : 0;
    sighting.lastEffort = effort;
    sighting.lastCycle = cycle;
    sighting.absent = false;
    // An oversized site becomes the target only by its heat, so it must go on being heard.
    if (++sighting.visits % ENOUGH_VISITS === 0 && !site.oversized) this.#mute(site);
  }

  isRipe(site: Site): boolean {
    return this.#target?.site === site && this.#isPaidFor(this.#target);
  }

  /** Chooses the target afresh if that is due. Gives the effort after which it must be asked again. */
  review(): number {
    const { effort, awaitsCallers } = this.#budget;
    if (effort < this.#nextReview) return Math.ceil(this.#nextReview - effort);
    let best = 0;
    this.#target = undefined;
    for (const sighting of this.#sightings.values()) {
      const merit = this.#meritOf(sighting);
      if (merit > best) [best, this.#target] = [merit, sighting];
    }
    // The search itself must not become the main work.
    let wait = this.#budget.lowestPrice * REVIEW_INTERVAL + EFFORT_PER_PAUSE * this.#sightings.size;
    if (
      awaitsCallers &&
      this.#target?.site.kind === 'loop' &&
      isInSubroutine(this.#image, this.#target.site.place)
    ) {
      this.#target = undefined;
      wait *= REVIEWS_SKIPPED;
    }
    if (this.#target) {
      this.#unmute(this.#target.site);
      this.#target.absent = true;
      wait += ROUNDS_AWAITED * this.#roundOf(this.#target);
    }
    this.#nextReview = effort + wait;
    return Math.ceil(wait);
  }

  noteTranslated(site: Site): void {
    this.#launchPads.add(origin(site.place));
    this.restart();
  }

  /** Forgets what has been seen, and leaves no address muted. */
  restart(): void {
    for (const site of this.#muted) this.#unmute(site);
    this.#sightings.clear();
    this.#target = undefined;
    this.#nextReview = 0;
  }

  #isPaidFor({ site, heat, cycles }: Sighting): boolean {
    return heat >= this.#budget.priceOf(site, cycles <= heat * URGENT_CYCLES_PER_EFFORT);
  }

  /** A loop that has come round only once, and is still running, may be the caller that is awaited. */
  #roundOf({ site, heat, visits, lastEffort }: Sighting): number {
    const isRunning = site.kind === 'loop' && !(this.#marks[origin(site.place)]! & marks.passed);
    return visits === 1 && isRunning && this.#budget.awaitsCallers ? lastEffort : heat / visits;
  }

  #meritOf(sighting: Sighting): number {
    const { site, absent } = sighting;
    if (absent || (site.oversized && !this.#isPaidFor(sighting))) return 0;
    return this.#roundOf(sighting) / RELUCTANCE[site.kind];
  }

  /** Whether a loop has been left and entered again since this was last asked. */
  #wasReentered({ place, kind }: Site): boolean {
    if (kind !== 'loop') return false;
    const passed = (this.#marks[place.pc]! | this.#marks[origin(place)]!) & marks.passed;
    this.#marks[place.pc]! &= ~marks.passed;
    this.#marks[origin(place)]! &= ~marks.passed;
    return passed !== 0;
  }

  #mute(site: Site): void {
    const from = origin(site.place);
    const isAwaited = this.#target !== undefined && origin(this.#target.site.place) === from;
    if (site.place.br === 0 || isAwaited || this.#launchPads.has(from)) return;
    this.#marks[from]! |= mutedMark(site.place.dir);
    this.#muted.add(site);
  }

  #isMuted({ place }: Site): boolean {
    return place.br !== 0 && (this.#marks[origin(place)]! & mutedMark(place.dir)) !== 0;
  }

  #unmute(site: Site): void {
    this.#muted.delete(site);
    if (!this.#isMuted(site)) return;
    this.#marks[origin(site.place)]! &= ~mutedMark(site.place.dir);
    this.#unmutedAt.set(origin(site.place), this.#budget.effort);
  }
}
