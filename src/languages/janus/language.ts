/** Janus, as the rest of the program sees it. Its lexer and grammar are built when they are first used. */
import { RESERVED } from '../../../grammar/janus-lexer.js';
import type { TokenType } from '../../../grammar/janus-syntax.js';
import type { Language } from '../../model/language.js';
import type { TokenKind } from '../../text/token.js';
import { analyse, analyseExpression } from './analyse.js';
import { foldName, readTokens } from './parse/tokens.js';
import { elementName, explain } from './wording.js';

const KINDS: Readonly<Record<TokenType, TokenKind>> = {
  name: 'name',
  keyword: 'keyword',
  number: 'number',
  string: 'string',
  update: 'operator',
  binary: 'operator',
  symbol: 'operator',
  comment: 'comment',
  bad: 'invalid',
  invalid: 'invalid',
};

export const janus: Language = {
  name: 'janus',
  title: 'Janus',
  terms: { subroutine: 'procedure', inverseCall: 'uncall' },
  keywords: [...RESERVED, 'end'],
  analyse: (text, options) => analyse(janus, text, options),
  analyseExpression,
  tokens: (source) =>
    readTokens(source).map(({ type, text, start, end }) => ({
      kind: type === 'symbol' && '()[]{},;'.includes(text) ? 'punctuation' : KINDS[type],
      start,
      end,
    })),
  foldName,
  elementName,
  listSyntax: { open: '{', separator: ', ', close: '}' },
  hasMainVariables: true,
  explain,
};
