/** Warnings of what is unused, and of a `delocal` that is sure to fail. */
import type { Block, Declaration, StatementOf } from '../../../grammar/janus-syntax.js';
import { MAX_DIAGNOSTICS } from '../../model/limits.js';
import { diagnosticAt, type Diagnostic } from '../../text/diagnostic.js';
import { inReadingOrder, quote } from '../../text/report.js';
import type { Span } from '../../text/source.js';
import { reachable, type Binding, type Checked } from './check/bindings.js';
import { blocksOf, smallLiteral } from './syntax.js';

type Warn = (span: Span, code: string, message: string, suggestion: string) => void;

function warnOfUnusedProcedures({ procedures }: Checked, warn: Warn): void {
  const reached = reachable(procedures);
  for (const procedure of procedures.values()) {
    const { name } = procedure.syntax;
    if (!reached.has(procedure)) warn(name, 'unused-routine', `${quote(name)} is never called`, 'remove it');
  }
}

function warnOfUnusedVariables({ bindings }: Checked, warn: Warn): void {
  for (const { role, name, uses, closing } of bindings) {
    if ((role === 'parameter' || role === 'local') && uses.every((use) => use === closing))
      warn(name, `unused-${role}`, `the ${role} ${quote(name)} is never used`, 'remove it');
  }
}

const valueAtEnd = ({ initial }: Declaration): number | undefined => (initial ? smallLiteral(initial) : 0);

/** What a number must be after a body that does nothing to it but add and subtract literals. */
function valueAfter(
  body: Block,
  binding: Binding,
  start: number,
  { bindingOf }: Checked,
): number | undefined {
  let [value, changes] = [start, 0];
  for (const statement of binding.changes.length > 0 ? body : []) {
    if (statement.kind !== 'update' || bindingOf.get(statement.target.name) !== binding) continue;
    const step = smallLiteral(statement.value);
    if (step === undefined || (statement.operator !== '+=' && statement.operator !== '-=')) return undefined;
    value = (value + (statement.operator === '+=' ? step : -step)) | 0;
    changes++;
  }
  return changes === binding.changes.length ? value : undefined;
}

function warnOfSureFailure(
  { opening, body, closing }: StatementOf<'local'>,
  checked: Checked,
  warn: Warn,
): void {
  opening.declarations.forEach((declaration, index) => {
    const [end, binding] = [closing.declarations[index], checked.bindingOf.get(declaration.name)];
    if (
      !end ||
      !binding ||
      binding.closing !== end.name ||
      declaration.type !== 'int' ||
      declaration.sizes.length > 0
    )
      return;
    const [start, claimed] = [valueAtEnd(declaration), valueAtEnd(end)];
    const value =
      start === undefined || claimed === undefined ? undefined : valueAfter(body, binding, start, checked);
    if (value === undefined || value === claimed) return;
    const message = `${quote(end.name)} is ${value} here and not ${claimed}, so this \`delocal\` fails`;
    warn(
      end.span,
      'not-zero',
      message,
      `write \`delocal int ${end.name.text} = ${value}\`, or change it before the end`,
    );
  });
}

export function findWarnings(checked: Checked): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn: Warn = (span, code, message, suggestion) => {
    if (warnings.length < MAX_DIAGNOSTICS)
      warnings.push(diagnosticAt(span, code, message, { severity: 'warning', suggestion }));
  };
  function visit(block: Block): void {
    for (const statement of block) {
      if (statement.kind === 'local') warnOfSureFailure(statement, checked, warn);
      blocksOf(statement).forEach(visit);
    }
  }
  for (const { error, isCalledInBranch } of checked.unknownNames) {
    const suggestion = isCalledInBranch
      ? 'the run stops if it takes this branch'
      : '`main` never calls this procedure, so it is left out';
    warnings.push({ ...error, severity: 'warning', suggestion });
  }
  for (const { syntax } of checked.procedures.values()) visit(syntax.body);
  warnOfUnusedVariables(checked, warn);
  warnOfUnusedProcedures(checked, warn);
  return inReadingOrder(warnings);
}
