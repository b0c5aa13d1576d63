/** From a program that has no errors to the model. */
import { NO_EFFECTS, settleEffects } from '../../../model/effects.js';
import { MAX_PARAMETERS } from '../../../model/limits.js';
import type { Block, CheckedProgram, Draft, Routine } from '../../../model/tree.js';
import { forEachStatement } from '../../../model/walk.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../../../text/diagnostic.js';
import { quote, type Report } from '../../../text/report.js';
import { reachable, type Checked } from '../check/bindings.js';
import { splitMain } from '../syntax.js';
import { parameterChecks } from './calls.js';
import { knownValues } from './known-values.js';
import { printVariables } from './output.js';
import { translateBlock, type Context } from './statements.js';
import { translateStatics } from './statics.js';
import { Versions, type Version } from './versions.js';

export type Translated = Omit<CheckedProgram, 'language' | 'sources' | 'warnings'>;

/** The error for each routine that has too many parameters with its hidden ones, or that reaches one which has. */
function findOversized(routines: readonly Routine[]): Map<Routine, Diagnostic> {
  const errors = new Map<Routine, Diagnostic>();
  for (const routine of routines) {
    const { name, span, parameters } = routine;
    if (parameters.length <= MAX_PARAMETERS) continue;
    const message = `${quote(name)} needs ${parameters.length} parameters, and the most is ${MAX_PARAMETERS}`;
    errors.set(
      routine,
      diagnosticAt(span, 'too-many-arguments', message, {
        notes: ['each size of an array counts as one, unless it is known when the call is compiled'],
        suggestion: 'write the sizes in the brackets of the parameters',
      }),
    );
  }
  const callers = new Map<Routine, Routine[]>(routines.map((routine) => [routine, []]));
  for (const routine of errors.size > 0 ? routines : [])
    forEachStatement(
      routine.body,
      (statement) => statement.kind === 'call' && callers.get(statement.routine)!.push(routine),
    );
  for (const [routine, error] of errors)
    for (const caller of callers.get(routine)!) errors.set(caller, error);
  return errors;
}

export function translateProgram(checked: Checked, wrap: boolean, report: Report): Translated {
  const { bindingOf, procedures } = checked;
  const versions = new Versions(report);
  const context: Context = { bindingOf, procedures, versions, wrap, parameters: [], holders: new Map() };

  function translateBody({ procedure, holders }: Version): Block {
    const own = { ...context, parameters: procedure.parameters, holders };
    const checks = parameterChecks(procedure, own);
    return [...checks, ...translateBlock(procedure.syntax.body, own), ...checks];
  }

  const written = procedures.get('main')?.syntax;
  const { declarations, statements } = splitMain(written?.body ?? []);
  const { statics, dataEnd, failure } = translateStatics(declarations, context, report);
  const main: Draft<Routine> | undefined = written && {
    kind: 'main',
    name: 'main',
    span: written.name,
    parameters: [],
    body: failure
      ? [failure]
      : [
          ...translateBlock(statements, { ...context, knownValue: knownValues(statements, context) }),
          ...printVariables(written.name, declarations, context),
        ],
    effects: NO_EFFECTS,
    allowsAliases: true,
  };
  // What `main` reaches has the first claim on versions.
  versions.finish(translateBody);
  const unknown = checked.unknownNames.flatMap(({ error, isCalledInBranch }) =>
    isCalledInBranch ? [] : [error],
  );
  const sound = unknown.length > 0 ? reachable(procedures) : procedures.values();
  const others = [...sound].filter(({ syntax }) => syntax !== written);
  const routines = new Map(
    others.map((procedure) => [procedure.syntax.name.text, versions.general(procedure).routine]),
  );
  versions.finish(translateBody);
  const all = main ? [main, ...versions.routines] : versions.routines;
  settleEffects(all);
  // A procedure that is too large only when its sizes are unknown is no fault of a program that knows them.
  const oversized = findOversized(all);
  if (main && oversized.has(main)) report.add(oversized.get(main)!);
  return {
    main,
    routines: [...routines.values()].filter((routine) => !oversized.has(routine)),
    tests: [],
    statics,
    constants: new Map(),
    dataEnd,
    findRoutine(name) {
      const routine = routines.get(name);
      if (routine && oversized.has(routine)) throw new CompileError([oversized.get(routine)!]);
      if (!routine && name !== 'main' && procedures.has(name)) throw new CompileError(unknown);
      return routine;
    },
  };
}
