/** What the assembler makes of a text, however broken the text is. */
import { CompileError, diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import type { SourceFile, Span } from '../text/source.js';
import { MAX_PAL_DIAGNOSTICS } from './limits.js';
import { link, type LinkedImage } from './link.js';
import type { Listing } from './listing.js';
import { parsePalLeniently } from './parse.js';
import { palTokens } from './tokens.js';

export interface PalLabel {
  readonly name: string;
  /** The name where it is defined, without its colon. */
  readonly span: Span;
  readonly uses: readonly Span[];
}

export interface PalAnalysis {
  /** The lines that could be read. */
  readonly listing: Listing;
  readonly errors: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly image?: LinkedImage;
  labels(): readonly PalLabel[];
}

function labelsOf(source: SourceFile, { items }: Listing): PalLabel[] {
  const labels = new Map<string, PalLabel & { uses: Span[] }>();
  for (const item of items) {
    if (item.kind !== 'label' || !item.span || labels.has(item.name)) continue;
    labels.set(item.name, { name: item.name, span: { ...item.span, end: item.span.end - 1 }, uses: [] });
  }
  for (const { kind, start, end } of palTokens(source)) {
    if (kind === 'comment' || kind === 'keyword') continue;
    const name = source.text.slice(start, end).replace(/^[+-]/, '');
    labels.get(name)?.uses.push({ source, start: end - name.length, end });
  }
  return [...labels.values()];
}

export function analysePal(source: SourceFile): PalAnalysis {
  let listing: Listing = { items: [] };
  let errors: Diagnostic[] = [];
  let image: LinkedImage | undefined;
  try {
    ({ listing, errors } = parsePalLeniently(source));
    if (errors.length === 0 && !listing.items.some((item) => item.kind === 'instruction')) {
      const message = source.text.trim() === '' ? 'the file is empty' : 'the file has no instructions';
      errors.push(diagnosticAt({ source, start: 0, end: 0 }, 'syntax', message));
    }
    // A file that was not read to its end would seem to lack labels.
    if (errors.length < MAX_PAL_DIAGNOSTICS) image = link(listing);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    errors.push(...error.diagnostics);
  }
  return {
    listing,
    errors: errors.sort((a, b) => a.line - b.line).slice(0, MAX_PAL_DIAGNOSTICS),
    image: errors.length === 0 ? image : undefined,
    labels: () => labelsOf(source, listing),
  };
}
