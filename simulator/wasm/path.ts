import type { Algebra } from './algebra.js';
import { assuming, resolved, truthOf, type Facts } from './facts.js';
import { Bill } from './fuel.js';
import { FUEL, type Job } from './graph.js';
import type { Exit, Statement, Trail } from './statements.js';
import type { Value } from './values.js';

/** What all the paths of one translation share. */
export interface Analysis {
  readonly job: Job;
  readonly algebra: Algebra;
  /** A bit for each register that the region reads. */
  usedRegisters: number;
}

/** A word of memory that is known to be data, and its value if that is known too. */
export interface KnownWord {
  readonly address: Value;
  readonly value: Value | undefined;
}

/** What is known at one point of the code. */
export interface Knowledge {
  readonly registers: readonly Value[];
  readonly facts: Facts;
  readonly words: readonly KnownWord[];
}

/** A run through one block on values instead of numbers. It collects the statements that must really happen. */
export class Path implements Knowledge {
  readonly analysis: Analysis;
  readonly algebra: Algebra;
  readonly registers: Value[];
  facts: Facts;
  words: readonly KnownWord[];
  readonly statements: Statement[] = [];
  /** The last store, and the words as they were before it, in case the next one takes it back. */
  lastStore: { statement: Statement; address: Value; words: readonly KnownWord[] } | undefined;
  trail: Trail;
  /** Whether it has come to an exit that is always taken. */
  ended = false;
  /** In an arm of a choice nothing can exit: this gathers the reasons why the whole choice must not be made. */
  objection: Value | undefined;
  readonly bill: Bill;

  constructor(analysis: Analysis, { registers, facts, words }: Knowledge) {
    this.analysis = analysis;
    this.algebra = analysis.algebra;
    this.registers = [...registers];
    this.facts = facts;
    this.words = words;
    this.bill = new Bill(analysis.algebra);
  }

  read(register: number): Value {
    if (register < FUEL) this.analysis.usedRegisters |= 1 << register;
    return resolved(this.algebra, this.facts, this.registers[register]!);
  }

  spendCycle(address: number): void {
    this.bill.add(1);
    if (this.analysis.job.counting) this.trail = { address, older: this.trail };
  }

  /** Brings `FUEL` up to date. */
  payCycles(): void {
    this.registers[FUEL] = this.algebra.apply('-', this.registers[FUEL]!, this.bill.settle());
  }

  assume(condition: Value, holds: boolean): void {
    this.facts = assuming(this.facts, condition, holds);
  }

  /** Exits if `failure` is not 0. What follows may take it to be 0. */
  guard(failure: Value, exit: Omit<Exit, 'trail'>): void {
    const { algebra } = this;
    const truth = truthOf(this.facts, failure);
    if (truth === false || this.ended) return;
    const condition = truth ? algebra.constant(1) : failure;
    if (this.objection) {
      this.objection = algebra.apply('|', this.objection, condition);
    } else {
      this.payCycles();
      const registers = [...this.registers];
      this.statements.push({
        kind: 'guard',
        failure: condition,
        registers,
        exit: { ...exit, trail: this.trail },
      });
      this.ended = truth === true;
    }
    if (!truth) this.assume(failure, false);
  }
}
