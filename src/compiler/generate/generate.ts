/** Turns each procedure that the entry reaches into code over cells. */
import { MAX_INSTRUCTIONS } from '../../model/limits.js';
import type { Routine } from '../../model/tree.js';
import { SourceFile } from '../../text/source.js';
import { invert } from '../ir/invert.js';
import { nowhere } from '../ir/regions.js';
import { TermMap } from '../ir/term-map.js';
import type { Procedure } from '../ir/types.js';
import { tooLarge } from '../too-large.js';
import { routines, type RoutineName } from './arithmetic/routines.js';
import { cancelRepeats, expandCopies } from './cancel.js';
import { cellFor, isOp, valueIn, type Cell, type Naming, type Op } from './code.js';
import { withLocals, type Environment, type Linker } from './environment.js';
import { traceLoans } from './loans.js';
import { takeShortcuts } from './shortcuts.js';
import { generateBlock } from './steps.js';

export interface Unit {
  readonly procedure: Procedure;
  readonly parameters: readonly Cell[];
  readonly code: readonly Op[];
  readonly callees: readonly Procedure[];
}

/** An instruction takes a few ops at most, counting those that only mark something. */
const MAX_OPS = 3 * MAX_INSTRUCTIONS;

/** Each takes about 50 instructions more than a call. */
const MAX_EXPANSIONS = 400;

/** A routine that prints is reversed by an inverted copy, and the entry is never reversed. */
export const runsBackward = ({ role, routine }: Procedure): boolean =>
  role === 'routine' && !routine.effects.prints;

type Settings = Pick<Environment, 'optimise' | 'portable'>;

function generateUnit(procedure: Procedure, linker: Linker, { optimise, portable }: Settings): Unit {
  const parameters = procedure.parameters.map(cellFor);
  const environment: Environment = {
    linker,
    optimise: optimise || procedure.role === 'runtime',
    portable,
    hasPoints: procedure.role === 'entry' || procedure.role === 'routine',
    runsBackward: runsBackward(procedure),
    isHot: procedure.isHot ?? false,
    values: new Map(),
    temporaries: new TermMap(),
    held: new Set(),
    output: [],
    origin: procedure.origin,
    enclosing: [],
    scope: undefined,
    pressure: 0,
    weight: 1,
    pool: undefined,
  };
  generateBlock(withLocals(environment, procedure.parameters, parameters.map(valueIn)), procedure.body);
  const plain: (Op | Naming)[] = [];
  for (const piece of environment.output) for (const op of piece) plain.push(op);
  const shortened = takeShortcuts(
    environment.optimise ? cancelRepeats(plain, parameters.length) : plain.filter(isOp),
  );
  const code = traceLoans(expandCopies(shortened));
  const callees = code.filter((op) => op.kind === 'call').map((op) => op.procedure);
  return { procedure, parameters, code, callees };
}

/** Such a routine has no source, so its name stands for that in listings and profiles. */
function arithmeticUnit(name: RoutineName, portable: boolean): Unit {
  const { parameters, unchanged, code } = routines[name](portable);
  const span = { source: new SourceFile('arithmetic', name, true), start: 0, end: name.length };
  const changesParameter = parameters.map((_, index) => index >= unchanged);
  const routine: Routine = {
    kind: 'sub',
    name,
    span,
    parameters: parameters.map((cell) => ({ name: cell.name, span })),
    body: [],
    effects: { changesParameter, prints: false, reads: false },
  };
  const procedure: Procedure = {
    routine,
    role: 'runtime',
    origin: { span, routine },
    parameters: parameters.map((cell) => ({ name: cell.name })),
    changesParameter,
    reads: nowhere,
    writes: nowhere,
    body: [],
  };
  return { procedure, parameters, code, callees: [] };
}

export function generate(
  entry: Procedure,
  runtime: Linker['runtime'],
  settings: Settings,
): Map<Procedure, Unit> {
  const copies = new Map<Procedure, Procedure>();
  const arithmetic = new Map<string, Unit>();
  let expansions = 0;
  const linker: Linker = {
    runtime,
    arithmetic(name) {
      if (!arithmetic.has(name)) arithmetic.set(name, arithmeticUnit(name, settings.portable));
      return arithmetic.get(name)!.procedure;
    },
    invertedCopy(procedure) {
      if (!copies.has(procedure))
        copies.set(procedure, { ...procedure, inverted: true, body: invert(procedure.body) });
      return copies.get(procedure)!;
    },
    mayExpand: () => expansions++ < MAX_EXPANSIONS,
  };
  const units = new Map<Procedure, Unit>();
  const reached = new Set([entry]);
  let size = 0;
  for (const procedure of reached) {
    const written = arithmetic.get(procedure.routine.name);
    const unit = written?.procedure === procedure ? written : generateUnit(procedure, linker, settings);
    size += unit.code.length;
    if (size > MAX_OPS) throw tooLarge(procedure.origin.span);
    units.set(procedure, unit);
    for (const callee of unit.callees) reached.add(callee);
  }
  return units;
}
