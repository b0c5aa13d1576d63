/** Resolves routines. Each is declared first, so that calls can refer to it before its body is known. */
import type { Definition } from '../../../../grammar/r-syntax.js';
import { NO_EFFECTS } from '../../../model/effects.js';
import { MAX_PARAMETERS } from '../../../model/limits.js';
import type { Draft, Routine } from '../../../model/tree.js';
import { quote } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { declareParameters, newVariable } from './scope.js';
import { resolveBlock, type RoutineScope } from './statement.js';

const ROUTINE_KINDS = { defmain: 'main', defsub: 'sub', deftest: 'test', defextern: 'extern' } as const;

export type RoutineDefinition = Extract<Definition, { kind: keyof typeof ROUTINE_KINDS }>;

export const isRoutineDefinition = (definition: Definition): definition is RoutineDefinition =>
  definition.kind in ROUTINE_KINDS;

export function declareRoutine({ kind, name, span, parameters }: RoutineDefinition): Draft<Routine> {
  return {
    kind: ROUTINE_KINDS[kind],
    name: spanText(name),
    span,
    parameters: parameters.map(newVariable),
    body: [],
    effects: NO_EFFECTS,
  };
}

export function resolveBody(
  routine: Draft<Routine>,
  definition: RoutineDefinition,
  scope: RoutineScope,
): void {
  const { kind, name, span, parameters } = definition;
  if (parameters.length > MAX_PARAMETERS) {
    const message = `${quote(name)} has ${parameters.length} parameters, but the most is ${MAX_PARAMETERS}`;
    scope.report.error(name, 'too-many-arguments', message, {
      suggestion: 'put some of them in an array, and pass that',
    });
  }
  declareParameters(parameters, routine.parameters, span, scope, kind === 'defextern');
  if (kind !== 'defextern') routine.body = resolveBlock(definition.body, scope);
}
