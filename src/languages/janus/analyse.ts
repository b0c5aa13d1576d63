/** The front end: parse, check, and translate to the model. */
import type { AnalyseOptions, Analysis } from '../../model/analysis.js';
import type { Language } from '../../model/language.js';
import { MAX_DIAGNOSTICS } from '../../model/limits.js';
import type { CheckedProgram, Expression, Variable } from '../../model/tree.js';
import { CompileError, diagnosticAt, type Diagnostic } from '../../text/diagnostic.js';
import { Report } from '../../text/report.js';
import { SourceFile, type Span } from '../../text/source.js';
import { INT, STACK, type Binding, type Checked, type Type } from './check/bindings.js';
import { checkerOf } from './check/check.js';
import { checkExpression } from './check/expressions.js';
import { Scope } from './check/scope.js';
import { definitionsOf } from './definitions.js';
import { parseExpression, parseFile } from './parse/parse.js';
import { translateExpression, type Holder } from './translate/expressions.js';
import { translateProgram } from './translate/program.js';
import { findWarnings } from './warnings.js';

function checkMain({ procedures }: Checked, isRequired: boolean, top: Span, report: Report): void {
  if (procedures.size === 0) {
    report.error(top, 'no-main', 'the file has no procedures', {
      suggestion: 'a whole program is `procedure main() print("hello")`',
    });
  } else if (isRequired && !procedures.has('main')) {
    report.error(top, 'no-main', 'there is no `main`, so there is nothing to run', {
      suggestion: 'add `procedure main()`, or run one procedure with `pendulum call`',
    });
  }
}

export function analyse(language: Language, text: string, options: AnalyseOptions = {}): Analysis {
  const { file = '<source>', requireMain = true, wrap = false } = options;
  const source = new SourceFile(file, text);
  const top = { source, start: 0, end: 0 };
  const report = new Report(MAX_DIAGNOSTICS);
  let checked: (Checked & { run(): void }) | undefined;
  let program: CheckedProgram | undefined;
  let errors: readonly Diagnostic[] = [];
  let found: readonly Diagnostic[] | undefined;
  // After an error some uses may have been lost, so nothing can be called unused.
  const warnings = () => (found ??= program && checked ? findWarnings(checked) : []);
  try {
    checked = checkerOf(parseFile(source, report), requireMain, report);
    const isParsed = !report.hasErrors;
    checked.run();
    if (isParsed) checkMain(checked, requireMain, top, report);
    report.throwIfErrors();
    const translated = translateProgram(checked, wrap, report);
    report.throwIfErrors();
    program = {
      ...translated,
      language,
      sources: [source],
      get warnings() {
        return warnings();
      },
    };
  } catch (error) {
    // The heaviest statements can use up Node's stack within the limit on nesting.
    const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
    if (!isTooDeep && !(error instanceof CompileError)) throw error;
    errors =
      error instanceof CompileError
        ? error.diagnostics
        : [diagnosticAt(top, 'limit', 'the program is nested too deeply to compile')];
  }
  return {
    sources: [source],
    errors,
    program,
    warnings,
    definitions: () => (checked ? definitionsOf(checked) : []),
  };
}

function typeOfHolder(holder: Holder): Type {
  if ('kind' in holder) {
    if (holder.kind === 'array') return { base: 'int', rank: holder.dimensions?.length ?? 1 };
    return holder.kind === 'stack' ? STACK : INT;
  }
  if (holder.shape?.kind === 'array') return { base: 'int', rank: holder.shape.dimensions.length };
  return holder.shape ? STACK : INT;
}

/** An array, a row or a stack gives its address. */
export function analyseExpression(
  text: string,
  program: CheckedProgram,
  variables: Iterable<Variable> = [],
): Expression {
  const source = new SourceFile('<expression>', text);
  const report = new Report(MAX_DIAGNOSTICS);
  const written = parseExpression(source, report);
  const visible = new Map<string, Holder>(program.statics.map((data) => [data.name, data]));
  for (const variable of variables) {
    for (const name of variable.hidden ? [] : [variable.name, ...(variable.otherNames ?? [])])
      visible.set(name, variable);
  }
  const scope = new Scope(report);
  const holders = new Map<Binding, Holder>();
  for (const [text, holder] of visible) {
    const { span } = holder;
    const binding: Binding = {
      ...{
        name: { ...span, type: 'name', text },
        role: 'local',
        type: typeOfHolder(holder),
        isConstant: false,
      },
      extent: span,
      visibleIn: span,
      uses: [],
      changes: [],
    };
    scope.declare(binding);
    holders.set(binding, holder);
  }
  checkExpression(written, scope);
  report.throwIfErrors();
  return translateExpression(written, { bindingOf: scope.bindingOf, holders, wrap: false });
}
