/** Says why a word is no token, and what was probably meant. */
import { isName } from '../../../../grammar/r-lexer.js';
import { integerValue } from '../../../text/integer.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { operatorType } from './operators.js';

export interface Explanation {
  readonly message: string;
  readonly suggestion?: string;
  readonly replacement?: string;
}

export type Advice = Omit<Explanation, 'message'>;

export const write = (replacement: string): Advice => ({
  suggestion: `write ${quote(replacement)}`,
  replacement,
});

export const TYPOGRAPHIC_QUOTE = /[“”„‘’«»]/;

export const TYPOGRAPHIC_QUOTES: Explanation = {
  message: 'typographic quotes, as a word processor writes them, cannot enclose a string',
  suggestion: 'use straight quotes: "like this"',
};

/** What other languages and typesetting write, and how R spells it. */
const FOREIGN_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['==', '='],
  ['<>', '!='],
  ['≠', '!='],
  ['≤', '<='],
  ['≥', '>='],
  ['=<', '<='],
  ['=>', '>='],
  ['u<', '<u'],
  ['u<=', '<=u'],
  ['u>', '>u'],
  ['u>=', '>=u'],
  ['×', '*'],
  ['<=>', '<->'],
  ['#\\space', '32'],
  ['#\\newline', '10'],
  ['#\\tab', '9'],
]);

/** What other languages have, and R's way. */
const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map([
  [':=', 'write `<-`, which needs its place to be 0'],
  ['|=', 'this would lose information: use `^=`'],
  ['&=', 'this would lose information: use `^=`'],
  ['%=', 'this would lose information: the routine `divide` keeps both quotient and remainder'],
  ['<<=', 'a shift loses bits: rotate with `<=<`'],
  ['>>=', 'a shift loses bits: rotate with `>=>`'],
  ['<<<=', 'rotate a place with `<=<`'],
  ['>>>=', 'rotate a place with `>=>`'],
  ['#', 'a comment starts with `;`'],
  ['//', 'a comment starts with `;`'],
  ['/*', 'a block comment is `#| … |#`'],
  ['|#', 'no `#|` comment is open here'],
]);

const LONGEST_EXPLAINED = 200;

const INVISIBLE = /[\p{Cc}\p{Cf}]/gu;
const TYPOGRAPHIC_DASH = /[‐-―−]/g;

const isOperand = (word: string): boolean => isName(word) || integerValue(word) !== undefined;

/** `a+b` as `a`, `+` and `b`, if the word is operands and operators run together. */
function partsOf(word: string): string[] | undefined {
  const parts = word.split(/([-+*/%&|^~<>=!]+)/).filter((part) => part !== '');
  return parts.length > 1 && parts.every((part) => operatorType(part) || isOperand(part)) ? parts : undefined;
}

/** The parts need parentheses of their own, unless they have them or join their neighbours, as in `(x+= 1)`. */
export function spacedOut(parts: readonly string[], { source, start, end }: Span): Advice {
  const spaced = parts.join(' ');
  const isEnclosed = source.text[start - 1] === '(' && source.text[end] === ')';
  const isOpenEnded = operatorType(parts[0]!) || operatorType(parts.at(-1)!);
  return {
    suggestion: `an operator needs spaces around it: ${quote(isOpenEnded && !isEnclosed ? spaced : `(${spaced})`)}`,
    replacement: isEnclosed || isOpenEnded ? spaced : `(${spaced})`,
  };
}

function adviceOn(word: string, span: Span): Advice {
  const spelling = FOREIGN_SPELLINGS.get(word.toLowerCase());
  if (spelling) return write(spelling);
  if (FOREIGN_WORDS.has(word)) return { suggestion: FOREIGN_WORDS.get(word) };
  const parts = partsOf(word);
  if (parts) return spacedOut(parts, span);
  const [, array, index] = /^([^[]+)\[([^\]]+)\]$/.exec(word) ?? [];
  const indexParts = index && partsOf(index);
  if (array) return write(`(${array} _ ${indexParts ? `(${indexParts.join(' ')})` : index})`);
  if (/[[\]{}]/.test(word)) return { suggestion: 'R groups with round parentheses only' };
  if (word.includes(',')) {
    // `1,000` may be one number, so only a comma that ends the word is safe to drop.
    const replacement = /^[^,]*,$/.test(word) ? word.slice(0, -1) : undefined;
    return { suggestion: 'separate items with spaces, not commas', replacement };
  }
  if (/^'.'$/u.test(word)) {
    const replacement = `#\\${word.slice(1, -1)}`;
    return { suggestion: `a character's code is written ${quote(replacement)}`, replacement };
  }
  if (/^['`]/.test(word)) return { suggestion: 'a string goes in double quotes' };
  if (/^[+-]?\.\d+$/.test(word)) return write(word.replace('.', '0.'));
  return word.startsWith('#\\') ? { suggestion: '`#\\` takes exactly one character' } : {};
}

export function explainBadWord(span: Span): Explanation {
  const word = spanText(span);
  const message = `${quote(word)} is not a name, a number or an operator`;
  if (TYPOGRAPHIC_QUOTE.test(word)) {
    const isQuoted = word.length > 1 && TYPOGRAPHIC_QUOTE.test(word[0]!) && /["“”‘’»]$/.test(word);
    return { ...TYPOGRAPHIC_QUOTES, replacement: isQuoted ? `"${word.slice(1, -1)}"` : undefined };
  }
  if (word.length > LONGEST_EXPLAINED) return { message };
  const invisible = word.match(INVISIBLE)?.[0].codePointAt(0);
  if (invisible !== undefined) {
    const code = invisible.toString(16).toUpperCase().padStart(4, '0');
    const replacement = word.replace(INVISIBLE, '');
    return {
      message: `there is an invisible character here, U+${code}`,
      suggestion: 'delete it',
      replacement,
    };
  }
  const plain = word.replace(TYPOGRAPHIC_DASH, '-');
  if (plain === word) return { message, ...adviceOn(word, span) };
  return {
    message: `${quote(word)} has a typographic dash`,
    suggestion: 'type a plain `-`',
    replacement: plain,
  };
}
