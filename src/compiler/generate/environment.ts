import type { Origin } from '../../model/debug-info.js';
import type { Local, Procedure, Steps } from '../ir/types.js';
import type { StaticData } from '../../model/tree.js';
import { addImmediate, open, type Cell, type Op, type Scope, type Value } from './code.js';

/** What generated code may call. */
export interface Linker {
  /** A routine of `library/runtime.r`. */
  runtime(name: string): Procedure;
  invertedCopy(procedure: Procedure): Procedure;
}

const MAX_POOLED_CONSTANTS = 8;

/** Constants that a loop keeps in registers. `setup` goes before the loop and its mirror after. */
export class ConstantPool {
  readonly setup: Op[] = [];
  readonly #cells = new Map<number, Cell>();

  cellFor(value: number, data?: StaticData): Cell | undefined {
    if (!this.#cells.has(value) && this.#cells.size < MAX_POOLED_CONSTANTS) {
      const cell = { name: 'constant' };
      this.#cells.set(value, cell);
      this.setup.push(open(cell), addImmediate(cell, value, data));
    }
    return this.#cells.get(value);
  }
}

/** Where in a procedure code is being generated. */
export interface Environment {
  readonly linker: Linker;
  readonly optimise: boolean;
  /** Whether to mark the points at which a debugger can stop. */
  readonly hasPoints: boolean;
  /** Whether the code can run with `DIR` = −1. */
  readonly runsBackward: boolean;
  readonly values: Map<Local, Value>;
  /** The code so far. An inner list can still grow after later code is added. */
  readonly output: (readonly Op[])[];
  readonly origin: Origin;
  /** The steps of the statement that `origin` stands for. */
  readonly enclosing: Steps;
  readonly scope: Scope | undefined;
  /** How many cells the enclosing steps keep open. */
  readonly pressure: number;
  readonly weight: number;
  readonly pool: ConstantPool | undefined;
}

/** The environment of a body in which these locals have these values. */
export function withLocals(
  environment: Environment,
  locals: readonly Local[],
  values: readonly Value[],
  cells = locals.length,
): Environment {
  let { scope } = environment;
  locals.forEach((local, index) => {
    const value = values[index]!;
    environment.values.set(local, value);
    if (local.source) scope = { local, value, inlined: environment.origin.inlined, outer: scope };
  });
  return { ...environment, scope, pressure: environment.pressure + cells };
}

export function callOp(
  environment: Environment,
  procedure: Procedure,
  args: readonly Cell[],
  reversed: boolean,
): Op {
  const { origin, scope, weight } = environment;
  return { kind: 'call', origin, scope, weight, procedure, args, reversed };
}
