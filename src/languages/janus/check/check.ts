/** Resolves every name of a program and checks every rule that can be checked before it runs. */
import type { Procedure } from '../../../../grammar/janus-syntax.js';
import { MAX_PARAMETERS } from '../../../model/limits.js';
import { quote, type Report } from '../../../text/report.js';
import { spanLine } from '../../../text/source.js';
import type { ParsedFile } from '../parse/parse.js';
import { splitMain } from '../syntax.js';
import {
  isChanged,
  reachable,
  type Binding,
  type Checked,
  type CheckedProcedure,
  type Reference,
  type UnknownName,
} from './bindings.js';
import { checkDeclaration, checkSizes } from './declarations.js';
import { bindingFor, Scope, type Context } from './scope.js';
import { checkBlock } from './statements.js';
import { judgeUnknown, noteUnknown } from './unknown-names.js';

function declareProcedure(
  syntax: Procedure,
  table: Map<string, CheckedProcedure>,
  report: Report,
): CheckedProcedure {
  const { name, span } = syntax;
  const parameters = (syntax.parameters ?? []).map((parameter) => bindingFor(parameter, 'parameter', span));
  const procedure: CheckedProcedure = { syntax, parameters, uses: [], callees: new Set(), prints: false };
  const earlier = table.get(name.text);
  if (earlier) {
    const message = `there is already a procedure ${quote(name)}, on line ${spanLine(earlier.syntax.name)}`;
    report.error(name, name.text === 'main' ? 'multiple-main' : 'duplicate-name', message);
  } else table.set(name.text, procedure);
  if (name.text === 'main' && parameters.length > 0)
    report.error(parameters[0]!.extent, 'syntax', '`main` takes no parameters', {
      suggestion: 'declare its variables after `main()`',
    });
  if (parameters.length > MAX_PARAMETERS) {
    const message = `${quote(name)} has ${parameters.length} parameters, and the most is ${MAX_PARAMETERS}`;
    report.error(parameters[MAX_PARAMETERS]!.extent, 'too-many-arguments', message, {
      suggestion: 'pass some of them in an array',
    });
  }
  return procedure;
}

function checkProcedure(context: Context): void {
  const { scope, procedure } = context;
  const { name, parameters, body, span } = procedure.syntax;
  for (const parameter of procedure.parameters) scope.declare(parameter);
  for (const parameter of parameters ?? []) checkSizes(parameter, scope);
  const { declarations, statements } =
    name.text === 'main' ? splitMain(body) : { declarations: [], statements: body };
  for (const declaration of declarations) {
    checkDeclaration(declaration, scope);
    scope.declare(bindingFor(declaration, 'main', { ...span, start: declaration.span.end }));
  }
  checkBlock(statements, context, span);
  scope.closeTo(0);
}

/** What a procedure may change, its callers may. */
function spreadChanges(bindings: readonly Binding[], references: readonly Reference[], report: Report): void {
  const passedAs = new Map<Binding, Reference[]>();
  for (const reference of references) {
    const { parameter } = reference;
    (passedAs.get(parameter) ?? passedAs.set(parameter, []).get(parameter)!).push(reference);
  }
  // A set's iterator also reaches what is added on the way.
  const changed = new Set(bindings.filter(isChanged));
  for (const parameter of changed) {
    for (const { argument, place, callee } of parameter.isConstant ? [] : (passedAs.get(parameter) ?? [])) {
      argument.changes.push(place.span.start);
      changed.add(argument);
      if (!argument.isConstant) continue;
      const message = `${quote(place.name)} is a \`constant\`, but ${quote(callee)} may change it, as ${quote(parameter.name)}`;
      report.error(place.span, 'not-a-place', message, { suggestion: 'pass a copy in a `local` variable' });
    }
  }
  for (const { changes } of changed) changes.sort((a, b) => a - b);
}

/**
 * Gives its tables before it has filled them, since a fatal error may stop it. Call `run` to fill them.
 * `isForMain` says that the program is wanted for its `main`, and not for each of its procedures.
 */
export function checkerOf(
  { procedures: written, lostNames }: ParsedFile,
  isForMain: boolean,
  report: Report,
): Checked & { run(): void } {
  const procedures = new Map<string, CheckedProcedure>();
  const main = written.find(({ name }) => name.text === 'main');
  const ofMain = new Set(splitMain(main?.body ?? []).declarations.map(({ name }) => name.text));
  const unknownNames: UnknownName[] = [];
  let current: CheckedProcedure;

  function hintFor(name: string): string | undefined {
    if (current.syntax !== main && ofMain.has(name))
      return `only \`main\` sees its own variables: pass \`${name}\` as a parameter`;
    return procedures.has(name) ? `\`${name}\` is a procedure, which \`call\` runs` : undefined;
  }

  const scope = new Scope(report, lostNames, hintFor, (error) =>
    noteUnknown({ error, within: current, isCalledInBranch: false }, unknownNames, report),
  );

  function run(): void {
    const references: Reference[] = [];
    for (current of written.map((syntax) => declareProcedure(syntax, procedures, report)))
      checkProcedure({ scope, procedure: current, procedures, references, unknownNames });
    spreadChanges(scope.bindings, references, report);
    const reached = reachable(procedures);
    judgeUnknown(unknownNames, (procedure) => !isForMain || reached.has(procedure), report);
  }

  return { procedures, bindings: scope.bindings, bindingOf: scope.bindingOf, unknownNames, run };
}
