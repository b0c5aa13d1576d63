/** Chooses the subroutines to invert, and refuses those that cannot be. */
import type { CheckedProgram, Routine } from '../../../model/tree.js';
import { forEachStatement } from '../../../model/walk.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../../../text/diagnostic.js';
import { placeOf, quote } from '../../../text/report.js';
import { didYouMean } from '../../../text/suggest.js';
import { usageError } from '../../../text/usage-error.js';

const isWrittenHere = ({ kind, span }: Routine, program: CheckedProgram): boolean =>
  kind === 'sub' && span.source === program.sources[0];

function findSubroutine(program: CheckedProgram, name: string): Routine {
  const routine = program.findRoutine(name);
  if (!routine) {
    const names = program.routines.map((each) => each.name);
    throw usageError(`there is no subroutine ${quote(name)}`, didYouMean(name, names));
  }
  if (isWrittenHere(routine, program)) return routine;
  const suggestion = `\`(rcall ${routine.name} …)\` runs its inverse`;
  if (routine.kind === 'extern') throw usageError(`${quote(name)} is written in assembly`, suggestion);
  if (routine.kind !== 'sub') throw usageError(`${quote(name)} is not a subroutine`);
  if (routine.span.source.isLibrary) throw usageError(`${quote(name)} is the library's`, suggestion);
  throw usageError(`${quote(name)} is defined at ${placeOf(routine.span)}`, 'invert that file');
}

function refusalOfRead({ name, span }: Routine): Diagnostic {
  return diagnosticAt(span, 'irreversible-read', `${quote(name)} may \`read\`, so it has no inverse`, {
    suggestion: 'read the input in the main routine, or invert another subroutine alone with `--sub`',
  });
}

/** Only one file is rewritten, so a routine of another would come to call the inverse. */
function refusalsOfOutsideCalls(program: CheckedProgram, chosen: ReadonlySet<Routine>): Diagnostic[] {
  const refusals: Diagnostic[] = [];
  for (const caller of program.routines.filter((routine) => !isWrittenHere(routine, program))) {
    forEachStatement(caller.body, (statement) => {
      if (statement.kind !== 'call' || !chosen.has(statement.routine)) return;
      const message = `${quote(statement.routine.name)} cannot be inverted while an included file calls it`;
      const suggestion = `move ${quote(caller.name)} into the file that is inverted`;
      refusals.push(diagnosticAt(statement.span, 'not-invertible', message, { suggestion }));
    });
  }
  return refusals;
}

export function chooseRoutines(program: CheckedProgram, sub: string | undefined): Routine[] {
  const chosen =
    sub === undefined
      ? program.routines.filter((routine) => isWrittenHere(routine, program))
      : [findSubroutine(program, sub)];
  const refusals = [
    ...chosen.filter(({ effects }) => effects.reads).map(refusalOfRead),
    ...refusalsOfOutsideCalls(program, new Set(chosen)),
  ];
  if (refusals.length > 0) throw new CompileError(refusals);
  return chosen;
}
