/** From text to the syntax tree. */
import type { Expression, Procedure, Token } from '../../../../grammar/janus-syntax.js';
import { looksBinary } from '../../../text/decode.js';
import { quote, type Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { parseTokens } from './earley.js';
import { explainClause } from './explain.js';
import { repair } from './repair.js';
import { readCode } from './tokens.js';
import { reportUnsupported } from './unsupported.js';

export interface ParsedFile {
  readonly procedures: readonly Procedure[];
  /** The names in refused text. Uses of them are not errors of their own. */
  readonly lostNames: ReadonlySet<string>;
}

/** The first part is what stands before any procedure. */
function splitAtProcedures(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === 'procedure') parts.push([token]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

function parseProcedure(tokens: readonly Token[]): Procedure | undefined {
  const outcome = parseTokens(tokens, 'procedure');
  return 'results' in outcome ? (outcome.results[0] as () => Procedure)() : undefined;
}

function reportPreamble(first: Token, report: Report): void {
  const { text } = first.source;
  if (/^\s*\(def(main|sub)\s/im.test(text))
    report.fatal(first, 'syntax', 'this is R, not Janus', {
      suggestion: 'give the file a name that ends in `.r`',
    });
  if (first.type === 'bad') {
    const { span, message, suggestion } = explainClause({ word: '', tokens: [first] }, 0, new Set());
    return report.error(span, 'syntax', message, { suggestion });
  }
  report.error(first, 'syntax', `${quote(first)} stands outside any procedure`, {
    suggestion: 'a program is made of procedures, and starts at `procedure main()`',
    ...correction(first.text, ['procedure']),
  });
}

/** Throws a `CompileError` if the text is not Janus at all, is in another dialect, or is past a limit. */
export function parseFile(source: SourceFile, report: Report): ParsedFile {
  if (looksBinary(source.text)) {
    report.add({
      severity: 'error',
      code: 'syntax',
      file: source.name,
      line: 1,
      column: 1,
      message: 'this is a binary file, not text',
    });
    report.throwIfErrors();
  }
  const tokens = readCode(source, report);
  const [preamble, ...parts] = splitAtProcedures(tokens) as [Token[], ...Token[][]];
  const parsed = parts.map(parseProcedure);
  const lostNames = new Set(preamble.map(({ text }) => text));
  if ((preamble.length > 0 || parsed.includes(undefined)) && reportUnsupported(tokens, report))
    report.throwIfErrors();
  if (preamble.length > 0) reportPreamble(preamble[0]!, report);
  const procedures = parts.flatMap((part, index) => {
    if (parsed[index]) return [parsed[index]];
    const repaired = repair(part, lostNames, report);
    if (!report.hasErrors) report.error(part[0]!, 'syntax', 'this procedure is not valid Janus');
    return (repaired && parseProcedure(repaired)) ?? [];
  });
  return { procedures, lostNames };
}

/** A text that is one expression. Throws a `CompileError`. */
export function parseExpression(source: SourceFile, report: Report): Expression {
  const tokens = readCode(source, report);
  if (tokens.length === 0)
    report.fatal({ source, start: 0, end: source.text.length }, 'syntax', 'an expression is needed');
  const outcome = parseTokens(tokens, 'expression');
  if ('results' in outcome) return outcome.results[0] as Expression;
  const found = tokens[outcome.at];
  if (found && found.type !== 'bad')
    report.fatal(
      found,
      'syntax',
      `${quote(found)} cannot ${outcome.at > 0 ? `follow ${quote(tokens[outcome.at - 1]!)}` : 'start an expression'}`,
    );
  const { span, message, suggestion } = explainClause(
    { word: 'expression', tokens },
    outcome.at,
    outcome.expected,
  );
  return report.fatal(span, 'syntax', message, { suggestion });
}
