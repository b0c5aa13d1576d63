/** Cuts Janus text into tokens. Every character is part of one, so it never fails. */
import moo from 'moo';
import { PRECEDENCE } from './janus-syntax.js';

/** `end` is not among them: the grammar takes it as a name wherever it cannot close an `iterate`. */
export const RESERVED: readonly string[] = (
  'procedure int stack constant ancilla if then else fi from do loop until iterate by to local delocal ' +
  'call uncall push pop show print printf error assert skip true false nil size top empty'
).split(' ');

function build(): moo.Lexer {
  const reserved = new Set(RESERVED);
  function wordType(word: string): string {
    if (reserved.has(word)) return 'keyword';
    if (/^(?:\d+|0b[01]+|0x[\da-fA-F]+)$/.test(word)) return 'number';
    return /^[a-zA-Z][\w']*$/.test(word) || /^\p{L}[\p{L}\p{M}\p{Nd}_']*$/u.test(word) ? 'name' : 'bad';
  }
  const operatorType = (text: string) => (text in PRECEDENCE ? 'binary' : 'symbol');
  return moo.compile({
    // DOS editors end a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    space: { match: /[\s\x1A]+/, lineBreaks: true },
    comment: [{ match: /\/\/[^\n]*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
    // It ends at a quote after an even number of backslashes. The usual pattern overflows the stack on long text.
    string: /"[^\n]*?(?<!\\)(?:\\\\)*"/,
    bad: [
      { match: /\/\*[^]*/, lineBreaks: true },
      { match: /"[^\n]*/ },
      // Text in a word processor's quotes is kept whole, so that it gets one message.
      { match: /[“”„‘’«][^\n"“”‘’»]{0,200}["“”‘’»]/ },
    ],
    word: {
      match:
        /[\w'\u0080-\u009F\u00A1-\u167F\u1681-\u1FFF\u200B-\u2027\u2030-\u205E\u2060-\u2FFF\u3001-\uFEFE\uFF00-\uFFFF]+/,
      type: wordType,
    },
    update: /[-+^*/]=/,
    operator: { match: /<=>|\*\*|<<|>>|[<>=!]=|&&|\|\||[-+*/%<>=&|^!~?:,;()[\]{}]/, type: operatorType },
    other: { match: /\S/, type: () => 'bad' },
  });
}

let built: moo.Lexer | undefined;

/** A lexer keeps its place in the text, so each text gets a clone. moo's types leave the method out. */
export const scan = (text: string): moo.Lexer =>
  ((built ??= build()) as moo.Lexer & { clone(): moo.Lexer }).clone().reset(text);

/** The grammar is fed tokens that are already cut, and asks only which types exist. */
export const tokenTypes = { has: () => true } as unknown as moo.Lexer;
