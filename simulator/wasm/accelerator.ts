import type { Monitor } from '../formula.js';
import { instructionAt } from '../image.js';
import type { Direction } from '../probe.js';
import type { State } from '../state.js';
import type { Variant } from './graph.js';
import { Host, type Outcome, type Region } from './host.js';
import { isCall, isLoop, PlaceMap, turned, type Place } from './place.js';
import { Profile } from './profile.js';

/*
 * Effort is the work done outside translated code, in interpreted cycles. A place is translated when the
 * effort spent between visits to it comes near to what translating would cost.
 */
const HOT = 40_000;
const EFFORT_PER_VISIT = 8;
const EFFORT_PER_TRANSLATED_PLACE = 20;
const MIN_VISITS = 8;

/** When eager, the first translation comes this soon, and each makes the next wait so many times longer. */
const EAGER_HOT = 16;
const EAGER_GROWTH = 8;

/** V8 swaps in its optimised code only between calls, so a young region is run in short ones. */
const MIN_SLICE = 1 << 18;
const MAX_SLICE = 1 << 26;

const MAX_VARIANTS = 8;

/** A place where translated code starts, or may come to. */
interface Site {
  /** A loop's head makes the best entry, so other places must be this many times as hot. */
  reluctance: number;
  heat: number;
  /** The effort so far, and since the visit before, at the last visit. */
  lastVisit: number;
  lastGap: number;
  /** A bit for each register that has been 0 on every visit. */
  zeroRegisters: number;
  region: Region | undefined;
  /** Whether a new translation would know better than `region`. */
  stale: boolean;
  cyclesRun: number;
}

function zeroRegistersOf(registers: Int32Array): number {
  let bits = 0;
  for (let index = 0; index < registers.length; index++) if (registers[index] === 0) bits |= 1 << index;
  return bits;
}

const sameVariant = (a: Variant, b: Variant): boolean =>
  a.time === b.time && a.checks === b.checks && a.breakpoints === b.breakpoints && a.counting === b.counting;

/** Decides what to translate, and when. */
export class Accelerator {
  readonly #state: State;
  readonly #monitor: Monitor | undefined;
  #host: Host | undefined;
  readonly #profiles = new Map<Direction, Profile>();
  /** The variant in use comes first. */
  #variants: { readonly variant: Variant; readonly sites: PlaceMap<Site> }[] = [];
  #hot: number;
  #effort = 0;
  /** Heat from before this much effort is forgotten: the last translation may have cured its cause. */
  #coolUntil = 0;
  #atFrontier = false;
  #lastExitCycle = -1;

  constructor(state: State, monitor: Monitor | undefined, eager: boolean) {
    this.#state = state;
    this.#monitor = monitor;
    this.#hot = eager ? EAGER_HOT : HOT;
  }

  get isAvailable(): boolean {
    return this.#host?.isAvailable ?? true;
  }

  profile(time: Direction): Profile {
    if (!this.#profiles.has(time)) this.#profiles.set(time, new Profile(this.#state.image));
    return this.#profiles.get(time)!;
  }

  noteInterpreted(cycles: number): void {
    this.#effort += cycles;
    this.#atFrontier = false;
    this.#lastExitCycle = -1;
  }

  /** Runs translated code for at most `cycles` cycles, if there is some for the place where the machine is. */
  tryRun(variant: Variant, cycles: number, counts: Float64Array | undefined): Outcome | undefined {
    const state = this.#state;
    if ((state.br === 0 && !this.#atFrontier) || state.cycle === this.#lastExitCycle) return undefined;
    const place = turned(state, variant.time);
    if (!instructionAt(state.image, place.pc)) return undefined;
    const site = this.#siteAt(place, variant);
    const region = this.#visit(site, place, variant);
    if (!region || cycles < region.overrun) return undefined;

    const before = state.cycle;
    const slice = Math.min(MAX_SLICE, Math.max(MIN_SLICE, site.cyclesRun / 8)) | 0;
    const outcome = this.#host!.run(region, Math.min(slice, cycles - region.overrun), counts);
    site.cyclesRun += Math.abs(state.cycle - before);
    site.stale ||= outcome.cause === 'surprise';
    this.#atFrontier = outcome.cause === 'frontier';
    // After a guard has failed, it is the interpreter's turn.
    this.#lastExitCycle = outcome.checked ? state.cycle : -1;
    return outcome;
  }

  #siteAt(place: Place, variant: Variant): Site {
    const sites = this.#sitesOf(variant);
    const known = sites.get(place);
    if (known) return known;
    const { image } = this.#state;
    if (place.br !== 0) this.profile(variant.time).land(place);
    return sites.set(place, {
      reluctance: this.#atFrontier || isLoop(image, place) ? 1 : isCall(image, place) ? 2 : 3,
      heat: 0,
      lastVisit: this.#effort,
      lastGap: 0,
      zeroRegisters: -1,
      region: undefined,
      stale: false,
      cyclesRun: 0,
    });
  }

  #sitesOf(variant: Variant): PlaceMap<Site> {
    const [latest] = this.#variants;
    if (latest && sameVariant(latest.variant, variant)) return latest.sites;
    const entry = this.#variants.find((other) => sameVariant(other.variant, variant)) ?? {
      variant,
      sites: new PlaceMap(),
    };
    this.#variants = [entry, ...this.#variants.filter((other) => other !== entry)].slice(0, MAX_VARIANTS);
    return entry.sites;
  }

  /** Gives the site's region if it can run now, translating it first if its time has come. */
  #visit(site: Site, entry: Place, variant: Variant): Region | undefined {
    const { registers, memory } = this.#state;
    site.zeroRegisters &= zeroRegistersOf(registers);
    const { region, zeroRegisters } = site;
    if (region && (region.window !== memory.window || (region.zeroRegisters & ~zeroRegisters) !== 0)) {
      site.region = undefined;
    }
    if (!this.#isHot(site)) return site.region;

    this.#host ??= new Host(this.#state, this.#monitor);
    if (!this.#host.isAvailable) return undefined;
    site.region = this.#host.compile({
      ...variant,
      entry,
      zeroRegisters,
      profile: this.profile(variant.time),
    });
    site.reluctance *= 1.5;
    site.stale = false;
    site.cyclesRun = 0;
    this.#coolUntil =
      this.#effort + 1 + (this.#hot < HOT ? 0 : site.region.size * EFFORT_PER_TRANSLATED_PLACE);
    this.#hot = Math.min(HOT, this.#hot * EAGER_GROWTH);
    return site.region;
  }

  #isHot(site: Site): boolean {
    this.#effort += EFFORT_PER_VISIT;
    const gap = Math.min(this.#effort - site.lastVisit, HOT / MIN_VISITS);
    const wanted = !site.region || site.stale;
    site.heat = wanted && site.lastVisit >= this.#coolUntil ? site.heat + gap : 0;
    // Nested loops all warm up at one rate. A head start for long rounds lets the outer one go first.
    const headStart = 2 * Math.min(gap, site.lastGap);
    site.lastVisit = this.#effort;
    site.lastGap = gap;
    return site.heat > 0 && site.heat + headStart >= this.#hot * site.reluctance;
  }
}
