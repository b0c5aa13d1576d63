/** Turns each procedure that the entry reaches into code over cells. */
import { traceLoans } from './loans.js';
import { invert } from '../ir/invert.js';
import type { Procedure } from '../ir/types.js';
import { MAX_INSTRUCTIONS } from '../../model/limits.js';
import { tooLarge } from '../too-large.js';
import { cellFor, valueIn, type Cell, type Op } from './code.js';
import { withLocals, type Environment, type Linker } from './environment.js';
import { generateBlock } from './steps.js';

export interface Unit {
  readonly procedure: Procedure;
  readonly parameters: readonly Cell[];
  readonly code: readonly Op[];
  readonly callees: readonly Procedure[];
}

/** An instruction takes a few ops at most, counting those that only mark something. */
const MAX_OPS = 3 * MAX_INSTRUCTIONS;

/** A routine that prints is reversed by an inverted copy, and the entry is never reversed. */
export const runsBackward = ({ role, routine }: Procedure): boolean =>
  role === 'routine' && !routine.effects.prints;

function generateUnit(procedure: Procedure, linker: Linker, optimise: boolean): Unit {
  const parameters = procedure.parameters.map(cellFor);
  const environment: Environment = {
    linker,
    optimise: optimise || procedure.role === 'runtime',
    hasPoints: procedure.role === 'entry' || procedure.role === 'routine',
    runsBackward: runsBackward(procedure),
    values: new Map(),
    output: [],
    origin: procedure.origin,
    enclosing: [],
    scope: undefined,
    pressure: 0,
    weight: 1,
    pool: undefined,
  };
  generateBlock(withLocals(environment, procedure.parameters, parameters.map(valueIn)), procedure.body);
  const code = traceLoans(environment.output.flat());
  return {
    procedure,
    parameters,
    code,
    callees: code.flatMap((op) => (op.kind === 'call' ? [op.procedure] : [])),
  };
}

export function generate(
  entry: Procedure,
  runtime: Linker['runtime'],
  optimise: boolean,
): Map<Procedure, Unit> {
  const copies = new Map<Procedure, Procedure>();
  const invertedCopy = (procedure: Procedure): Procedure => {
    if (!copies.has(procedure))
      copies.set(procedure, { ...procedure, inverted: true, body: invert(procedure.body) });
    return copies.get(procedure)!;
  };
  const units = new Map<Procedure, Unit>();
  const reached = new Set([entry]);
  let size = 0;
  for (const procedure of reached) {
    const unit = generateUnit(procedure, { runtime, invertedCopy }, optimise);
    size += unit.code.length;
    if (size > MAX_OPS) throw tooLarge(procedure.origin.span);
    units.set(procedure, unit);
    for (const callee of unit.callees) reached.add(callee);
  }
  return units;
}
