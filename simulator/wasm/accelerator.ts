import type { Monitor } from '../formula.js';
import { instructionAt } from '../image.js';
import { marks, quietMark } from '../marks.js';
import type { Direction } from '../probe.js';
import type { State } from '../state.js';
import { Budget } from './budget.js';
import type { Variant } from './graph.js';
import { Host, type Outcome, type Region } from './host.js';
import { SHOWN_WORDS } from './layout.js';
import { origin, PlaceMap, turned, type Place } from './place.js';
import { Profile } from './profile.js';
import { Scout } from './scout.js';
import { kindOfLanding, newSite, type Site } from './sites.js';

/** V8 swaps in its optimised code only between calls, so a young region is run in short ones. */
const MIN_SLICE = 1 << 18;
const MAX_SLICE = 1 << 26;
const SLICE_GROWTH = 1.125;

/** A slice ends at the region's entry, where the next can start, unless that takes this much longer. */
const GRACE = 1 << 21;

const MAX_VARIANTS = 8;

function zeroRegistersOf(registers: Int32Array): number {
  let bits = 0;
  for (let index = 0; index < registers.length; index++) if (registers[index] === 0) bits |= 1 << index;
  return bits;
}

const sameVariant = (a: Variant, b: Variant): boolean =>
  a.time === b.time && a.checks === b.checks && a.breakpoints === b.breakpoints && a.counting === b.counting;

/** The sites of one variant of the code. */
interface Territory {
  readonly variant: Variant;
  readonly sites: PlaceMap<Site>;
  readonly scout: Scout;
}

export interface Stretch {
  /** The most cycles that may be run. */
  readonly limit: number;
  /** The cycles after which a pause is wanted. */
  readonly wish: number;
  readonly counts: Float64Array | undefined;
}

/** Keeps the translated code of one machine, and runs it where it can. */
export class Accelerator {
  readonly #state: State;
  readonly #monitor: Monitor | undefined;
  readonly #marks: Uint16Array;
  readonly #budgets: Record<Direction, Budget>;
  readonly #profiles: Record<Direction, Profile>;
  #host: Host | undefined;
  /** The one in use comes first. */
  #territories: Territory[] = [];
  /** After a guard has failed, it is the interpreter's turn. */
  #mustInterpret = false;

  constructor(state: State, monitor: Monitor | undefined, addressMarks: Uint16Array, eager: boolean) {
    this.#state = state;
    this.#monitor = monitor;
    this.#marks = addressMarks;
    this.#budgets = { 1: new Budget(eager), [-1]: new Budget(eager) };
    this.#profiles = {
      1: new Profile(state.image, addressMarks),
      [-1]: new Profile(state.image, addressMarks),
    };
  }

  get isAvailable(): boolean {
    return this.#host?.isAvailable ?? true;
  }

  /** How many cycles may be interpreted before `tryRun` is called again. */
  patience(variant: Variant): number {
    return this.#territoryOf(variant).scout.review();
  }

  noteInterpreted(time: Direction, cycles: number): void {
    this.#budgets[time].noteInterpreted(cycles);
    this.#mustInterpret = false;
  }

  /** Runs translated code, if there is some for the place where the machine is. */
  tryRun(variant: Variant, { limit, wish, counts }: Stretch): Outcome | undefined {
    const state = this.#state;
    if (this.#mustInterpret || (state.br === 0 && !(this.#marks[state.pc]! & marks.frontier)))
      return undefined;
    const territory = this.#territoryOf(variant);
    const { sites } = territory;
    const place = turned(state, variant.time);
    const site = sites.get(place) ?? this.#discover(place, variant.time, sites);
    const region = site && this.#regionOf(site, territory);
    if (!region || limit < region.overrun) return undefined;

    const [cycle, words] = [state.cycle, state.output.length];
    const slice = Math.min(wish, site.slice);
    const fuel = Math.min(slice + GRACE, limit - region.overrun);
    const outcome = this.#host!.run(region, fuel, counts, Math.max(0, fuel - slice));
    const cycles = Math.abs(state.cycle - cycle);
    this.#budgets[variant.time].noteRun();
    const roomForOutput = (cycles * SHOWN_WORDS) / (2 * Math.max(0, state.output.length - words) + 1);
    const grown = site.slice + cycles * (SLICE_GROWTH - 1);
    site.slice = Math.min(MAX_SLICE, grown, Math.max(MIN_SLICE, roomForOutput)) | 0;
    site.stale ||= outcome.cause === 'surprise' || outcome.cause === 'odd-load';
    if (outcome.cause === 'odd-load') this.#profiles[variant.time].noteOddLoad(turned(state, variant.time));
    this.#mustInterpret = outcome.checked;
    if (outcome.cause === 'frontier') {
      const next = turned(state, variant.time);
      this.#marks[state.pc]! |= marks.frontier;
      if (next.br !== 0) this.#profiles[variant.time].land(next);
      if (!sites.get(next)) sites.set(next, newSite(next, 'frontier'));
    }
    return outcome;
  }

  #territoryOf(variant: Variant): Territory {
    const [latest] = this.#territories;
    if (latest && sameVariant(latest.variant, variant)) return latest;
    latest?.scout.restart();
    const territory = this.#territories.find((other) => sameVariant(other.variant, variant)) ?? {
      variant,
      sites: new PlaceMap(),
      scout: new Scout(this.#state.image, this.#marks, this.#budgets[variant.time]),
    };
    const others = this.#territories.filter((other) => other !== territory);
    this.#territories = [territory, ...others].slice(0, MAX_VARIANTS);
    return territory;
  }

  #discover(place: Place, time: Direction, sites: PlaceMap<Site>): Site | undefined {
    const { image } = this.#state;
    if (place.br === 0 || !instructionAt(image, place.pc)) return undefined;
    this.#profiles[time].land(place);
    const kind = kindOfLanding(image, place);
    if (!kind) this.#marks[origin(place)]! |= quietMark(place.dir);
    return kind && sites.set(place, newSite(place, kind));
  }

  /** Gives the site's region if it can run now, translating it first if its time has come. */
  #regionOf(site: Site, territory: Territory): Region | undefined {
    const { registers, memory } = this.#state;
    const zeroRegisters = zeroRegistersOf(registers);
    site.zeroRegisters &= zeroRegisters;
    if (site.region?.window !== memory.window) site.region = undefined;
    const fits = () => ((site.region?.zeroRegisters ?? 0) & ~zeroRegisters) === 0;
    site.stale ||= !fits();
    territory.scout.visit(site, this.#state.cycle);
    territory.scout.review();
    if (territory.scout.isRipe(site)) this.#translate(site, territory);
    return fits() ? site.region : undefined;
  }

  #translate(site: Site, { variant, sites, scout }: Territory): void {
    this.#host ??= new Host(this.#state, this.#monitor);
    if (!this.#host.isAvailable) return;
    const isPiece = site.kind === 'frontier';
    const region = this.#host.compile({
      ...variant,
      entry: site.place,
      zeroRegisters: site.zeroRegisters,
      profile: this.#profiles[variant.time],
      // Pieces of a long stretch keep their joints, or translating one again would displace all the rest.
      endsAt: (place) => isPiece && sites.get(place)?.kind === 'frontier',
      approve(size, isWhole) {
        Object.assign(site, { size, oversized: !isWhole && !isPiece });
        return scout.isRipe(site);
      },
    });
    if (!region) return;
    Object.assign(site, { region, stale: false, slice: MIN_SLICE, translations: site.translations + 1 });
    this.#budgets[variant.time].noteTranslated();
    scout.noteTranslated(site);
  }
}
