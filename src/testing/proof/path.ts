/**
 * The state of a symbolic run. Both sides of a branch are followed in turn and then joined, so that each
 * word holds one term for all inputs.
 */
import type { Builder } from './builder.js';
import { Facts } from './facts.js';
import type { Truth, Word } from './terms.js';

/** Something that holds a word. Once it is no longer live, joins pass it over. */
export interface Cell {
  value: Word;
  isLive: boolean;
}

export const cellOf = (value: Word): Cell => ({ value, isLive: true });

/** The cells that one side of a branch changed, with their new values; undefined if no run gets to its end. */
export type Side = ReadonlyMap<Cell, Word> | undefined;

export const NO_CHANGES: Side = new Map();

/** The prover cannot model the routine. The message says why. */
export class Unmodelled extends Error {}

export class Path {
  readonly facts: Facts;
  /** When a run comes this way. It is `false` once none can. */
  condition: Truth;
  /** The inputs that the proof is about. */
  assumed: Truth;
  /** The values that cells had when the innermost open side was entered. */
  #before = new Map<Cell, Word>();

  constructor(
    readonly terms: Builder,
    /** Hears when a check may fail. */
    readonly onRisk: (when: Truth) => void,
  ) {
    this.facts = new Facts(terms);
    this.condition = this.assumed = terms.true;
  }

  get isDead(): boolean {
    return this.condition === this.terms.false;
  }

  /** When a run that the proof is about comes here and this holds. */
  here(truth = this.terms.true): Truth {
    return this.terms.and(this.assumed, this.terms.and(this.condition, truth));
  }

  get(cell: Cell): Word {
    return this.facts.resolve(cell.value);
  }

  set(cell: Cell, value: Word): void {
    if (!this.#before.has(cell)) this.#before.set(cell, cell.value);
    cell.value = value;
  }

  release(cell: Cell): void {
    cell.isLive = false;
    this.#before.delete(cell);
  }

  /** Goes on as if this were false, which the caller has shown or will. */
  exclude(truth: Truth): void {
    if (truth === this.terms.true) this.condition = this.terms.false;
    else this.facts.learn(truth, false);
  }

  /** A check fails when this holds. The run goes on as if it had passed: the first failure is enough. */
  forbid(fails: Truth): void {
    const decided = this.facts.decide(fails);
    if (decided === this.terms.false || this.isDead) return;
    this.onRisk(this.here(decided));
    this.exclude(decided);
  }

  /** Leaves out of the proof the runs that come here when this holds. */
  leaveOut(truth: Truth): void {
    const { terms } = this;
    const decided = this.facts.decide(truth);
    this.assumed = terms.and(this.assumed, terms.not(terms.and(this.condition, decided)));
    this.exclude(decided);
  }

  /** Follows the runs for which this holds. The function that it gives goes back, and says what they changed. */
  enter(truth: Truth): () => Side {
    const [outerCondition, outerBefore, forget] = [this.condition, this.#before, this.facts.mark()];
    this.#before = new Map();
    this.condition = this.terms.and(outerCondition, truth);
    this.facts.learn(truth);
    this.facts.learnSame(this.condition, this.terms.true);
    return () => {
      const changes = new Map<Cell, Word>();
      for (const [cell, value] of this.#before) {
        if (cell.isLive) changes.set(cell, cell.value);
        cell.value = value;
      }
      const side = this.isDead ? undefined : changes;
      [this.condition, this.#before] = [outerCondition, outerBefore];
      forget();
      return side;
    };
  }

  join(truth: Truth, then: Side, otherwise: Side): void {
    const { terms } = this;
    if (!then || !otherwise) {
      this.exclude(then ? terms.not(truth) : otherwise ? truth : terms.true);
      for (const [cell, value] of then ?? otherwise ?? []) this.set(cell, value);
      return;
    }
    for (const cell of new Set([...then.keys(), ...otherwise.keys()])) {
      const joined = terms.choice(truth, then.get(cell) ?? cell.value, otherwise.get(cell) ?? cell.value);
      if (joined !== cell.value) this.set(cell, joined);
    }
  }

  /** A value that is wanted only when this holds, and is otherwise `rest`. */
  when(truth: Truth, value: () => Word, rest = this.terms.zero): Word {
    const { terms } = this;
    const decided = this.facts.decide(truth);
    if (decided === terms.true || decided === terms.false) return decided === terms.true ? value() : rest;
    const leave = this.enter(decided);
    const word = value();
    this.join(decided, leave(), NO_CHANGES);
    return terms.choice(decided, word, rest);
  }
}
