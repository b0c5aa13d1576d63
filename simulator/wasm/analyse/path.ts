import { REGISTER_COUNT } from '../../instructions.js';
import type { Place } from '../../place.js';
import type { TranslationJob } from '../graph/graph.js';
import type { Guesses } from '../graph/guesses.js';
import type { Algebra } from '../values/algebra.js';
import { CycleSum } from '../values/cycle-sum.js';
import { assuming, resolved, truthOf, type Facts } from '../values/facts.js';
import type { History } from '../values/history.js';
import type { Value } from '../values/values.js';
import type { PureCall } from './calls.js';
import type { Access } from './known-words.js';
import type { Reached } from './locate.js';
import type { Cell, Count, Statement, Transaction } from './statements.js';
import type { Callee, FindCallee } from './summary.js';

/** What all the paths through one function share. */
export interface Analysis {
  readonly job: TranslationJob;
  readonly algebra: Algebra;
  readonly guesses: Guesses;
  readonly findCallee: FindCallee;
  /** The bytes of stack that are left once the function has its own. */
  readonly stackLeft: Value;
  readonly callees: Set<Callee>;
  /** The registers at each return. */
  readonly returns: (readonly Value[])[];
  readonly changes: Record<Space, boolean>;
  /** The most cycles that can pass between two tests of the fuel. */
  overrun: number;
  /** The values up to this one were there when the function or the latest loop was entered. */
  lastEntryId: number;
}

export type Space = 'words' | 'tags';

/** What is known at one point of the code. */
export interface Knowledge {
  readonly registers: readonly Value[];
  /** What each register's word of memory holds, if that is known. Calls and exits pass the registers there. */
  readonly stored: readonly (Value | undefined)[];
  /** The cycles that may still be run. */
  readonly fuel: Value;
  /** The most cycles since the fuel was tested. */
  readonly untested: number;
  readonly facts: Facts;
  readonly words: History<Access>;
  readonly tags: History<Access>;
  readonly reached: History<Reached>;
  readonly pureCalls: History<PureCall>;
}

/** A write that waits for the end of its transaction. */
export interface Deferred {
  /** The statements that make it. They may depend on what the path knows by then. */
  statementsFor(path: Path): Statement[];
}

export const headerCell = ({ zero }: Algebra, offset: number): Cell => ({ address: zero, offset });

/** The stores that put a set of registers into memory. */
export function storesOf(algebra: Algebra, { registers, stored }: Knowledge, set: number): Statement[] {
  const stores: Statement[] = [];
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const value = registers[register]!;
    if (value !== stored[register] && (set >> register) & 1)
      stores.push({ kind: 'store', cell: headerCell(algebra, register), value });
  }
  return stores;
}

/** A run through one block on values instead of numbers. It collects the statements that must really happen. */
export class Path implements Knowledge {
  readonly analysis: Analysis;
  readonly algebra: Algebra;
  readonly registers: Value[];
  stored: readonly (Value | undefined)[];
  /** It leaves out `cycles` until the transaction ends. */
  fuel: Value;
  untested: number;
  facts: Facts;
  words: History<Access>;
  tags: History<Access>;
  reached: History<Reached>;
  pureCalls: History<PureCall>;

  readonly block: Statement[] = [];
  /** Where statements go now: the block, its transaction or a side of a conditional. */
  statements = this.block;
  deferred: Deferred[] = [];
  readonly cycles: CycleSum;
  /** For the profiler: the addresses that the transaction has executed, and the counts of its choices. */
  executed: number[] = [];
  counts: Count[] = [];
  /** Whether the host has done something that the transaction could not take back. */
  mustCommit = false;
  /** Whether it has come to a guard that always fails. */
  ended = false;
  /** In an arm of a choice nothing can fail: this gathers the reasons why the whole choice must not be made. */
  choiceFailure: Value | undefined;
  #transaction: Transaction | undefined;

  constructor(analysis: Analysis, knowledge: Knowledge) {
    this.analysis = analysis;
    this.algebra = analysis.algebra;
    this.registers = knowledge.registers.slice();
    this.stored = knowledge.stored;
    this.fuel = knowledge.fuel;
    this.untested = knowledge.untested;
    this.facts = knowledge.facts;
    this.words = knowledge.words;
    this.tags = knowledge.tags;
    this.reached = knowledge.reached;
    this.pureCalls = knowledge.pureCalls;
    this.cycles = new CycleSum(analysis.algebra);
  }

  read(register: number): Value {
    return resolved(this.algebra, this.facts, this.registers[register]!);
  }

  load(cell: Cell): Value {
    const result = this.algebra.opaque();
    if (!this.ended) this.statements.push({ kind: 'load', result, cell });
    return result;
  }

  spendCycle(address: number): void {
    this.cycles.add(1);
    if (++this.untested > this.analysis.overrun) this.analysis.overrun = this.untested;
    if (this.analysis.job.counting) this.executed.push(address);
  }

  /** Brings `fuel` up to date. */
  payCycles(): Value {
    return (this.fuel = this.algebra.apply('-', this.fuel, this.cycles.take()));
  }

  /** Fails if the fuel has run out, or if `other` is negative. */
  testFuel(other = this.algebra.zero): void {
    const { algebra } = this;
    this.guard(algebra.apply('<', algebra.apply('|', this.payCycles(), other), algebra.zero));
    this.untested = 0;
  }

  assume(condition: Value, holds: boolean): void {
    this.facts = assuming(this.facts, condition, holds);
  }

  /** Fails if `failure` is not 0. What follows may take it to be 0. */
  guard(failure: Value): void {
    const truth = truthOf(this.facts, failure);
    if (truth === false || this.ended) return;
    const condition = truth ? this.algebra.constant(1) : failure;
    if (this.choiceFailure) {
      this.choiceFailure = this.algebra.apply('|', this.choiceFailure, condition);
    } else {
      this.addGuard({ kind: 'guard', failure: condition });
      this.ended = truth === true;
    }
    if (!truth) this.assume(failure, false);
  }

  addGuard(statement: Statement): void {
    this.#transaction!.canFail = true;
    this.statements.push(statement);
  }

  begin(at: Place, isChecked = this.algebra.zero): void {
    const { stored, fuel } = this;
    const registers = this.registers.slice();
    this.#transaction = {
      kind: 'transaction',
      at,
      isChecked,
      registers,
      stored,
      fuel,
      body: [],
      canFail: false,
    };
    this.block.push(this.#transaction);
    this.statements = this.#transaction.body;
  }

  commit(): void {
    this.statements = this.block;
    if (this.ended) return;
    this.payCycles();
    for (const write of this.deferred) this.block.push(...write.statementsFor(this));
    if (this.analysis.job.counting) this.block.push(...this.takeCounts());
    this.deferred = [];
    this.mustCommit = false;
  }

  takeCounts(): Count[] {
    const { counts, executed: addresses } = this;
    [this.counts, this.executed] = [[], []];
    return addresses.length > 0
      ? [...counts, { kind: 'count', addresses, amount: this.algebra.constant(1) }]
      : counts;
  }

  /** Between transactions, puts all the registers into memory. */
  storeRegisters(): void {
    this.block.push(...storesOf(this.algebra, this, -1));
    this.stored = this.registers.slice();
  }
}
