/** The tokens of a text, and the limits on them. */
import { scan } from '../../../../grammar/janus-lexer.js';
import type { Token, TokenType } from '../../../../grammar/janus-syntax.js';
import { MAX_NESTING, MAX_SOURCE_SIZE, MAX_TOKENS } from '../../../model/limits.js';
import { counted } from '../../../text/counted.js';
import type { Report } from '../../../text/report.js';
import type { SourceFile, Span } from '../../../text/source.js';

const OPERAND_ENDS = new Set([')', ']', '}', 'true', 'false', 'nil']);

const BEFORE_STATEMENT = new Set(['then', 'else', 'do', 'loop', 'skip', 'end', ';']);

export const endsOperand = ({ type, text }: Pick<Token, 'type' | 'text'>): boolean =>
  type === 'name' || type === 'number' || OPERAND_ENDS.has(text);

/** Whether a name after this token can only start a statement. */
export const endsClause = (token: Token): boolean => endsOperand(token) || BEFORE_STATEMENT.has(token.text);

export const changesPlace = (token?: Token): boolean => token?.type === 'update' || token?.text === '<=>';

/** Every token, comments among them. An `end` that closes an `iterate` is a keyword, and any other a name. */
export function readTokens(source: SourceFile, limit = Infinity): Token[] {
  const tokens: Token[] = [];
  let previous: Token | undefined;
  let possibleEnd: { type: TokenType } | undefined;
  let count = 0;
  const lexer = scan(source.text);
  for (let found = lexer.next(); found && count <= limit; found = lexer.next()) {
    if (found.type === 'space') continue;
    const { text, offset } = found;
    const token = { type: found.type as TokenType, text, source, start: offset, end: offset + text.length };
    tokens.push(token);
    if (token.type === 'comment') continue;
    if (possibleEnd && (changesPlace(token) || text === '[')) possibleEnd.type = 'name';
    possibleEnd = text === 'end' && previous && endsClause(previous) ? token : undefined;
    if (possibleEnd) possibleEnd.type = 'keyword';
    previous = token;
    count++;
  }
  return tokens;
}

export function refuseNesting(span: Span, report: Report): never {
  return report.fatal(span, 'limit', `this is nested more than ${counted(MAX_NESTING, 'level')} deep`, {
    suggestion: 'move a part into a procedure or a local variable',
  });
}

/** A `?`, a further index or a further variable of a `local` nests too, and the parser takes time for each that is open. */
function checkNesting(tokens: readonly Token[], report: Report): void {
  const outer: number[] = [];
  let depth = 0;
  let declarations = 0;
  tokens.forEach((token, index) => {
    const { text } = token;
    if (text === '(' || text === '[' || text === '{') outer.push(depth++);
    else if (text === ')' || text === '}') depth = outer.pop() ?? 0;
    else if (text === ']') depth = (outer.pop() ?? 0) + Number(tokens[index + 1]?.text === '[');
    else if (text === '?') depth++;
    else if (text === 'procedure') depth = outer.length = 0;
    else if (
      text === ',' ||
      (index > 0 && endsClause(tokens[index - 1]!) && /^(name|keyword)$/.test(token.type))
    )
      depth = (outer.at(-1) ?? -1) + 1;
    if (text === 'local' || text === 'delocal') declarations = 1;
    else if (text === 'procedure') declarations = -Infinity;
    else if (text === ',' && /^(int|stack)$/.test(tokens[index + 1]?.text ?? '')) declarations++;
    if (Math.max(depth, declarations) > MAX_NESTING) refuseNesting(token, report);
  });
}

/** An accented letter is the same whether it is one character or two. */
export const foldName = (name: string): string => (/[^ -~]/.test(name) ? name.normalize() : name);

function withNameFolded(token: Token): Token {
  const text = token.type === 'name' ? foldName(token.text) : token.text;
  return text === token.text ? token : { ...token, text };
}

/** The tokens that the grammar sees. A text past a limit is a fatal error. */
export function readCode(source: SourceFile, report: Report): Token[] {
  if (source.text.length > MAX_SOURCE_SIZE) {
    const message = `the program has more than ${counted(MAX_SOURCE_SIZE, 'character')}`;
    report.fatal({ source, start: 0, end: 0 }, 'limit', message);
  }
  const tokens = readTokens(source, MAX_TOKENS)
    .filter(({ type }) => type !== 'comment')
    .map(withNameFolded);
  const extra = tokens[MAX_TOKENS];
  if (extra) report.fatal(extra, 'limit', `the program has more than ${counted(MAX_TOKENS, 'token')}`);
  checkNesting(tokens, report);
  return tokens;
}

export const startsLine = (token: Token, previous: Token): boolean =>
  token.source.text.slice(previous.end, token.start).includes('\n');
