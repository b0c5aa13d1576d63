/** Turns the lexer's output into tokens with spans and values, and reports the bad ones. */
import { foldCase, scan, type LexemeType } from '../../../../grammar/r-lexer.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import type { Report } from '../../../text/report.js';
import { spanText, type SourceFile, type Span } from '../../../text/source.js';
import { SILENT } from '../error-log.js';
import { explainBadWord, TYPOGRAPHIC_QUOTE, TYPOGRAPHIC_QUOTES } from './bad-word.js';
import { numberValue, stringValue } from './literals.js';
import { operatorType } from './operators.js';

function reportUnclosedString(span: Span, report: Report): void {
  const { message, suggestion } = TYPOGRAPHIC_QUOTE.test(spanText(span))
    ? TYPOGRAPHIC_QUOTES
    : {
        message: 'this string is never closed',
        suggestion: 'end it with `"`; a quote inside it is written `\\"`',
      };
  report.error(span, 'syntax', message, { suggestion });
}

function badWord(span: Span, report: Report): Token {
  const { message, ...advice } = explainBadWord(span);
  report.error(span, 'syntax', message, advice);
  return { type: 'invalid', text: '', ...span };
}

function endsInsideString(text: string): boolean {
  for (const { type } of scan(text)) if (type === 'unclosedString') return true;
  return false;
}

/** The tokens from `offset` on. An opening parenthesis spans only itself until its form is closed. */
export function* readTokens(source: SourceFile, offset: number, report: Report): Generator<Token> {
  let scanner = scan(source.text.slice(offset));
  let commentDepth = 0;
  let outerComment: Span | undefined;
  let hasMetLongString = false;
  for (let found = scanner.next(); found; found = scanner.next()) {
    const { text } = found;
    const type = found.type as LexemeType;
    const start = offset + found.offset;
    const end = start + text.length;
    switch (type) {
      case 'space':
      case 'comment':
        break;
      case 'open':
        yield { type, text, source, start, end, size: 1 };
        break;
      case 'close':
        yield { type, text, source, start, end };
        break;
      case 'name':
      case 'option':
        yield { type, text: foldCase(text), source, start, end };
        break;
      case 'operator': {
        const folded = text.toLowerCase();
        const known = operatorType(folded);
        yield known
          ? { type: known, text: folded, source, start, end }
          : badWord({ source, start, end }, report);
        break;
      }
      case 'number': {
        const value = numberValue(text, { source, start, end }, report);
        yield value === undefined
          ? badWord({ source, start, end }, report)
          : { type, text, source, start, end, value };
        break;
      }
      case 'string':
      case 'unclosedString': {
        // An unclosed string ends at the next one's opening quote, so the blame lies with the first to cross a line.
        const isFirstLong: boolean = found.lineBreaks > 0 && !hasMetLongString;
        hasMetLongString ||= isFirstLong;
        if (type === 'string' && !(isFirstLong && endsInsideString(source.text.slice(end)))) {
          yield { type, text, source, start, end, value: stringValue(text, { source, start, end }, report) };
          break;
        }
        const line = { source, start, end: found.lineBreaks > 0 ? start + text.indexOf('\n') : end };
        reportUnclosedString(line, report);
        yield { type: 'invalid', text: '', ...line, isUnclosed: true };
        [offset, scanner, report] = [line.end, scan(source.text.slice(line.end)), SILENT];
        break;
      }
      case 'invalid':
        yield badWord({ source, start, end }, report);
        break;
      case 'commentOpen':
        if (commentDepth++ === 0) outerComment = { source, start, end };
        break;
      case 'commentClose':
        commentDepth--;
        break;
    }
  }
  if (commentDepth === 0) return;
  report.error(outerComment!, 'syntax', 'this comment is never closed', {
    suggestion: 'end it with `|#`; comments nest, so each `#|` inside it needs its own',
  });
  yield { type: 'invalid', text: '', ...outerComment!, isUnclosed: true };
}
