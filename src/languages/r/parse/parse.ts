/** From text to the syntax tree. */
import { formHeads } from '../../../../grammar/r-heads.js';
import type { Declaration, Expression, Token } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { SILENT } from '../error-log.js';
import { isLibraryName } from '../library/index.js';
import { parseWithLookahead } from './earley.js';
import { parseForm, type FormContext } from './form.js';
import { readForms } from './forms.js';
import { fragmentOf, type Fragment } from './fragment.js';
import { DECLARATION_SHAPES, STATEMENT_SHAPES } from './shapes.js';
import { reportExtraClose, salvage } from './unbalanced.js';
import { refuseWrongFile } from './wrong-file.js';

export interface ParsedFile {
  readonly declarations: readonly Declaration[];
  /** What stands at the top level and could not be parsed. */
  readonly fragments: readonly Fragment[];
  /** Names that refused forms seem to define. Uses of them are not errors of their own. */
  readonly lostNames: ReadonlySet<string>;
  /** False if a string or comment never ends, so that any name may have been lost in it. */
  readonly isWhole: boolean;
}

const MAX_WAITING_STRAYS = 10_000;

function callablesIn(source: SourceFile): Map<string, 'routine' | 'function'> {
  const callables = new Map<string, 'routine' | 'function'>();
  for (const { keyword, name } of formHeads(source.text)) {
    if (keyword === 'defsub' || keyword === 'defextern') callables.set(name, 'routine');
    else if (keyword === 'deffun') callables.set(name, 'function');
  }
  return callables;
}

function contextFor(source: SourceFile, report: Report, lostNames = new Set<string>()): FormContext {
  let callables: ReturnType<typeof callablesIn> | undefined;
  return {
    report,
    callable: (name) =>
      (callables ??= callablesIn(source)).get(name) ?? (isLibraryName(name) ? 'routine' : undefined),
    skipped(tokens) {
      tokens.forEach(({ type, text }, index) => {
        const name = tokens[index + 1];
        if (type === 'name' && text.startsWith('def') && name?.type === 'name') lostNames.add(name.text);
      });
    },
  };
}

const isUnclosed = (token: Token): boolean => token.type === 'invalid' && token.isUnclosed === true;

export function parseFile(source: SourceFile, report: Report): ParsedFile {
  refuseWrongFile(source, report);
  const declarations: Declaration[] = [];
  const fragments: Fragment[] = [];
  const lostNames = new Set<string>();
  const context = contextFor(source, report, lostNames);
  let isWhole = true;
  let lastDefinition: Token | undefined;
  // What stands outside a routine waits, since a `)` too many may turn out to be the cause.
  let strays: (readonly Token[])[] = [];

  function keep(fragment: Fragment): void {
    context.skipped(fragment.tokens);
    fragments.push(fragment);
  }

  function parse(tokens: readonly Token[]): void {
    const declaration = isWhole
      ? parseForm(tokens, 'declaration', context)
      : parseWithLookahead(tokens, 'declaration')[0];
    if (declaration) declarations.push(declaration as Declaration);
    else keep(fragmentOf(tokens));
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
    if (isWhole && report.hasErrors && tokens.some(isUnclosed)) [isWhole, report] = [false, SILENT];
    if (form.unclosed.length > 0) {
      const pieces = salvage(form, report);
      pieces.whole.forEach(parse);
      pieces.fragments.forEach(keep);
    } else if (tokens[0]!.type === 'close') {
      reportExtraClose(tokens[0]!, strays.length > 0 ? lastDefinition : undefined, report);
      if (lastDefinition) strays.splice(0).map(fragmentOf).forEach(keep);
    } else if (DECLARATION_SHAPES.has(tokens[1]?.text ?? '')) {
      flushStrays();
      parse(tokens);
      lastDefinition = tokens[0];
    } else if (strays.push(tokens) > MAX_WAITING_STRAYS) flushStrays();
  }
  flushStrays();
  return { declarations, fragments, lostNames, isWhole };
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
    if (form.unclosed.length > 0) salvage(form, form.tokens.some(isUnclosed) ? SILENT : report);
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
