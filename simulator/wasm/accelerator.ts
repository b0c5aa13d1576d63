import type { Monitor } from '../formula.js';
import { instructionAt } from '../image.js';
import { marks, quietMark } from '../marks.js';
import type { Direction } from '../probe.js';
import type { State } from '../state.js';
import type { Variant } from './graph.js';
import { Host, type Outcome, type Region } from './host.js';
import { origin, PlaceMap, turned, type Place } from './place.js';
import { Profile } from './profile.js';
import { kindOfLanding, Thermostat, type Site } from './sites.js';

/** V8 swaps in its optimised code only between calls, so a young region is run in short ones. */
const MIN_SLICE = 1 << 18;
const MAX_SLICE = 1 << 26;

const MAX_VARIANTS = 8;

function zeroRegistersOf(registers: Int32Array): number {
  let bits = 0;
  for (let index = 0; index < registers.length; index++) if (registers[index] === 0) bits |= 1 << index;
  return bits;
}

const sameVariant = (a: Variant, b: Variant): boolean =>
  a.time === b.time && a.checks === b.checks && a.breakpoints === b.breakpoints && a.counting === b.counting;

/** Keeps the translated code of one machine, and runs it where it can. */
export class Accelerator {
  readonly #state: State;
  readonly #monitor: Monitor | undefined;
  readonly #marks: Uint16Array;
  readonly #thermostat: Thermostat;
  readonly #profiles: Record<Direction, Profile>;
  #host: Host | undefined;
  /** The variant in use comes first. */
  #variants: { readonly variant: Variant; readonly sites: PlaceMap<Site> }[] = [];
  /** After a guard has failed, it is the interpreter's turn. */
  #mustInterpret = false;

  constructor(state: State, monitor: Monitor | undefined, addressMarks: Uint16Array, eager: boolean) {
    this.#state = state;
    this.#monitor = monitor;
    this.#marks = addressMarks;
    this.#thermostat = new Thermostat(eager);
    this.#profiles = {
      1: new Profile(state.image, addressMarks),
      [-1]: new Profile(state.image, addressMarks),
    };
  }

  get isAvailable(): boolean {
    return this.#host?.isAvailable ?? true;
  }

  noteInterpreted(cycles: number): void {
    this.#thermostat.noteInterpreted(cycles);
    this.#mustInterpret = false;
  }

  /** Runs translated code for at most `cycles` cycles, if there is some for the place where the machine is. */
  tryRun(variant: Variant, cycles: number, counts: Float64Array | undefined): Outcome | undefined {
    const state = this.#state;
    if (this.#mustInterpret || (state.br === 0 && !(this.#marks[state.pc]! & marks.frontier)))
      return undefined;
    const sites = this.#sitesOf(variant);
    const place = turned(state, variant.time);
    const site = sites.get(place) ?? this.#discover(place, variant.time, sites);
    const region = site && this.#regionOf(site, variant, sites);
    if (!region || cycles < region.overrun) return undefined;

    const before = state.cycle;
    const slice = Math.min(MAX_SLICE, Math.max(MIN_SLICE, site.cyclesRun / 8)) | 0;
    const outcome = this.#host!.run(region, Math.min(slice, cycles - region.overrun), counts);
    this.#thermostat.noteRun(site, Math.abs(state.cycle - before));
    site.stale ||= outcome.cause === 'surprise';
    this.#mustInterpret = outcome.checked;
    if (outcome.cause === 'frontier') {
      const next = turned(state, variant.time);
      this.#marks[state.pc]! |= marks.frontier;
      if (next.br !== 0) this.#profiles[variant.time].land(next);
      if (!sites.get(next)) sites.set(next, this.#thermostat.newSite(next, 'frontier'));
    }
    return outcome;
  }

  #sitesOf(variant: Variant): PlaceMap<Site> {
    const latest = this.#variants[0];
    if (latest && sameVariant(latest.variant, variant)) return latest.sites;
    const entry = this.#variants.find((other) => sameVariant(other.variant, variant)) ?? {
      variant,
      sites: new PlaceMap(),
    };
    this.#variants = [entry, ...this.#variants.filter((other) => other !== entry)].slice(0, MAX_VARIANTS);
    return entry.sites;
  }

  #discover(place: Place, time: Direction, sites: PlaceMap<Site>): Site | undefined {
    const { image } = this.#state;
    if (place.br === 0 || !instructionAt(image, place.pc)) return undefined;
    this.#profiles[time].land(place);
    const kind = kindOfLanding(image, place);
    if (!kind) this.#marks[origin(place)]! |= quietMark(place.dir);
    return kind && sites.set(place, this.#thermostat.newSite(place, kind));
  }

  /** Whether a loop has been left and entered again since this was last asked. */
  #wasReentered({ place, kind }: Site): boolean {
    if (kind !== 'loop') return false;
    const passed = (this.#marks[place.pc]! | this.#marks[origin(place)]!) & marks.passed;
    this.#marks[place.pc]! &= ~marks.passed;
    this.#marks[origin(place)]! &= ~marks.passed;
    return passed !== 0;
  }

  /** Gives the site's region if it can run now, translating it first if its time has come. */
  #regionOf(site: Site, variant: Variant, sites: PlaceMap<Site>): Region | undefined {
    const { registers, memory } = this.#state;
    site.zeroRegisters &= zeroRegistersOf(registers);
    const { region, zeroRegisters, place: entry } = site;
    if (region && (region.window !== memory.window || (region.zeroRegisters & ~zeroRegisters) !== 0)) {
      site.region = undefined;
    }
    if (!this.#thermostat.visit(site, this.#wasReentered(site))) return site.region;

    this.#host ??= new Host(this.#state, this.#monitor);
    if (!this.#host.isAvailable) return undefined;
    // Pieces of a long stretch keep their joints, or translating one again would displace all the rest.
    const endsAt = (place: Place): boolean =>
      site.kind === 'frontier' && sites.get(place)?.kind === 'frontier';
    const profile = this.#profiles[variant.time];
    this.#thermostat.noteTranslated(
      site,
      this.#host.compile({ ...variant, entry, zeroRegisters, profile, endsAt }),
    );
    return site.region;
  }
}
