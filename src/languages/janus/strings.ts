/** The text of string literals, and the parts of a `printf` format. */
import type { Token } from '../../../grammar/janus-syntax.js';
import type { Span } from '../../text/source.js';

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  '"': '"',
  "'": "'",
  '/': '/',
  '\\': '\\',
};

export type Piece =
  | { readonly kind: 'text'; readonly text: string }
  /** `bad` is an escape with no meaning, or a character that output cannot carry. */
  | { readonly kind: 'bad' | 'conversion'; readonly span: Span; readonly text: string };

function unescaped(escape: string): string | undefined {
  const character =
    escape.length > 2 ? String.fromCharCode(parseInt(escape.slice(2), 16)) : ESCAPES[escape[1]!];
  return character === '\0' ? undefined : character;
}

/** In a format, a `%` and the character after it are a conversion, but `%%` and a last `%` stand for `%`. */
export function piecesOf(literal: Token, isFormat: boolean): Piece[] {
  const pieces: Piece[] = [];
  const inner = literal.text.slice(1, -1);
  const pattern = isFormat
    ? /\\u[\da-fA-F]{4}|\\.|\0|%[^]|%|[^\\%\0]+/gu
    : /\\u[\da-fA-F]{4}|\\.|\0|[^\\\0]+/gu;
  let plain = '';
  for (const { 0: text, index } of inner.matchAll(pattern)) {
    const isConversion = isFormat && text[0] === '%' && text !== '%' && text !== '%%';
    const meaning =
      text[0] === '\\' ? unescaped(text) : text === '\0' ? undefined : isFormat && text === '%%' ? '%' : text;
    if (meaning !== undefined && !isConversion) {
      plain += meaning;
      continue;
    }
    const start = literal.start + 1 + index;
    const span = { source: literal.source, start, end: start + text.length };
    pieces.push({ kind: 'text', text: plain }, { kind: isConversion ? 'conversion' : 'bad', span, text });
    plain = '';
  }
  return [...pieces, { kind: 'text', text: plain }];
}

/** For a literal with no bad pieces. */
export const textOf = (literal: Token): string => piecesOf(literal, false)[0]!.text;
