/** The files that a program names, read through the caller's loader. */
import type { Text } from '../../../../grammar/r-syntax.js';
import { counted } from '../../../text/counted.js';
import { decodeText } from '../../../text/decode.js';
import { quote, type Report } from '../../../text/report.js';
import { SourceFile, type Span } from '../../../text/source.js';
import type { LoadedFile, Loader } from '../../../model/analysis.js';
import { MAX_LISTED_WORDS, MAX_SOURCE_SIZE } from '../../../model/limits.js';

const TOO_LARGE = `the program's source is larger than ${MAX_SOURCE_SIZE >> 20} MB`;

/** UTF-8 takes at most this many bytes for one character of a string. */
const WIDEST_CHARACTER = 3;

export class Files {
  readonly sources: SourceFile[] = [];
  #size = 0;
  #embeddedSize = 0;

  constructor(
    private readonly loader: Loader | undefined,
    private readonly report: Report,
  ) {}

  addRoot(name: string, text: string): SourceFile {
    if (text.length > MAX_SOURCE_SIZE) this.#refuse({ source: new SourceFile(name, ''), start: 0, end: 0 });
    return this.#add(name, text);
  }

  /** `path` is where the file was named. */
  addText({ name, bytes }: LoadedFile, path: Text): SourceFile {
    if (bytes.length > WIDEST_CHARACTER * MAX_SOURCE_SIZE) this.#refuse(path.span);
    const text = decodeText(bytes);
    if (this.#size + text.length > MAX_SOURCE_SIZE) this.#refuse(path.span);
    return this.#add(name, text);
  }

  load(path: Text): LoadedFile | undefined {
    try {
      if (!this.loader) throw new Error('no loader was given to the compiler');
      return this.loader(path.value, path.span.source.name);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      this.report.error(path.span, 'unreadable-file', `cannot read ${quote(path.value)}: ${cause}`, {
        notes: ['a path is relative to the file that names it'],
      });
      return undefined;
    }
  }

  /** For `defembed`. Too much is refused here, before further files are read. */
  loadBytes(path: Text): Uint8Array {
    const bytes = this.load(path)?.bytes ?? new Uint8Array();
    this.#embeddedSize += bytes.length;
    if (this.#embeddedSize <= MAX_LISTED_WORDS) return bytes;
    this.report.fatal(
      path.span,
      'limit',
      `the embedded files hold more than ${counted(MAX_LISTED_WORDS, 'byte')}`,
      {
        suggestion: 'give large data as `--input`, and `read` it into a `defspace`',
      },
    );
  }

  #add(name: string, text: string): SourceFile {
    const source = new SourceFile(name, text);
    this.#size += text.length;
    this.sources.push(source);
    return source;
  }

  #refuse(span: Span): never {
    this.report.fatal(span, 'limit', TOO_LARGE, {
      suggestion: 'keep large data in a file of its own, for `defembed` or `--input`',
    });
  }
}
