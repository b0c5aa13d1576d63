/** From text to the syntax tree. */
import { foldCase } from '../../../../grammar/r-lexer.js';
import type { Declaration, Expression, Token } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { isLibraryName } from '../library/index.js';
import { parseForm, type FormContext } from './form.js';
import { readForms } from './forms.js';
import { DECLARATION_SHAPES, STATEMENT_SHAPES } from './shapes.js';
import { reportExtraClose, salvage } from './unbalanced.js';
import { refuseWrongFile } from './wrong-file.js';

export interface ParsedFile {
  readonly declarations: readonly Declaration[];
  /** Names that refused forms seem to define. Uses of them are not errors of their own. */
  readonly lostNames: ReadonlySet<string>;
}

const MAX_WAITING_STRAYS = 10_000;

function contextFor(source: SourceFile, report: Report, lostNames = new Set<string>()): FormContext {
  let routines: Set<string> | undefined;
  return {
    report,
    isRoutine(name) {
      routines ??= new Set(
        Array.from(source.text.matchAll(/\(def(?:sub|extern)\s+([^\s()]+)/gi), (found) =>
          foldCase(found[1]!),
        ),
      );
      return routines.has(name) || isLibraryName(name);
    },
    skipped(tokens) {
      tokens.forEach(({ type, text }, index) => {
        const name = tokens[index + 1];
        if (type === 'name' && text.startsWith('def') && name?.type === 'name') lostNames.add(name.text);
      });
    },
  };
}

export function parseFile(source: SourceFile, report: Report): ParsedFile {
  refuseWrongFile(source, report);
  const declarations: Declaration[] = [];
  const lostNames = new Set<string>();
  const context = contextFor(source, report, lostNames);
  let lastDefinition: Token | undefined;
  // What stands outside a routine waits, since a `)` too many may turn out to be the cause.
  let strays: (readonly Token[])[] = [];

  function parse(tokens: readonly Token[]): void {
    const declaration = parseForm(tokens, 'declaration', context) as Declaration | undefined;
    if (declaration) declarations.push(declaration);
  }

  function flushStrays(): void {
    let wordsLine = 0;
    for (const tokens of strays) {
      const first = tokens[0]!;
      if (first.type === 'open') parse(tokens);
      else if (first.source.lineAt(first.start) !== wordsLine) {
        wordsLine = first.source.lineAt(first.start);
        if (first.type !== 'invalid') reportBareWord(first, report);
      }
    }
    strays = [];
  }

  for (const form of readForms(source, 0, report)) {
    const { tokens } = form;
    if (form.unclosed.length > 0) {
      context.skipped(tokens);
      salvage(form, report).forEach(parse);
    } else if (tokens[0]!.type === 'close') {
      reportExtraClose(tokens[0]!, strays.length > 0 ? lastDefinition : undefined, report);
      if (lastDefinition) strays.splice(0).forEach(context.skipped);
    } else if (DECLARATION_SHAPES.has(tokens[1]?.text ?? '')) {
      flushStrays();
      parse(tokens);
      lastDefinition = tokens[0];
    } else if (strays.push(tokens) > MAX_WAITING_STRAYS) flushStrays();
  }
  flushStrays();
  return { declarations, lostNames };
}

function reportBareWord(word: Token, report: Report): void {
  const shape = STATEMENT_SHAPES.get(word.text);
  report.error(word, 'syntax', `${quote(word)} stands outside any form`, {
    suggestion: shape
      ? `the form is \`${shape}\``
      : 'a program is made of definitions in parentheses; a comment starts with `;`',
  });
}

/** The one definition that starts at `offset`, without reading the rest of the file. */
export function parseDeclarationAt(source: SourceFile, offset: number, report: Report): Declaration {
  const [form] = readForms(source, offset, report);
  const declaration = parseForm(form!.tokens, 'declaration', contextFor(source, report));
  report.throwIfErrors();
  return declaration as Declaration;
}

/** A text that is one expression. Its outermost parentheses may be left out. */
export function parseExpression(source: SourceFile, report: Report): Expression {
  const tokens: Token[] = [];
  for (const form of readForms(source, 0, report)) {
    if (form.unclosed.length > 0) salvage(form, report);
    else if (form.tokens[0]!.type === 'close') reportExtraClose(form.tokens[0]!, undefined, report);
    for (const token of form.tokens) tokens.push(token);
  }
  report.throwIfErrors();
  const whole = { source, start: 0, end: source.text.length };
  if (tokens.length === 0) report.fatal(whole, 'syntax', 'an expression is needed');
  tokens.unshift({ type: 'open', text: '(', ...whole, size: tokens.length + 2 });
  tokens.push({ type: 'close', text: ')', ...whole, start: whole.end });
  const expression = parseForm(tokens, 'expression', contextFor(source, report));
  report.throwIfErrors();
  return expression as Expression;
}
