export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The text of one file, with every line end made `\n`. Lines and columns count from 1. */
export class SourceFile {
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    text: string,
    readonly isLibrary = false,
  ) {
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  }

  get lineCount(): number {
    return this.#starts().length;
  }

  lineText(line: number): string {
    const starts = this.#starts();
    const next = starts[line];
    return this.text.slice(starts[line - 1] ?? this.text.length, next === undefined ? undefined : next - 1);
  }

  lineStart(line: number): number {
    return this.#starts()[line - 1] ?? this.text.length;
  }

  lineAt(offset: number): number {
    const starts = this.#starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  position(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - this.lineStart(line) + 1 };
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}

/** A range of offsets in a file's text; `end` is exclusive. */
export interface Span {
  readonly source: SourceFile;
  readonly start: number;
  readonly end: number;
}

export const spanText = (span: Span): string => span.source.text.slice(span.start, span.end);

export const isWithin = (inner: Span, outer: Span): boolean =>
  inner.source === outer.source && inner.start >= outer.start && inner.end <= outer.end;

export const spanLine = (span: Span): number => span.source.lineAt(span.start);
