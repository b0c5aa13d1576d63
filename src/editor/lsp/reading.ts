/** One shape for what the front ends and the assembler make of a file. */
import type { AnalyseOptions, Definition, DefinitionKind } from '../../model/analysis.js';
import type { Language } from '../../model/language.js';
import { analysePal } from '../../pal/analyse.js';
import { palTokens } from '../../pal/tokens.js';
import { languages, type FileKind } from '../../run/languages.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import type { Token } from '../../text/token.js';

export type NameKind = DefinitionKind | 'label';

export type Name = Omit<Definition, 'kind'> & { readonly kind: NameKind };

/** A root file and the files that it names. */
export interface Reading {
  readonly sources: readonly SourceFile[];
  readonly errors: readonly Diagnostic[];
  warnings(): readonly Diagnostic[];
  names(): readonly Name[];
}

/** One file, as part of a reading. */
export interface View {
  readonly kind: FileKind;
  readonly source: SourceFile;
  readonly reading: Reading;
}

export const languageIn = ({ kind }: View): Language | undefined =>
  kind === 'pal' ? undefined : languages[kind];

const tokensBySource = new WeakMap<SourceFile, readonly Token[]>();

export function tokensIn(view: View, source = view.source): readonly Token[] {
  const tokens = tokensBySource.get(source) ?? languageIn(view)?.tokens(source) ?? palTokens(source);
  tokensBySource.set(source, tokens);
  return tokens;
}

function readPal(source: SourceFile): Reading {
  const { errors, image, labels } = analysePal(source);
  return {
    sources: [source],
    errors,
    warnings: () => image?.warnings ?? [],
    names: () => labels().map((label) => ({ ...label, kind: 'label', extent: label.span })),
  };
}

export function read(kind: FileKind, text: string, options: AnalyseOptions & { file: string }): Reading {
  if (kind === 'pal') return readPal(new SourceFile(options.file, text));
  const analysis = languages[kind].analyse(text, { ...options, requireMain: false });
  let names: readonly Name[] | undefined;
  return {
    sources: analysis.sources,
    // A file that has only just been made is empty, and that is no mistake.
    errors: analysis.errors.filter(({ code }) => code !== 'no-main'),
    warnings: () => analysis.warnings(),
    names: () => (names ??= analysis.definitions()),
  };
}
