import type { Origin } from '../../model/debug-info.js';
import type { StaticData } from '../../model/tree.js';
import type { TermMap } from '../ir/term-map.js';
import type { Local, Procedure, Steps } from '../ir/types.js';
import type { RoutineName } from './arithmetic/routines.js';
import { open, type Cell, type Naming, type Op, type OpOf, type Scope, type Value } from './code.js';

/** What generated code may call. */
export interface Linker {
  /** A routine of `library/runtime.r`. */
  runtime(name: string): Procedure;
  arithmetic(name: RoutineName): Procedure;
  invertedCopy(procedure: Procedure): Procedure;
  /** Whether the program has room for one more product or quotient written out in place of a call. */
  mayExpand(): boolean;
}

const MAX_POOLED_CONSTANTS = 12;

/** Constants that a loop keeps in registers. `setup` goes before the loop and its mirror after. */
export class ConstantPool {
  readonly setup: Op[] = [];
  readonly #cells = new Map<number, Cell>();

  valueFor(offset: number, data?: StaticData): Value | undefined {
    if (!this.#cells.has(offset) && this.#cells.size < MAX_POOLED_CONSTANTS) {
      const cell = { name: 'constant', isConstant: true };
      this.#cells.set(offset, cell);
      this.setup.push(open(cell));
    }
    const cell = this.#cells.get(offset);
    return cell && { cell, offset, data };
  }
}

/** Where in a procedure code is being generated. */
export interface Environment {
  readonly linker: Linker;
  readonly optimise: boolean;
  /** Whether `SRLX` will be replaced by several instructions. */
  readonly portable: boolean;
  /** Whether to mark the points at which a debugger can stop. */
  readonly hasPoints: boolean;
  /** Whether the code can run with `DIR` = −1. */
  readonly runsBackward: boolean;
  /** Whether the code is thought to run many times. */
  readonly isHot: boolean;
  readonly values: Map<Local, Value>;
  /** A term gets the same cells each time it is computed, so that `cancel.ts` can see the repeats. */
  readonly temporaries: TermMap<Cell[]>;
  /** The temporaries that the enclosing steps keep for their locals. */
  readonly held: Set<Cell>;
  /** The code so far. An inner list can still grow after later code is added. */
  readonly output: (readonly (Op | Naming)[])[];
  readonly origin: Origin;
  /** The steps of the statement that `origin` stands for. */
  readonly enclosing: Steps;
  readonly scope: Scope | undefined;
  /** How many cells the enclosing steps keep open. */
  readonly pressure: number;
  /** A guess at how often the code runs for one call of the procedure. */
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
  { origin, scope, weight }: Environment,
  procedure: Procedure,
  values: readonly Value[],
  reversed: boolean,
): OpOf<'call'> {
  const [args, offsets] = [values.map(({ cell }) => cell), values.map(({ offset }) => offset)];
  return { kind: 'call', origin, scope, weight, procedure, args, offsets, reversed };
}
