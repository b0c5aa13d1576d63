/** Colours one line at a time, and forgives anything: the text may be in the middle of an edit. */
import type { SourceFile } from '../../text/source.js';
import { type Line, type Segment, styled } from './line.js';
import type { Style } from './theme.js';

/** No terminal is wider, so the rest of a line is never looked at. */
const LONGEST_LINE = 1000;

/** No word is reserved, so these count only at the head of a form. */
const HEADS = new Set(
  `defmain defsub defword defarray defstring defconst defspace defembed defextern deftest include length
   undo with scope with-regvars let register if for from call rcall assert read
   print println printword printf rawprint`.split(/\s+/),
);
const CONNECTIVES = new Set(['then', 'else', 'fi', 'to', 'until', 'do', 'loop']);

const R_TOKEN = /;.*|"(?:\\.|[^"\\])*"?|#\\.[^\s()]*|[()]|\s+|[^\s()";]+/gu;

function styleOfR(token: string, previous: string | undefined): Style | undefined {
  if (token.startsWith(';')) return 'comment';
  if (token.startsWith('"')) return 'string';
  if (token === '(' || token === ')') return 'faint';
  if (/^([+-]?\d|#)/.test(token)) return 'number';
  if (/^([^\p{L}\s_]+|_|asr)$/iu.test(token)) return 'operator';
  return (previous === '(' ? HEADS : CONNECTIVES).has(token.toLowerCase()) ? 'keyword' : undefined;
}

function highlightCode(text: string): Segment[] {
  const tokens = text.match(R_TOKEN) ?? [];
  return tokens.map((token, index) => styled(token, styleOfR(token, tokens[index - 1])));
}

type Range = readonly [start: number, end: number];

const blockComments = new WeakMap<SourceFile, readonly Range[]>();

function findBlockComments(text: string): Range[] {
  const ranges: Range[] = [];
  const outside = /#\||;.*|#\\.|"(?:\\.|[^"\\\n])*/g;
  const inside = /#\||\|#/g;
  for (let match; (match = outside.exec(text));) {
    if (match[0].startsWith('"')) outside.lastIndex++;
    if (match[0] !== '#|') continue;
    inside.lastIndex = outside.lastIndex;
    let depth = 1;
    for (let mark; depth > 0 && (mark = inside.exec(text));) depth += mark[0] === '#|' ? 1 : -1;
    outside.lastIndex = depth > 0 ? text.length : inside.lastIndex;
    ranges.push([match.index, outside.lastIndex]);
  }
  return ranges;
}

export function highlightR(source: SourceFile, line: number): Line {
  let comments = blockComments.get(source);
  if (!comments) {
    comments = source.text.includes('#|') ? findBlockComments(source.text) : [];
    blockComments.set(source, comments);
  }
  const start = source.lineStart(line);
  const text = source.lineText(line).slice(0, LONGEST_LINE);
  const segments: Segment[] = [];
  let done = 0;
  for (const [from, to] of comments.filter(([from, to]) => to > start && from < start + text.length)) {
    const opens = Math.max(0, from - start);
    segments.push(
      ...highlightCode(text.slice(done, opens)),
      styled(text.slice(opens, to - start), 'comment'),
    );
    done = to - start;
  }
  return [...segments, ...highlightCode(text.slice(done))];
}

export function highlightPal(text: string): Line {
  let hasMnemonic = false;
  const styleOf = (token: string): Style | undefined => {
    if (token.startsWith(';')) return 'comment';
    if (token.endsWith(':')) return 'label';
    if (/^[\s,]|^\$|^R\d+$/i.test(token)) return undefined;
    if (hasMnemonic) return /^[+-]?\d/.test(token) ? 'number' : 'label';
    hasMnemonic = true;
    return 'keyword';
  };
  const tokens = text.slice(0, LONGEST_LINE).match(/;.*|[\s,]+|[^\s,;:]+:?|:/g) ?? [];
  return tokens.map((token) => styled(token, styleOf(token)));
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
