import type { Language } from '../../model/language.js';
import { palTokens } from '../../pal/tokens.js';
import { isPal, languageOf } from '../../run/languages.js';
import type { SourceFile } from '../../text/source.js';
import type { Token } from '../../text/token.js';

const known = new WeakMap<SourceFile, readonly Token[]>();

/** The tokens that overlap a range of a file, by its own lexer. */
export function tokensIn(
  source: SourceFile,
  start: number,
  end: number,
  language?: Language,
): readonly Token[] {
  const { name, text } = source;
  if (!known.has(source))
    known.set(
      source,
      isPal(name, text) ? palTokens(source) : (language ?? languageOf(name, text)).tokens(source),
    );
  const tokens = known.get(source)!;
  let [first, high] = [0, tokens.length];
  while (first < high) {
    const middle = (first + high) >> 1;
    if (tokens[middle]!.end <= start) first = middle + 1;
    else high = middle;
  }
  let last = first;
  while (last < tokens.length && tokens[last]!.start < end) last++;
  return tokens.slice(first, last);
}
