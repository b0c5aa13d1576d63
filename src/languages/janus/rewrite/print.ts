/** The one layout of Janus: a clause to a line, and four spaces for each level. */
import { endsOperand } from '../parse/tokens.js';
import type { Comment, Document, Item, Line, Word } from './document.js';

const INDENT = '    ';

const WIDTH = 100;

const CALLED = new Set(['push', 'pop', 'show', 'print', 'printf', 'error', 'size', 'top', 'empty']);

const isLineComment = ({ type, text }: Word): boolean => type === 'comment' && text.startsWith('//');

/** Text that is never broken. It goes on a new line `always`, `maybe` if there is no room, or as a row of a long table. */
interface Chunk {
  text: string;
  readonly breaks: 'always' | 'maybe' | 'row';
}

function chunksOf(words: readonly Word[]): Chunk[] {
  const chunks: Chunk[] = [];
  let code: Word | undefined;
  let isAfterPrefix = false;
  words.forEach((word, index) => {
    const { text } = word;
    const previous = words[index - 1];
    const isComment = word.type === 'comment';
    if (!previous || isLineComment(previous) || (isComment && word.isAlone))
      chunks.push({ text, breaks: 'always' });
    else if (!isComment && (previous.text === ',' || text === '&&' || text === '||'))
      chunks.push({ text, breaks: text === '{' ? 'row' : 'maybe' });
    else {
      const isCall = text === '(' && (previous.type === 'name' || CALLED.has(previous.text));
      const isTight =
        isCall ||
        /^[)[\]},;]$/.test(text) ||
        (previous === code && (isAfterPrefix || /^[([{]$/.test(previous.text)));
      chunks.at(-1)!.text += (isTight && !isComment ? '' : ' ') + text;
    }
    if (isComment) return;
    isAfterPrefix = text === '!' || text === '~' || (text === '-' && !(code && endsOperand(code)));
    code = word;
  });
  return chunks;
}

function layOut({ words, tail }: Line, indent: string): string[] {
  const chunks = chunksOf([...words, ...tail]);
  // A comment at the end takes no room, so that it never moves the code.
  const widths = chunksOf(words).map(({ text }) => text.length);
  const isLong = widths.reduce((total, width) => total + width + 1, indent.length - 1) > WIDTH;
  const lines: string[] = [];
  chunks.forEach(({ text, breaks }, index) => {
    const last = lines.at(-1);
    const fits = last !== undefined && last.length + 1 + (widths[index] ?? 0) <= WIDTH;
    if (fits && (breaks === 'maybe' || (breaks === 'row' && !isLong))) lines[lines.length - 1] += ` ${text}`;
    else lines.push(indent + (index > 0 ? INDENT + INDENT : '') + text);
  });
  return lines;
}

class Printer {
  readonly lines: string[] = [];

  comments(comments: readonly Comment[], indent: string): void {
    for (const { text, hasGapAfter } of comments)
      this.lines.push(indent + text, ...(hasGapAfter ? [''] : []));
  }

  line(line: Line, indent: string, commentIndent: string): void {
    this.comments(line.above, commentIndent);
    for (const text of layOut(line, indent)) this.lines.push(text);
  }

  item({ parts, close }: Item, indent: string): void {
    const inner = indent + INDENT;
    const [first, second] = parts;
    // `do` or `loop` shares the line of its `from`, unless a comment is in the way.
    const joins =
      first!.head.words[0]!.text === 'from' &&
      second &&
      first!.head.tail.length + second.head.above.length === 0;
    const joined = joins && {
      ...second,
      head: { ...second.head, above: first!.head.above, words: [...first!.head.words, ...second.head.words] },
    };
    (joined ? [joined, ...parts.slice(2)] : parts).forEach(({ head, body }, index) => {
      this.line(head, indent, index === 0 ? indent : inner);
      body.forEach((item, position) => {
        if (item.hasGap && position > 0) this.lines.push('');
        this.item(item, inner);
      });
    });
    if (close) this.line(close, indent, inner);
  }
}

export function printDocument({ items, last }: Document): string {
  const printer = new Printer();
  for (const item of items) {
    printer.item(item, '');
    printer.lines.push('');
  }
  printer.comments(last, '');
  if (printer.lines.at(-1) === '') printer.lines.pop();
  return printer.lines.map((line) => `${line}\n`).join('');
}
