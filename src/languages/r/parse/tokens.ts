/** Turns the lexer's output into tokens with spans and values, and reports the bad ones. */
import { foldCase, scan } from '../../../../grammar/r-lexer.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import type { Report } from '../../../text/report.js';
import type { SourceFile, Span } from '../../../text/source.js';
import { explainBadWord, TYPOGRAPHIC_QUOTE, TYPOGRAPHIC_QUOTES } from './bad-word.js';
import { numberValue, stringValue } from './literals.js';

/** Such a string ends at the next one's opening quote, so the blame lies with the first that crosses a line. */
function refuseUnclosedString({ source, start }: Span, report: Report): never {
  const lineEnd = source.text.indexOf('\n', start);
  const span = { source, start, end: lineEnd < 0 ? source.text.length : lineEnd };
  const { message, suggestion } = TYPOGRAPHIC_QUOTE.test(source.text.slice(start, span.end))
    ? TYPOGRAPHIC_QUOTES
    : {
        message: 'this string is never closed',
        suggestion: 'end it with `"`; a quote inside it is written `\\"`',
      };
  report.fatal(span, 'syntax', message, { suggestion });
}

function badWord(text: string, span: Span, report: Report): Token {
  const { message, suggestion } = explainBadWord(text);
  report.error(span, 'syntax', message, { suggestion });
  return { type: 'invalid', text: '', ...span };
}

/** The tokens from `offset` on. An opening parenthesis spans only itself until its form is closed. */
export function* readTokens(source: SourceFile, offset: number, report: Report): Generator<Token> {
  const scanner = scan(source.text.slice(offset));
  let commentDepth = 0;
  let outerComment: Span | undefined;
  let firstLongString: Span | undefined;
  for (let found = scanner.next(); found; found = scanner.next()) {
    const { type, text } = found;
    const start = offset + found.offset;
    const end = start + text.length;
    switch (type) {
      case 'open':
        yield { type, text, source, start, end, size: 1 };
        break;
      case 'close':
      case 'name':
      case 'operator':
      case 'option':
        yield { type, text: foldCase(text), source, start, end };
        break;
      case 'number': {
        const value = numberValue(text, { source, start, end }, report);
        yield value === undefined
          ? badWord(text, { source, start, end }, report)
          : { type, text, source, start, end, value };
        break;
      }
      case 'string':
        if (found.lineBreaks > 0) firstLongString ??= { source, start, end };
        yield { type, text, source, start, end, value: stringValue(text, { source, start, end }, report) };
        break;
      case 'invalid':
        yield badWord(text, { source, start, end }, report);
        break;
      case 'unclosedString':
        return refuseUnclosedString(firstLongString ?? { source, start, end }, report);
      case 'commentOpen':
        if (commentDepth++ === 0) outerComment = { source, start, end };
        break;
      case 'commentClose':
        commentDepth--;
    }
  }
  if (commentDepth > 0) {
    report.fatal(outerComment!, 'syntax', 'this comment is never closed', {
      suggestion: 'end it with `|#`; comments nest, so each `#|` inside it needs its own',
    });
  }
}
