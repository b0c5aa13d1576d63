/** Lines of output, and the placing of comments among them. */
import type { Comment, Node } from './nodes.js';

export const WIDTH = 100;

/** Deeper nesting is not indented further, so that the output stays in proportion to the input. */
const DEEPEST_INDENT = 120;

interface Line {
  code: string;
  /** A `;` comment that follows code. */
  comment?: string;
}

export const endsLine = ({ text }: Comment): boolean => text.startsWith(';');

const lastLineWidth = (text: string): number => text.length - text.lastIndexOf('\n') - 1;

/** The comments of neighbouring lines start in one column, if there is room. */
function withAlignedComments(lines: readonly Line[]): string[] {
  const column = lines.reduce((widest, { code }) => Math.max(widest, lastLineWidth(code)), 0);
  const hasRoom = lines.every(({ comment = '' }) => column + 1 + comment.length <= WIDTH);
  return lines.map(
    ({ code, comment }) => `${code}${' '.repeat(hasRoom ? column - lastLineWidth(code) : 0)} ${comment}`,
  );
}

export class Page {
  column = 0;
  readonly #lines: Line[] = [{ code: '' }];

  get lineCount(): number {
    return this.#lines.length;
  }

  /** Whether a comment has taken the rest of the line. */
  get isLineEnded(): boolean {
    return this.#lines.at(-1)!.comment !== undefined;
  }

  write(text: string): void {
    this.#lines.at(-1)!.code += text;
    this.column = text.includes('\n') ? lastLineWidth(text) : this.column + text.length;
  }

  newLine(indent: number, afterBlankLine = false): void {
    if (afterBlankLine) this.#lines.push({ code: '' });
    this.column = Math.min(indent, DEEPEST_INDENT);
    this.#lines.push({ code: ' '.repeat(this.column) });
  }

  /** Goes to where a node starts that comes first in its form, after writing the comments above it. */
  startHere({ above, followsBlankLine }: Node): void {
    const indent = this.column;
    above.forEach((comment, index) => {
      this.write(comment.text);
      this.newLine(indent, above[index + 1]?.followsBlankLine ?? followsBlankLine);
    });
  }

  startOnNewLine(node: Node, indent: number, afterBlankLine = false): void {
    this.newLine(indent, afterBlankLine);
    this.startHere(node);
  }

  /** A comment may force a new line all the same. */
  startOnSameLine(node: Node, indent: number): void {
    if (this.isLineEnded || node.above.length > 0) this.startOnNewLine(node, indent);
    else this.write(' ');
  }

  writeAfter(comments: readonly Comment[]): void {
    for (const comment of comments) {
      if (endsLine(comment)) this.#lines.at(-1)!.comment = comment.text;
      else this.write(` ${comment.text}`);
    }
  }

  writeBelow(comments: readonly Comment[], indent: number): void {
    for (const { text, followsBlankLine } of comments) {
      this.newLine(indent, followsBlankLine);
      this.write(text);
    }
  }

  close(below: readonly Comment[], indent: number): void {
    this.writeBelow(below, indent);
    if (below.length > 0 || this.isLineEnded) this.newLine(indent);
    this.write(')');
  }

  toString(): string {
    const texts: string[] = [];
    let commented: Line[] = [];
    for (const line of [...this.#lines, { code: '' }]) {
      if (line.comment !== undefined) commented.push(line);
      else {
        for (const text of withAlignedComments(commented)) texts.push(text);
        commented = [];
        texts.push(line.code);
      }
    }
    return texts.join('\n').replace(/^\n+/, '');
  }
}
