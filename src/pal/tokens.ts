import type { SourceFile } from '../text/source.js';
import type { Token, TokenKind } from '../text/token.js';
import { TOKEN } from './parse.js';

function kindOf(word: string, followsMnemonic: boolean): TokenKind {
  if (word.startsWith(';')) return 'comment';
  if (!followsMnemonic) return word.endsWith(':') ? 'label' : 'keyword';
  if (/^[$r]\d+$/i.test(word)) return 'name';
  return /^[+-]?\d/.test(word) ? 'number' : 'label';
}

/** The words of some assembly, as the parser splits them. A register is a `name`. */
export function palTokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let followsMnemonic = false;
  for (const { 0: word, index: start } of text.matchAll(TOKEN)) {
    if (word === '\n') {
      followsMnemonic = false;
      continue;
    }
    const kind = kindOf(word, followsMnemonic);
    followsMnemonic ||= kind === 'keyword';
    tokens.push({ kind, start, end: start + word.length });
  }
  return tokens;
}

export const palTokens = (source: SourceFile): Token[] => palTokensOf(source.text);
