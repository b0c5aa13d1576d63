/** Semantic tokens, which give highlighting to an editor that has no grammar for these languages. */
import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import type { TokenKind } from '../../text/token.js';
import { mentionsOf } from './names.js';
import { tokensIn, type NameKind, type View } from './reading.js';

const TYPES = [
  'keyword',
  'variable',
  'parameter',
  'function',
  'number',
  'string',
  'operator',
  'comment',
] as const;

type Type = (typeof TYPES)[number];

export const LEGEND: SemanticTokensLegend = { tokenTypes: [...TYPES], tokenModifiers: [] };

const TOKEN_TYPES: Record<TokenKind, Type | undefined> = {
  keyword: 'keyword',
  name: 'variable',
  label: 'function',
  number: 'number',
  string: 'string',
  operator: 'operator',
  comment: 'comment',
  punctuation: undefined,
  invalid: undefined,
};

const NAME_TYPES: Record<NameKind, Type> = {
  routine: 'function',
  function: 'function',
  test: 'function',
  label: 'function',
  parameter: 'parameter',
  data: 'variable',
  constant: 'variable',
  local: 'variable',
};

export function semanticTokens(view: View): SemanticTokens {
  const { source } = view;
  const named = new Map<number, Type>();
  for (const name of view.reading.names()) {
    for (const span of mentionsOf(name))
      if (span.source === source) named.set(span.start, NAME_TYPES[name.kind]);
  }
  const builder = new SemanticTokensBuilder();
  for (const { kind, start, end } of tokensIn(view)) {
    const type = named.get(start) ?? TOKEN_TYPES[kind];
    if (!type) continue;
    const { line, column } = source.position(start);
    // Not every editor takes a token of several lines.
    source.text
      .slice(start, end)
      .split('\n')
      .forEach(({ length }, below) => {
        if (length > 0)
          builder.push(line - 1 + below, below === 0 ? column - 1 : 0, length, TYPES.indexOf(type), 0);
      });
  }
  return builder.build();
}
