/** The lexer's tokens, classed for highlighting. No word is reserved, so a keyword is told by where it stands. */
import { scan, type LexemeType } from '../../../grammar/r-lexer.js';
import type { SourceFile } from '../../text/source.js';
import type { Token, TokenKind } from '../../text/token.js';
import { operatorType } from './parse/operators.js';
import { CONNECTIVES, STATEMENT_SHAPES } from './parse/shapes.js';

const KINDS: Readonly<Record<Exclude<LexemeType, 'space'>, TokenKind>> = {
  comment: 'comment',
  commentOpen: 'comment',
  commentClose: 'comment',
  open: 'punctuation',
  close: 'punctuation',
  string: 'string',
  unclosedString: 'string',
  number: 'number',
  operator: 'operator',
  name: 'name',
  option: 'keyword',
  invalid: 'invalid',
};

interface MutableToken {
  kind: TokenKind;
  readonly start: number;
  end: number;
}

interface OpenForm {
  elements: number;
  /** Set while the first element passes for a keyword. */
  head?: { readonly token: MutableToken; readonly word: string };
  /** The last element, if it is one of the head's connectives. */
  connective?: string;
}

/** `then` in `(if then …)` and `to` in `(for i = to to to …)` stand where a value must. */
function joins({ head, elements, connective }: OpenForm, word: string): boolean {
  const connectives = head && CONNECTIVES.get(head.word);
  if (!connectives?.words.includes(word) || elements < connectives.from) return false;
  return connective === undefined || ['then', 'else', 'do', 'loop'].includes(connective);
}

function addElement(form: OpenForm, token: MutableToken, word: string): void {
  const isName = token.kind === 'name';
  if (form.elements === 0 && isName && (STATEMENT_SHAPES.has(word) || word === 'length')) {
    token.kind = 'keyword';
    form.head = { token, word };
  } else if (form.elements === 1 && form.head && token.kind === 'operator') {
    form.head.token.kind = 'name';
    form.head = undefined;
  }
  form.connective = isName && joins(form, word) ? word : undefined;
  if (form.connective) token.kind = 'keyword';
  form.elements++;
}

export function highlightTokens(source: SourceFile): Token[] {
  const tokens: MutableToken[] = [];
  const forms: OpenForm[] = [];
  let commentDepth = 0;
  for (const lexeme of scan(source.text)) {
    const { text, offset } = lexeme;
    const type = lexeme.type as LexemeType;
    if (type === 'space') continue;
    const kind = type === 'operator' && !operatorType(text.toLowerCase()) ? 'invalid' : KINDS[type];
    const token = { kind, start: offset, end: offset + text.length };
    if (commentDepth > 0) tokens.at(-1)!.end = token.end;
    else tokens.push(token);
    if (type === 'commentOpen') commentDepth++;
    else if (type === 'commentClose') commentDepth--;
    else if (type === 'close') forms.pop();
    else if (type !== 'comment') {
      if (forms.length > 0) addElement(forms.at(-1)!, token, text.toLowerCase());
      if (type === 'open') forms.push({ elements: 0 });
    }
  }
  return tokens;
}
