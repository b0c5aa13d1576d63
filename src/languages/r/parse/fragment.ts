/** Text that the grammar refused, as nested lists, so that an editor can still find the names in it. */
import type { Token } from '../../../../grammar/r-syntax.js';
import { spanLine, type Span } from '../../../text/source.js';

export interface Fragment {
  readonly tokens: readonly Token[];
  /** The offset at which the forms that are never closed end. */
  readonly end: number;
}

export interface LooseForm extends Span {
  readonly type: 'form';
  readonly items: readonly LooseItem[];
}

export type LooseItem = LooseForm | Token;

export const fragmentOf = (tokens: readonly Token[]): Fragment => ({ tokens, end: tokens.at(-1)!.end });

const columnOf = (span: Span): number => span.source.position(span.start).column;

/** Whether `token` starts a line too far left to be a part of the form that opens at `open`. */
export const isOutdented = (token: Token, previous: Token, open: Span): boolean =>
  spanLine(token) > spanLine(previous) && columnOf(token) <= columnOf(open);

/** Each missing `)` is taken to be where the indentation says, or else at the end. */
export function looseItems({ tokens, end }: Fragment): LooseItem[] {
  const top: LooseItem[] = [];
  const open: (LooseForm & { end: number; items: LooseItem[] })[] = [];
  let missing = tokens.reduce((sum, { type }) => sum + Number(type === 'open') - Number(type === 'close'), 0);
  tokens.forEach((token, index) => {
    if (token.type === 'close') {
      if (open.length > 0) open.pop()!.end = token.end;
      return;
    }
    for (
      ;
      missing > 0 && open.length > 1 && isOutdented(token, tokens[index - 1]!, open.at(-1)!);
      missing--
    ) {
      open.pop()!.end = token.source.lineStart(spanLine(token)) - 1;
    }
    const items = open.at(-1)?.items ?? top;
    if (token.type === 'open')
      open.push({ type: 'form', source: token.source, start: token.start, end, items: [] });
    items.push(token.type === 'open' ? open.at(-1)! : token);
  });
  return top;
}
