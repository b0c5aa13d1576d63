import { REGISTER_COUNT } from '../../instructions.js';
import { PAGE_BITS } from '../../pages.js';
import type { Place } from '../../place.js';
import type { Side, Statement, Transaction } from '../analyse/statements.js';
import type { Callee } from '../analyse/summary.js';
import { COUNTERS, EXITED, WRITTEN, type HostFunction } from '../layout.js';
import { isConstant, type Value } from '../values/values.js';
import type { ValueEmitter } from './values.js';
import type { Encoder, Reference } from './encoder.js';
import { op } from './opcodes.js';

/** A word of the state at an exit: a constant, plus the word at `EXIT + slot` unless `slot` is 0. */
export interface ExitWord {
  readonly slot: number;
  readonly offset: number;
}

/** A way out of translated code. The host finishes the state from it. */
export interface Exit {
  readonly at: Place;
  readonly isChecked: ExitWord;
  readonly fuel: ExitWord;
  /** The registers that are not in memory already. */
  readonly registers: readonly (ExitWord & { readonly register: number })[];
}

/** What a function's code refers to outside itself. */
export interface Linker {
  functionOf(target: Callee | HostFunction): Reference;
  exitHelper(parameters: number): Reference;
  /** Each gives the new thing's number. */
  addExit(exit: Exit): number;
  addCounter(addresses: readonly number[]): number;
}

const [FAILED, PASSED] = ['failed', 'passed'];

export class StatementEmitter {
  readonly #out: Encoder;
  readonly #values: ValueEmitter;
  readonly #linker: Linker;
  readonly #stackLeft: Value;

  constructor(out: Encoder, values: ValueEmitter, linker: Linker, stackLeft: Value) {
    this.#out = out;
    this.#values = values;
    this.#linker = linker;
    this.#stackLeft = stackLeft;
  }

  emitAll(statements: readonly Statement[]): void {
    for (let index = 0; index < statements.length; index++) this.#emit(statements[index]!);
  }

  /** Sets an opaque value from a register's word of memory, less a constant. */
  fetch(result: Value, register: number, offset = 0): void {
    const out = this.#out;
    out.setIfRead(this.#values.variableOf(result), () => {
      out.constant(0).access(op.load, register);
      if (offset !== 0) out.constant(offset).op(op['-']);
    });
  }

  #emit(statement: Statement): void {
    const out = this.#out;
    const values = this.#values;
    switch (statement.kind) {
      case 'transaction':
        return statement.canFail ? this.#transaction(statement) : this.emitAll(statement.body);
      case 'guard':
        if (isConstant(statement.failure)) out.branch(op.br, FAILED);
        else values.push(statement.failure).branch(op.brIf, FAILED);
        return;
      case 'bounds': {
        const { base, low, high, start, length } = statement;
        values.push(base);
        if (low !== start) out.constant(low - start).op(op['+']);
        return void out
          .constant(length - (high - low))
          .op(op['unsigned>='])
          .branch(op.brIf, FAILED);
      }
      case 'load':
        values.push(statement.cell.address).access(op.load, statement.cell.offset);
        return void out.set(values.variableOf(statement.result));
      case 'fetch':
        return this.fetch(statement.result, statement.register);
      case 'store':
        values.push(statement.cell.address);
        return void values.push(statement.value).access(op.store, statement.cell.offset);
      case 'note-written':
        values
          .push(statement.address)
          .constant(PAGE_BITS + 2)
          .op(op['>>']);
        return void out.constant(1).access(op.storeByte, WRITTEN);
      case 'if':
        return this.#conditional(statement);
      case 'attempt':
        return this.#attempt(statement);
      case 'host':
        for (const operand of statement.operands) values.push(operand);
        return void out
          .call(this.#linker.functionOf(statement.name))
          .set(values.variableOf(statement.result));
      case 'call':
        values.push(statement.fuel);
        values.push(this.#stackLeft).constant(0).call(this.#linker.functionOf(statement.callee));
        out.set(values.variableOf(statement.result));
        return void values
          .push(statement.result)
          .constant(0)
          .op(op['<'])
          .open(op.if)
          .constant(EXITED)
          .op(op.return)
          .close();
      case 'return':
        return void values.push(statement.fuel).op(op.return);
      case 'compute':
        return values.compute(statement.value);
      case 'count': {
        const counter = COUNTERS + this.#linker.addCounter(statement.addresses);
        out.constant(0).constant(0).access(op.load, counter);
        return void values.push(statement.amount).op(op['+']).access(op.store, counter);
      }
    }
  }

  #conditional({ condition, sides, result }: Statement & { kind: 'if' }): void {
    const values = this.#values;
    const emitSide = ({ statements, value }: Side): void =>
      values.conditionally(() => {
        this.emitAll(statements);
        if (result) values.push(value);
      });
    values.push(condition).open(op.if, undefined, result !== undefined);
    emitSide(sides[0]);
    if (result || sides[1].statements.length > 0) this.#out.op(op.else);
    emitSide(sides[1]);
    this.#out.close();
    if (result) this.#out.set(values.variableOf(result));
  }

  #attempt({ body, fallback, result }: Statement & { kind: 'attempt' }): void {
    const out = this.#out;
    const values = this.#values;
    out.constant(0).set(values.variableOf(result)).open(op.block, PASSED).open(op.block, FAILED);
    values.conditionally(() => this.emitAll(body));
    out.branch(op.br, PASSED).close();
    values.conditionally(() => this.emitAll(fallback));
    out.close();
  }

  #transaction({ at, isChecked, registers, stored, fuel, body }: Transaction): void {
    const out = this.#out;
    const values = this.#values;
    const passed: Value[] = [];
    const slotOf = (value: Value): number => {
      const base = value.base;
      return base ? passed.indexOf(base) + 1 || passed.push(base) : 0;
    };
    const unstored: Exit['registers'][number][] = [];
    for (let register = 0; register < REGISTER_COUNT; register++) {
      const value = registers[register]!;
      if (value !== stored[register]) unstored.push({ register, slot: slotOf(value), offset: value.offset });
    }
    const wordOf = (value: Value): ExitWord => ({ slot: slotOf(value), offset: value.offset });
    const exit = { at, isChecked: wordOf(isChecked), fuel: wordOf(fuel), registers: unstored };
    for (const value of passed) values.compute(value);

    out.open(op.block, PASSED).open(op.block, FAILED);
    this.emitAll(body);
    out.branch(op.br, PASSED).close().constant(this.#linker.addExit(exit));
    for (const value of passed) values.push(value);
    out
      .call(this.#linker.exitHelper(passed.length + 1))
      .op(op.return)
      .close();
  }
}
