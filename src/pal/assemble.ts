import { CompileError } from '../text/diagnostic.js';
import { SourceFile } from '../text/source.js';
import { analysePal } from './analyse.js';
import { wideFields } from './fields.js';
import type { LinkedImage } from './link.js';

export interface AssembledImage extends LinkedImage {
  readonly source: SourceFile;
}

export interface AssembleOptions {
  readonly file?: string;
  /** Refuses a field that is wider than the thesis allows. */
  readonly portable?: boolean;
}

/** Turns PAL text into an image for a `Machine`. Throws a `CompileError` that has every bad line. */
export function assemble(
  text: string,
  { file = 'program.pal', portable = false }: AssembleOptions = {},
): AssembledImage {
  const source = new SourceFile(file, text);
  const { image, errors } = analysePal(source);
  if (!image) throw new CompileError(errors);
  const wide = portable ? wideFields(image, (address) => image.spans[address]) : [];
  if (wide.length > 0) throw new CompileError(wide);
  return { ...image, source };
}
