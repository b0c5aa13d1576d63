import { CompileError, diagnosticAt } from '../text/diagnostic.js';
import { SourceFile } from '../text/source.js';
import { MAX_PAL_DIAGNOSTICS } from './limits.js';
import { link, type LinkedImage } from './link.js';
import { parsePalLeniently } from './parse.js';

export interface AssembledImage extends LinkedImage {
  readonly source: SourceFile;
}

/** Turns PAL text into an image for a `Machine`. Throws a `CompileError` that has every bad line. */
export function assemble(
  text: string,
  { file = 'program.pal' }: { readonly file?: string } = {},
): AssembledImage {
  const source = new SourceFile(file, text);
  const { listing, errors } = parsePalLeniently(source);
  // A file that was not read to its end would seem to lack labels.
  if (errors.length >= MAX_PAL_DIAGNOSTICS) throw new CompileError(errors);
  if (errors.length === 0 && !listing.items.some((item) => item.kind === 'instruction')) {
    const message = source.text.trim() === '' ? 'the file is empty' : 'the file has no instructions';
    errors.push(diagnosticAt({ source, start: 0, end: 0 }, 'syntax', message));
  }
  try {
    const image = link(listing);
    if (errors.length === 0) return { ...image, source };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    errors.push(...error.diagnostics);
  }
  throw new CompileError(errors.sort((a, b) => a.line - b.line).slice(0, MAX_PAL_DIAGNOSTICS));
}
