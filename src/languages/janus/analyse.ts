/** The front end: parse, check, and translate to the model. */
import type { AnalyseOptions, Analysis } from '../../model/analysis.js';
import type { Language } from '../../model/language.js';
import { MAX_DIAGNOSTICS } from '../../model/limits.js';
import type { CheckedProgram, Expression, Variable } from '../../model/tree.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { Report } from '../../text/report.js';
import { SourceFile } from '../../text/source.js';
import { INT, STACK, type Binding, type Checked, type Type } from './check/bindings.js';
import { checkerOf } from './check/check.js';
import { checkExpression } from './check/expressions.js';
import { Scope } from './check/scope.js';
import { definitionsOf } from './definitions.js';
import { parseExpression, parseFile } from './parse/parse.js';
import { translateExpression, type Holder } from './translate/expressions.js';
import { translateProgram } from './translate/program.js';
import { findWarnings } from './warnings.js';

export function analyse(language: Language, text: string, options: AnalyseOptions = {}): Analysis {
  const { file = '<source>', requireMain = true, wrap = false } = options;
  const source = new SourceFile(file, text);
  const report = new Report(MAX_DIAGNOSTICS);
  let checked: (Checked & { run(): void }) | undefined;
  let program: CheckedProgram | undefined;
  let errors: readonly Diagnostic[] = [];
  let found: readonly Diagnostic[] | undefined;
  // After an error some uses may have been lost, so nothing can be called unused.
  const warnings = () => (found ??= program && checked ? findWarnings(checked) : []);
  try {
    checked = checkerOf(parseFile(source, report), report);
    const isParsed = !report.hasErrors;
    checked.run();
    if (isParsed && !checked.procedures.has('main') && (requireMain || checked.procedures.size === 0)) {
      const isEmpty = checked.procedures.size === 0;
      report.error(
        { source, start: 0, end: 0 },
        'no-main',
        isEmpty ? 'the file has no procedures' : 'there is no `main`, so there is nothing to run',
        {
          suggestion: isEmpty
            ? 'a whole program is `procedure main() print("hello")`'
            : 'add `procedure main()`, or run one procedure with `pendulum call`',
        },
      );
    }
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
    if (!(error instanceof CompileError)) throw error;
    errors = error.diagnostics;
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
