/** Colours one line at a time, by the tokens of the file's own lexer. */
import { tokensIn } from '../../debug/program/tokens.js';
import { palTokensOf } from '../../pal/tokens.js';
import type { SourceFile } from '../../text/source.js';
import type { Token, TokenKind } from '../../text/token.js';
import { type Line, type Segment, styled } from './line.js';
import type { Style } from './theme.js';

/** No terminal is wider, so the rest of a line is never looked at. */
export const LONGEST_LINE = 1000;

const styles: Record<TokenKind, Style | undefined> = {
  keyword: 'keyword',
  name: undefined,
  label: 'label',
  number: 'number',
  string: 'string',
  operator: 'operator',
  punctuation: 'faint',
  comment: 'comment',
  invalid: 'underlined',
};

/** `offset` is where the text begins, as the tokens count. */
function coloured(text: string, tokens: readonly Token[], offset: number): Line {
  const segments: Segment[] = [];
  let done = 0;
  for (const { kind, start, end } of tokens) {
    const from = Math.max(done, start - offset);
    segments.push(
      styled(text.slice(done, from)),
      styled(text.slice(from, (done = end - offset)), styles[kind]),
    );
  }
  return [...segments, styled(text.slice(done))].filter((segment) => segment.text !== '');
}

export function highlight(source: SourceFile, line: number): Line {
  const [start, text] = [source.lineStart(line), source.lineText(line).slice(0, LONGEST_LINE)];
  return coloured(text, tokensIn(source, start, start + text.length), start);
}

export function highlightPal(line: string): Line {
  const text = line.slice(0, LONGEST_LINE);
  return coloured(text, palTokensOf(text), 0);
}

const TAB_STOP = 8;

/** Tabs go last, after marks have been placed by offset. */
export function expandTabs(line: Line): Line {
  let column = 0;
  return line.map(({ text, style }) => {
    const expanded = text.replace(/[^\t]+|\t/g, (part) => {
      const shown = part === '\t' ? ' '.repeat(TAB_STOP - (column % TAB_STOP)) : part;
      column += shown.length;
      return shown;
    });
    return styled(expanded, style);
  });
}
