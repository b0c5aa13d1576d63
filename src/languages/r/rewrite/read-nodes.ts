import { scan } from '../../../../grammar/r-lexer.js';
import { MAX_NESTING } from '../../../model/limits.js';
import { newForm, type Comment, type Form, type Node, type Surroundings } from './nodes.js';

interface Lexeme {
  readonly type: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly lineBreaksBefore: number;
}

/** The lexer's tokens without white space, and with each nest of `#| … |#` as one comment. */
function* lexemesOf(text: string): Generator<Lexeme> {
  let lineBreaksBefore = 0;
  let commentDepth = 0;
  let start = 0;
  for (const { type, offset, lineBreaks, text: spelling } of scan(text)) {
    if (commentDepth === 0) start = offset;
    if (type === 'commentOpen') commentDepth++;
    if (type === 'commentClose') commentDepth--;
    if (type === 'space') lineBreaksBefore = lineBreaks;
    else if (commentDepth === 0) {
      const end = offset + spelling.length;
      yield { type: type === 'commentClose' ? 'comment' : type, start, end, lineBreaksBefore };
      lineBreaksBefore = 0;
    }
  }
}

/**
 * The whole text as one form, whose items are its definitions. It forgives anything, but stops where
 * the nesting passes the limit.
 */
export function readNodes(text: string): Form {
  const open: { readonly surroundings: Surroundings; readonly items: Node[] }[] = [];
  let items: Node[] = [];
  let above: Comment[] = [];
  let after: Comment[] | undefined;

  function close(end: number, isClosed: boolean): void {
    const { surroundings, items: outer } = open.pop()!;
    outer.push({ ...surroundings, kind: 'form', end, items, below: above, isClosed, after: (after = []) });
    [items, above] = [outer, []];
  }

  for (const { type, start, end, lineBreaksBefore } of lexemesOf(text)) {
    const [startsLine, followsBlankLine] = [lineBreaksBefore > 0, lineBreaksBefore > 1];
    if (startsLine) after = undefined;
    if (type === 'comment') (after ?? above).push({ text: text.slice(start, end), followsBlankLine });
    else if (type === 'close') {
      if (open.length > 0) close(end, true);
    } else {
      after = type === 'open' ? undefined : [];
      const surroundings = { start, end, above, after: after ?? [], startsLine, followsBlankLine };
      above = [];
      if (type !== 'open') {
        const isOperator = type === 'operator';
        items.push({ ...surroundings, kind: 'word', text: text.slice(start, end), isOperator });
      } else if (open.length < MAX_NESTING) {
        open.push({ surroundings, items });
        items = [];
      } else break;
    }
  }
  while (open.length > 0) close(text.length, false);
  return { ...newForm(), end: text.length, items, below: above };
}
