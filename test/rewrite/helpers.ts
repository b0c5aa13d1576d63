import { scan } from '../../grammar/r-lexer.js';
import { fileLoader } from '../../src/io/sources.js';
import { rRewriter } from '../../src/languages/r/rewrite/index.js';
import { SourceFile } from '../../src/text/source.js';

export const format = (text: string) => rRewriter.format(new SourceFile('test.r', text));

export const invert = (text: string, options = {}) =>
  rRewriter.invert(new SourceFile('test.r', text), { loader: fileLoader, ...options });

export const lines = (...texts: string[]) => `${texts.join('\n')}\n`;

export const tokensOf = (text: string) => [...scan(text)].filter(({ type }) => type !== 'space');

/** The spellings of the tokens that are not comments. */
export const codeOf = (text: string) =>
  tokensOf(text).flatMap(({ type, text }) => (type!.startsWith('comment') ? [] : [text]));

const COMMENTS = ['; a\n', '\n;; b (\n', ' #| c |# ', '\n\n#| d\n #| " |# |#\n', '\n\n', ' ; e  \n\n ; f\n'];

/** The same program with other white space, and with comments at `share` of the gaps between tokens. */
export function disturbed(text: string, seed: number, share: number) {
  let state = seed + 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const pick = (choices: string[]) => choices[Math.floor(random() * choices.length)];
  let commentDepth = 0;
  return tokensOf(text)
    .map(({ type, text: token }) => {
      if (type === 'commentOpen') commentDepth++;
      if (type === 'commentClose') commentDepth--;
      if (commentDepth > 0) return token;
      if (type === 'comment') return `${token}\n`;
      return token + (random() < share ? ` ${pick(COMMENTS)}` : pick([' ', '\t', '   ']));
    })
    .join('');
}
