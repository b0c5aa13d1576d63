/** Says why a word is no token, and what was probably meant. */
import { isName, UPDATE_OPERATORS, VALUE_OPERATORS } from '../../../../grammar/r-lexer.js';
import { integerValue } from '../../../text/integer.js';
import { quote } from '../../../text/report.js';

export interface Explanation {
  readonly message: string;
  readonly suggestion?: string;
}

export const TYPOGRAPHIC_QUOTE = /[“”„‘’«»]/;

export const TYPOGRAPHIC_QUOTES: Explanation = {
  message: 'typographic quotes, as a word processor writes them, cannot enclose a string',
  suggestion: 'use straight quotes: "like this"',
};

/** What other languages and typesetting write, and R's way. */
const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map([
  ['==', 'write `=`'],
  ['<>', 'write `!=`'],
  ['/=', 'R has `!=` to compare, and the routine `divide` to divide in place'],
  ['≠', 'write `!=`'],
  ['≤', 'write `<=`'],
  ['≥', 'write `>=`'],
  ['=<', 'write `<=`'],
  ['=>', 'write `>=`'],
  ['×', 'write `*`'],
  ['>>>', 'write `>>`, which is the logical shift'],
  ['<=>', 'write `<->` to swap'],
  [':=', 'write `<-`, which needs its place to be 0'],
  ['*=', 'multiplying in place can lose information: add the product to another variable'],
  ['|=', 'this would lose information: use `^=`'],
  ['&=', 'this would lose information: use `^=`'],
  ['<<=', 'a shift loses bits: rotate with `<=<`'],
  ['>>=', 'a shift loses bits: rotate with `>=>`'],
  ['#', 'a comment starts with `;`'],
  ['//', 'a comment starts with `;`'],
  ['/*', 'a block comment is `#| … |#`'],
  ['|#', 'no `#|` comment is open here'],
  ['#\\space', 'write 32'],
  ['#\\newline', 'write 10'],
  ['#\\tab', 'write 9'],
]);

const LONGEST_EXPLAINED = 200;

const isOperand = (word: string): boolean => isName(word) || integerValue(word) !== undefined;

/** `a+b` as `(a + b)`, if the word is operands and operators run together. */
function spacedOut(word: string): string | undefined {
  const parts = word.split(/((?<!^)[-+*/%&|^~<>=!]+|^[-+*/%&|^~<>=!]+)/).filter((part) => part !== '');
  const isOperator = (part: string) => VALUE_OPERATORS.has(part) || UPDATE_OPERATORS.has(part);
  const isSound = parts.length > 1 && parts.every((part) => isOperator(part) || isOperand(part));
  return isSound ? `(${parts.join(' ')})` : undefined;
}

function suggestionFor(word: string): string | undefined {
  const foreign = FOREIGN_WORDS.get(word.toLowerCase());
  if (foreign) return foreign;
  const [, array, index] = /^(.+)\[(.+)\]$/.exec(word) ?? [];
  if (array) return `write ${quote(`(${array} _ ${spacedOut(index!) ?? index})`)}`;
  if (/[[\]{}]/.test(word)) return 'R groups with round parentheses only';
  if (word.includes(',')) return 'separate items with spaces, not commas';
  if (/^'.'$/u.test(word)) return `a character's code is written ${quote(`#\\${word.slice(1, -1)}`)}`;
  if (/^['`]/.test(word)) return 'a string goes in double quotes';
  if (/^[+-]?\.\d+$/.test(word)) return `write ${quote(word.replace('.', '0.'))}`;
  if (word.startsWith('#\\')) return '`#\\` takes exactly one character';
  return undefined;
}

export function explainBadWord(word: string): Explanation {
  const message = `${quote(word)} is not a name, a number or an operator`;
  if (TYPOGRAPHIC_QUOTE.test(word)) return TYPOGRAPHIC_QUOTES;
  if (word.length > LONGEST_EXPLAINED) return { message };
  const invisible = /[\p{Cc}\p{Cf}]/u.exec(word)?.[0].codePointAt(0);
  if (invisible !== undefined) {
    const code = invisible.toString(16).toUpperCase().padStart(4, '0');
    return { message: `there is an invisible character here, U+${code}`, suggestion: 'delete it' };
  }
  if (/[‐-―−]/.test(word)) {
    return { message: `${quote(word)} has a typographic dash`, suggestion: 'type a plain `-`' };
  }
  const spaced = spacedOut(word);
  if (!spaced) return { message, suggestion: suggestionFor(word) };
  return { message, suggestion: `an operator needs spaces around it: ${quote(spaced)}` };
}
