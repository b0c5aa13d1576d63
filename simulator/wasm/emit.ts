import type { Code, Flow } from './dataflow.js';
import { ValueEmitter } from './emit-values.js';
import { Encoder, op, type Variable } from './encoder.js';
import { ROUTE, type Job } from './graph.js';
import { COUNTERS, RESULT, WINDOW } from './layout.js';
import { firstBlock, isLoopItem, type Item } from './loops.js';
import type { Cell, Exit, Statement, Trail } from './statements.js';
import { isConstant, type Value } from './values.js';

export interface Emitted {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The function gives an index into these. */
  readonly exits: readonly Exit[];
  /** What each of the profiler's counters stands for. */
  readonly counters: readonly Trail[];
}

const EPILOGUE = 'epilogue';

/** Writes a region as one function. Registers live in locals, and go back to memory at its one way out. */
export function emit(job: Job, items: readonly Item[], flow: Flow): Emitted {
  const out = new Encoder();
  const values = new ValueEmitter(out, job);
  const exits: Exit[] = [];
  const counters: Trail[] = [];
  const written = new Set<number>();
  const locals: Variable[] = flow.code.get(firstBlock(items[0]!))!.before.map((value, register) => {
    return (
      isConstant(value) ? out.constant(value.number) : out.constant(0).access(op.load, register)
    ).define();
  });
  /** The value that each register's local has now. */
  let held: readonly Value[] = [];

  function updateLocals(registers: readonly Value[]): void {
    for (let register = 0; register < registers.length; register++) {
      if (registers[register] === held[register]) continue;
      values.push(registers[register]!).set(locals[register]!);
      written.add(register);
    }
    held = registers;
  }

  function pushAddress({ index }: Cell): Encoder {
    return values.push(flow.algebra.apply('<<', index, flow.algebra.constant(2)));
  }

  function emitStatement(statement: Statement): void {
    switch (statement.kind) {
      case 'guard': {
        const { failure, registers, exit } = statement;
        updateLocals(registers);
        if (exit.violation) {
          out.constant(0);
          values.push(exit.violation.result).access(op.store, RESULT);
        }
        out.constant(exits.push(exit) - 1);
        if (isConstant(failure)) out.branch(op.br, EPILOGUE);
        else values.push(failure).branch(op.brIf, EPILOGUE).op(op.drop);
        return;
      }
      case 'load':
        pushAddress(statement.cell).access(op.load, WINDOW + statement.cell.offset);
        return values.keep(statement.result);
      case 'store':
        pushAddress(statement.cell);
        return void values.push(statement.value).access(op.store, WINDOW + statement.cell.offset);
      case 'effect':
        values.push(statement.value);
        values.push(statement.address).constant(job.time).call(statement.effect);
        values.keep(statement.refused);
        out.constant(0).access(op.load, RESULT);
        return values.keep(statement.result);
      case 'formula':
        values.pushResidue(statement.residue);
        return values.keep(statement.result);
      case 'count': {
        const counter = COUNTERS + counters.push(statement.trail) - 1;
        out.constant(0).constant(0).access(op.load, counter);
        return void values.push(statement.amount).op(op['+']).access(op.store, counter);
      }
    }
  }

  function emitBlock(block: Code): void {
    const [first, second] = block.next;
    values.enter(block);
    held = block.before;
    held.forEach((value, register) => {
      if (values.has(value)) return;
      out.get(locals[register]!);
      values.keep(value);
    });
    block.statements.forEach(emitStatement);
    if (!first) return;
    updateLocals(block.after);
    if (second) values.push(block.condition).branch(op.brIf, first);
    out.branch(op.br, second ?? first);
  }

  /** Each item after the first follows the end of a `block`, so that any item before it can branch there. */
  function emitItems(all: readonly Item[]): void {
    const list = all.filter((item) => flow.code.has(firstBlock(item)));
    for (const item of list.slice(1).reverse()) out.open(op.block, firstBlock(item));
    list.forEach((item, index) => {
      if (index > 0) out.close();
      if (!isLoopItem(item)) return emitBlock(flow.code.get(item)!);
      out.open(op.loop, firstBlock(item));
      emitItems(item.items);
      out.close();
    });
  }

  out.open(op.block, EPILOGUE, true);
  emitItems(items);
  out.op(op.unreachable).close();
  written.delete(ROUTE);
  for (const register of written) out.constant(0).get(locals[register]!).access(op.store, register);
  return { bytes: out.finish(), exits, counters };
}
