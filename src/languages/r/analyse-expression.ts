/** An expression typed at the debugger or on the command line, with or without its outermost parentheses. */
import { foldCase } from '../../../grammar/r-lexer.js';
import type { CheckedProgram, Expression, Variable } from '../../model/tree.js';
import { SourceFile } from '../../text/source.js';
import type { RProgram } from './analyse-program.js';
import { ErrorLog } from './error-log.js';
import { parseExpression } from './parse/parse.js';
import { resolveExpression } from './resolve/expression.js';
import { newLedger, newScope, NO_GLOBALS, type Globals, type Meaning } from './resolve/scope.js';

/** The data is taken from the program as it is given, which may have more than its text defined. */
function globalsOf(program: CheckedProgram & Partial<RProgram>): Globals {
  const { statics, constants, globals = NO_GLOBALS } = program;
  const meanings = new Map<string, Meaning>();
  for (const [name, value] of constants) meanings.set(foldCase(name), { kind: 'constant', value });
  for (const data of statics) meanings.set(foldCase(data.name), { kind: 'data', data });
  return {
    meaning: (name) => meanings.get(name) ?? globals.meaning(name),
    names: (kind) =>
      kind === 'value' ? [...statics.map(({ name }) => name), ...constants.keys()] : globals.names(kind),
  };
}

export function analyseExpression(
  text: string,
  program: CheckedProgram,
  variables: Iterable<Variable> = [],
): Expression {
  const report = new ErrorLog();
  const scope = newScope(globalsOf(program), newLedger(report));
  for (const variable of variables) scope.variables.set(foldCase(variable.name), variable);
  const expression = resolveExpression(parseExpression(new SourceFile('<expression>', text), report), scope);
  report.throwIfErrors();
  return expression;
}
