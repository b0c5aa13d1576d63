import type { Hover, MarkupContent } from 'vscode-languageserver';
import { rewriters } from '../../run/rewriters.js';
import { spanText, type SourceFile } from '../../text/source.js';
import { describeEffects } from './changes.js';
import { describeInstruction } from './instructions.js';
import type { Markup } from './markup.js';
import { nameAt, parameterList } from './names.js';
import { rangeOf } from './positions.js';
import { tokensIn, type Name, type View } from './reading.js';

const startsLine = (source: SourceFile, offset: number): boolean =>
  source.text.slice(source.lineStart(source.lineAt(offset)), offset).trim() === '';

/** The comments on the lines straight above a definition. */
function commentsAbove(view: View, { extent: { source, start } }: Name): string[] {
  const tokens = tokensIn(view, source);
  const comments: string[] = [];
  if (!startsLine(source, start)) return comments;
  let next = start;
  for (let at = tokens.findLastIndex(({ end }) => end <= start); tokens[at]?.kind === 'comment'; at--) {
    const token = tokens[at]!;
    if (source.lineAt(next) - source.lineAt(token.end) > 1 || !startsLine(source, token.start)) break;
    comments.unshift(spanText({ ...token, source }));
    next = token.start;
  }
  return comments;
}

/** A routine's name and parameters, or else the line on which the name is defined. */
function headingOf(view: View, name: Name): string {
  const { source, start, end } = name.span;
  const parameters =
    name.kind === 'routine' && name.parameters?.length ? parameterList(view, name) : undefined;
  if (!parameters) return source.lineText(source.lineAt(start)).trim();
  const opening = source.text.slice(name.extent.start, end).replace(/\s+/g, ' ');
  return view.kind === 'r' ? `${opening} ${parameters} …)` : `${opening}${parameters}`;
}

export function describeName(view: View, name: Name, markup: Markup): MarkupContent {
  const isGlobal = name.kind !== 'parameter' && name.kind !== 'local';
  const lines = [...(isGlobal ? commentsAbove(view, name) : []), headingOf(view, name)];
  const isDoubtful = view.reading.errors.length > 0 && !name.span.source.isLibrary;
  const doubt = isDoubtful ? ' Statements with errors are not counted.' : '';
  return markup.content([
    ...(isGlobal ? [] : [`The ${name.kind} ${markup.inline(name.name)}, from:`]),
    markup.block(lines.join('\n'), view.kind),
    ...(name.routine ? [describeEffects(name.routine, markup.inline) + doubt] : []),
  ]);
}

export function hover(view: View, offset: number, markup: Markup): Hover | null {
  const { source, kind } = view;
  const named = nameAt(view, offset);
  const token = tokensIn(view).findLast(({ start, end }) => start <= offset && offset <= end);
  if (!token || token.kind === 'comment') return null;
  const range = rangeOf(named?.mention ?? { ...token, source });
  const description = named ? [describeName(view, named.name, markup).value] : [];
  if (kind === 'pal') {
    const instruction =
      token.kind === 'keyword' && describeInstruction(spanText({ ...token, source }), markup);
    return named || instruction ? { contents: markup.content(instruction || description), range } : null;
  }
  const statement = rewriters[kind].inverseAt(source, token.start);
  if (!statement) return named ? { contents: markup.content(description), range } : null;
  const { inverse } = statement;
  // Some editors show only a hover's first line.
  const shown = inverse.includes('\n')
    ? ['Inverse:', markup.block(inverse, kind)]
    : [`Inverse: ${markup.inline(inverse)}`];
  const contents = markup.content([...description, ...shown]);
  return { contents, range: named ? range : rangeOf({ ...statement, source }) };
}
