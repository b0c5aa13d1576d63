/** No script in the statistics language starts with `;`, or with `(` and two words. */
const REVERSIBLE_START = /^(?:;|\(\s*(?:def[a-z]+\s+[\p{L}_]|include\s*"))/iu;

/** Such a script may well start with `#|`, but then has no `|#` before a definition. */
export function looksReversible(text: string): boolean {
  let start = 0;
  let commentDepth = 0;
  for (const { 0: mark, index } of text.matchAll(/#\||\|#|\S/g)) {
    if (mark === '#|') commentDepth++;
    else if (commentDepth === 0) {
      start = index;
      break;
    } else if (mark === '|#') commentDepth--;
  }
  return REVERSIBLE_START.test(text.slice(start));
}
