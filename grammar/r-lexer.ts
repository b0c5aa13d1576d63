/** Cuts R text into tokens. A word runs to the next delimiter, so `a+b` is one bad word and not three tokens. */
import moo from 'moo';

export const UPDATE_OPERATORS = new Set('+= -= ^= *= /= <=< >=> <- -> <-> ++ --'.split(' '));

/** Which of these mean anything is for the operator table to say. */
const OPERATOR = /^(?:[-+*/%&|^~<>=!]+|[<>]=?u|_|asr)$/i;

const ASCII_NAME = /^[a-z_][\w-]*$/i;
const NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_-]*$/u;

export const isName = (word: string): boolean =>
  ASCII_NAME.test(word) || (isForeign(word) && NAME.test(word));

const isForeign = (word: string): boolean => /[^ -~]/.test(word);

/** The spelling under which names and keywords are compared: letter case and composed accents do not count. */
export function foldCase(word: string): string {
  const lower = word.toLowerCase();
  return isForeign(lower) ? lower.normalize().replaceAll('ς', 'σ') : lower;
}

export type LexemeType =
  | 'space'
  | 'comment'
  | 'commentOpen'
  | 'commentClose'
  | 'open'
  | 'close'
  | 'string'
  | 'unclosedString'
  | 'number'
  | 'operator'
  | 'name'
  | 'option'
  | 'invalid';

/** Anything that starts like a number is one; its digits are checked when its value is taken. */
function wordType(word: string): LexemeType {
  if (/^[+-]?[\d#]/.test(word)) return 'number';
  if (OPERATOR.test(word)) return 'operator';
  if (isName(word)) return 'name';
  return /^:[a-z]+$/i.test(word) ? 'option' : 'invalid';
}

export const lexer = moo.states({
  code: {
    // DOS editors end a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    space: { match: /[\s\x1A]+/, lineBreaks: true },
    comment: /;[^\n]*/,
    commentOpen: { match: /#\|/, push: 'blockComment' },
    open: '(',
    close: ')',
    // It ends at a quote after an even number of backslashes. The usual pattern overflows the stack on long text.
    string: { match: /"[^]*?(?<!\\)(?:\\\\)*"/, lineBreaks: true },
    unclosedString: { match: /"[^]*/, lineBreaks: true },
    // Text in a word processor's quotes is kept whole, so that it gets one message.
    invalid: /[“”„‘’«][^\n"“”‘’»]{0,200}["“”‘’»]/,
    // After `#\` even a delimiter belongs to the word.
    word: { match: /(?:#\\[^\n]|[^\s()";])[^\s()";]*/, type: wordType },
  },
  blockComment: {
    commentOpen: { match: /#\|/, push: 'blockComment' },
    commentClose: { match: /\|#/, pop: 1 },
    comment: { match: /[^#|]+|[#|]/, lineBreaks: true },
  },
});

/** A lexer keeps its place in the text, so each text gets a clone. moo's types leave the method out. */
export const scan = (text: string): moo.Lexer =>
  (lexer as moo.Lexer & { clone(): moo.Lexer }).clone().reset(text);
