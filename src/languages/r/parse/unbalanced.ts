/** Messages for parentheses that do not match. */
import type { Token } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import { spanLine, spanText } from '../../../text/source.js';
import { sizeOf, type TopLevelForm } from './forms.js';
import { fragmentOf, isOutdented, type Fragment } from './fragment.js';
import { DECLARATION_SHAPES } from './shapes.js';

function startsDefinition(tokens: readonly Token[], index: number): boolean {
  const { type, source, start } = tokens[index]!;
  const isAtMargin = start === 0 || source.text[start - 1] === '\n';
  return type === 'open' && isAtMargin && DECLARATION_SHAPES.has(tokens[index + 1]?.text ?? '');
}

/** A missing `)` is taken from the enclosing form, so the form that lacks it shows only in the indentation. */
function guessFromIndentation(tokens: readonly Token[]): string | undefined {
  const open: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'close') open.pop();
    if (token.type !== 'open') continue;
    const parent = open.length > 1 ? open.at(-1) : undefined;
    if (parent && isOutdented(token, tokens[index - 1]!, parent)) {
      return `by the indentation, the form that opens on line ${spanLine(parent)} should end before line ${spanLine(token)}`;
    }
    open.push(token);
  }
  return undefined;
}

function reportUnclosed(tokens: readonly Token[], innermost: number, report: Report): void {
  const [open, head] = [tokens[innermost]!, tokens[innermost + 1]];
  const name = head?.type === 'name' ? `(${spanText(head)}` : '(';
  report.error(
    { source: open.source, start: open.start, end: open.end },
    'syntax',
    `this ${quote(name)} is never closed`,
    {
      suggestion: guessFromIndentation(tokens) ?? 'add the missing `)`',
    },
  );
}

/**
 * An unclosed form swallows the rest of the file. This cuts it where definitions start at the left margin,
 * reports the pieces that are unclosed, and sorts out those that are whole.
 */
export function salvage({ tokens, unclosed }: TopLevelForm, report: Report) {
  const whole: (readonly Token[])[] = [];
  const fragments: Fragment[] = [];
  const isUnclosed = new Set(unclosed);
  for (let start = 0; start < tokens.length;) {
    let end = start + sizeOf(tokens[start]!);
    if (isUnclosed.has(start)) {
      while (end < tokens.length && !startsDefinition(tokens, end)) end += sizeOf(tokens[end]!);
      const piece = tokens.slice(start, end);
      reportUnclosed(piece, unclosed.findLast((index) => index < end)! - start, report);
      fragments.push({
        tokens: piece,
        end: tokens[end] ? tokens[end]!.start - 1 : piece[0]!.source.text.length,
      });
    } else if (startsDefinition(tokens, start)) whole.push(tokens.slice(start, end));
    else fragments.push(fragmentOf(tokens.slice(start, end)));
    start = end;
  }
  return { whole, fragments };
}

/** `closedEarly` is the definition that statements follow outside any routine, if there are such. */
export function reportExtraClose(token: Token, closedEarly: Token | undefined, report: Report): void {
  const line = closedEarly?.source.lineAt(closedEarly.end - 1);
  report.error(token, 'syntax', 'this `)` closes nothing', {
    suggestion: line
      ? `the definition above ends early, on line ${line}: look there for a \`)\` too many`
      : 'delete it',
    replacement: line ? undefined : '',
  });
}
