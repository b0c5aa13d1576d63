import { hasFallback } from '../formula-traits.js';
import { evaluate, type CheckedState, type Formula, type Monitor } from '../formula.js';
import { instructionAt } from '../image.js';
import type { Memory } from '../memory.js';
import { frameOf } from '../pages.js';
import type { Position } from '../place.js';
import type { Firing, ProbeSet } from '../probe-set.js';
import type { State } from '../state.js';
import type { Code } from './code.js';
import { events, PROBE_SHIFT, reachEvent, type Profile } from './profile.js';

/** More than the checks of a statement or two could read. A guess. */
const MISSES_FORGIVEN = 64;

/** Evaluates the checks and breakpoints of one machine, and tells the profile what they reach. */
export class Prober implements CheckedState {
  readonly registers: Int32Array;
  /** Undefined if the machine makes none. */
  readonly checks: ProbeSet | undefined;
  /** The check that fired, if one did, when checks were last made. */
  violation: Firing | undefined;
  readonly #state: State;
  readonly #memory: Memory;
  readonly #profile: Profile;
  #monitor: Monitor | undefined;
  /** The address whose probes are being evaluated. */
  #address = 0;
  /** The address and the old value of each tag that the latest checks have set. */
  readonly #overwritten: number[] = [];
  #overwrittenLength = 0;
  /** The reads of pages with no frame since the memory last had a page added. */
  #misses = 0;
  #pagesAtMiss = 0;

  constructor(state: State, code: Code, checking: boolean) {
    this.registers = state.registers;
    this.checks = checking ? code.checks : undefined;
    this.#state = state;
    this.#memory = state.memory;
    this.#profile = code.profile;
  }

  /** Makes the checks of a position, which may have none. Gives whether one fired. */
  check(position: Position): boolean {
    this.#overwrittenLength = 0;
    this.violation = this.checks && this.firstToFire(this.checks, position);
    return this.violation !== undefined;
  }

  /**
   * The same, for checks that are known to pass and have no effect up to one whose result is the monitor's answer.
   * `question` has that one's number at the position, from 1, or else 0; then the query and its operands.
   */
  checkFrom(position: Position, question: Int32Array): boolean {
    const number = question[0]!;
    if (number === 0) return this.check(position);
    question[0] = 0;
    this.#overwrittenLength = 0;
    this.#address = position.pc;
    const checks = this.checks!;
    const result = this.#ask(question[1]!, question[2]!, question[3]!);
    this.violation =
      result === 0
        ? this.firstToFire(checks, position, number)
        : { index: checks.at(position)[number - 1]!.index, result };
    return this.violation !== undefined;
  }

  firstToFire(probes: ProbeSet, position: Position, first = 0): Firing | undefined {
    this.#address = position.pc;
    const tests = probes.at(position);
    for (let at = first; at < tests.length; at++) {
      const { test, index } = tests[at]!;
      const result = this.#test(test);
      if (result !== 0) return { index, result };
    }
    return undefined;
  }

  /** Puts back the tags that the latest checks set. */
  undoLatestChecks(): void {
    for (; this.#overwrittenLength > 0; this.#overwrittenLength -= 2) {
      const at = this.#overwrittenLength - 2;
      this.#memory.writeTag(this.#overwritten[at]!, this.#overwritten[at + 1]!);
    }
  }

  /** Forgets all that the checks have kept. */
  reset(): void {
    this.#memory.clearTags();
    this.#monitor = undefined;
  }

  readMemory(address: number): number {
    this.#noteReach(address, events.oddLoad);
    const word = this.#memory.read(address | 0);
    if (word === 0 && instructionAt(this.#state.image, address))
      this.#profile.note(this.#address, events.oddLoad);
    return word;
  }

  readTag(address: number): number {
    this.#noteReach(address, events.slowProbe);
    return this.#memory.readTag(address | 0);
  }

  writeTag(address: number, value: number): void {
    this.#overwritten[this.#overwrittenLength++] = address;
    this.#overwritten[this.#overwrittenLength++] = this.readTag(address);
    this.#memory.writeTag(address | 0, value | 0);
  }

  #test(formula: Formula): number {
    if (formula.kind !== 'select') return evaluate(formula, this, this.#ask);
    if (evaluate(formula.condition, this, this.#ask) !== 0) return this.#test(formula.then);
    if (hasFallback(formula)) this.#profile.fallbacks.add(formula);
    return this.#test(formula.else);
  }

  readonly #ask: Monitor = (query, left, right) => {
    this.#profile.note(this.#address, events.slowProbe);
    return (this.#monitor ??= this.#state.image.checks!.createMonitor(this))(query, left, right);
  };

  #noteReach(address: number, ifMissing: number): void {
    this.#profile.note(this.#address, reachEvent(address) << PROBE_SHIFT);
    const needsFrame = this.#profile.hasSeen(this.#address, events.far << PROBE_SHIFT);
    if (needsFrame && frameOf(this.#memory.tables, address) === 0) this.#noteMissingPage(ifMissing);
  }

  /** A check often comes just before the `EXCH` that gives a far page its frame. Only other misses are lasting. */
  #noteMissingPage(event: number): void {
    const { pageCount } = this.#memory;
    this.#misses = pageCount === this.#pagesAtMiss ? this.#misses + 1 : 0;
    this.#pagesAtMiss = pageCount;
    if (this.#misses > MISSES_FORGIVEN) this.#profile.note(this.#address, event);
  }
}
