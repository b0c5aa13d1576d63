/** The files as the editor has them, saved or not, and the programs that each is part of. */
import { basename, dirname, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { fileKey, type Source } from '../../io/sources.js';
import type { Loader } from '../../model/analysis.js';
import { kindOf, type FileKind } from '../../run/languages.js';
import type { SourceFile } from '../../text/source.js';
import { editorLoader } from '../files.js';
import { filesThatInclude, mayInclude } from './includers.js';
import { LibraryFiles } from './library-files.js';
import { read, type Reading, type View } from './reading.js';

interface Root extends Source {
  readonly kind: FileKind;
}

interface OpenFile extends Root {
  readonly uri: string;
}

const KINDS_BY_LANGUAGE_ID = new Map<string, FileKind>([
  ['janus', 'janus'],
  ['pendulum-pal', 'pal'],
]);

/** A buffer that is not a file goes by its URI. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

export class Workspace {
  folders: readonly string[] = [];
  readonly #open = new Map<string, OpenFile>();
  readonly #readings = new Map<string, { root: Root; reading: Reading; needs: Set<string> }>();
  readonly #library = new LibraryFiles();
  #includingOnDisk: readonly Source[] | undefined;

  get openUris(): string[] {
    return [...this.#open.values()].filter(({ key }) => !this.#library.has(key)).map(({ uri }) => uri);
  }

  update(document: TextDocument): void {
    const { uri, languageId } = document;
    const file = pathOf(uri);
    // The editor counts a byte-order mark as a column, and a `SourceFile` would drop it.
    const text = document.getText().replace(/^\uFEFF/, ' ');
    const key = fileKey(file);
    const kind = KINDS_BY_LANGUAGE_ID.get(languageId) ?? kindOf(file, text);
    if (!this.#open.has(uri)) this.#includingOnDisk = undefined;
    this.#open.set(uri, { uri, file, key, text, kind });
    for (const [root, { needs }] of this.#readings) if (needs.has(key)) this.#readings.delete(root);
  }

  close(uri: string): void {
    this.#open.delete(uri);
    this.forgetDisk();
  }

  forgetDisk(): void {
    this.#readings.clear();
    this.#includingOnDisk = undefined;
  }

  uriOf(file: string): string {
    return this.#openAt(fileKey(file))?.uri ?? pathToFileURL(file).href;
  }

  uriOfSource(source: SourceFile): string {
    return this.uriOf(source.isLibrary ? this.#library.pathOf(source) : source.name);
  }

  isLibraryCopy({ name }: SourceFile): boolean {
    return this.#library.has(fileKey(name));
  }

  /** An included file may use names that its includer defines, and is then seen as part of that. */
  view(uri: string): View | undefined {
    const file = this.#open.get(uri);
    if (!file) return undefined;
    const own = this.#viewFrom(file, file)!;
    if (!own.reading.errors.some(({ code }) => code === 'unknown-name')) return own;
    return this.views(file.file).reduce(
      (best, view) => (unknownIn(view) < unknownIn(best) ? view : best),
      own,
    );
  }

  /** A file as each program that includes it sees it, and as it stands alone if it is open. */
  views(path: string): View[] {
    const wanted = { file: path, key: fileKey(path) };
    const candidates = new Map(this.#mayInclude().map((root) => [root.key, root]));
    const open = this.#openAt(wanted.key);
    const views = open ? [this.#viewFrom(open, wanted)!] : [];
    const reached = [path];
    for (const file of reached) {
      for (const root of candidates.values()) {
        if (root.key === open?.key || (root.key !== wanted.key && !root.text.includes(basename(file))))
          continue;
        candidates.delete(root.key);
        const view = this.#viewFrom(root, wanted);
        if (!view) continue;
        views.push(view);
        reached.push(root.file);
      }
    }
    return views;
  }

  /** The same program as it would be with these texts, which are by key. */
  reread({ kind, reading }: View, texts: ReadonlyMap<string, string>): Reading {
    const { name: file, text } = reading.sources[0]!;
    const key = fileKey(file);
    return read(kind, texts.get(key) ?? text, { file, key, loader: this.#loader(new Set(), texts) });
  }

  #openAt(key: string): OpenFile | undefined {
    return [...this.#open.values()].find((file) => file.key === key);
  }

  #mayInclude(): Root[] {
    const open = [...this.#open.values()];
    const beside = open.filter(({ file }) => isAbsolute(file)).map(({ file }) => dirname(file));
    this.#includingOnDisk ??= filesThatInclude(this.folders.length > 0 ? this.folders : [...new Set(beside)]);
    const closed = this.#includingOnDisk.filter(({ key }) => !this.#openAt(key));
    return [...open.filter(mayInclude), ...closed.map((source): Root => ({ ...source, kind: 'r' }))];
  }

  #viewFrom(root: Root, { key }: Pick<Source, 'key'>): View | undefined {
    let known = this.#readings.get(root.key);
    if (known?.root.text !== root.text) {
      const needs = new Set([root.key]);
      const reading = read(root.kind, root.text, {
        file: root.file,
        key: root.key,
        loader: this.#loader(needs),
      });
      this.#readings.set(root.key, (known = { root, reading, needs }));
    }
    const { reading } = known;
    const source =
      key === root.key ? reading.sources[0] : reading.sources.find(({ name }) => fileKey(name) === key);
    return source && { kind: root.kind, source, reading };
  }

  #loader(needs: Set<string>, texts?: ReadonlyMap<string, string>): Loader {
    return editorLoader((key) => {
      needs.add(key);
      return texts?.get(key) ?? this.#openAt(key)?.text;
    });
  }
}

const unknownIn = ({ source, reading }: View): number =>
  reading.errors.filter(({ code, file }) => code === 'unknown-name' && file === source.name).length;
