/** Loads the hand-written assembly that `defextern` names. */
import { foldCase } from '../../../../grammar/r-lexer.js';
import type { Name, Text } from '../../../../grammar/r-syntax.js';
import { link } from '../../../pal/link.js';
import { parsePal } from '../../../pal/parse.js';
import { CompileError } from '../../../text/diagnostic.js';
import { quote, type Report } from '../../../text/report.js';
import { spanText, type SourceFile } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import type { Assembly, Routine } from '../../../model/tree.js';
import type { Files } from './files.js';

function readAssembly(source: SourceFile, report: Report): Assembly | undefined {
  try {
    const listing = parsePal(source);
    // Linked alone, so that its errors come now and it cannot lean on the compiler's labels.
    link(listing);
    return { source, listing };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    for (const diagnostic of error.diagnostics) report.add(diagnostic);
    return undefined;
  }
}

/** Labels heed letter case and cannot always hold a `-`, so the label need only be spelt nearly like the name. */
function entryLabel(name: Name, { source, listing }: Assembly, report: Report): string | undefined {
  const labels = listing.items.flatMap((item) => (item.kind === 'label' ? [item.name] : []));
  const loosely = (text: string) => foldCase(text).replaceAll('-', '_');
  const label =
    labels.find((text) => text === spanText(name)) ??
    labels.find((text) => loosely(text) === loosely(name.text));
  if (label === undefined) {
    report.error(name, 'unknown-name', `${source.name} has no label ${quote(name)}`, {
      suggestion: "label the routine's `SWAPBR` with its name",
      ...correction(name.text, labels),
    });
  }
  return label;
}

export type ExternFinder = (name: Name, path: Text) => Routine['extern'];

export function externFinder(files: Files, report: Report): ExternFinder {
  const assemblies = new Map<string, Assembly | undefined>();
  return (name, path) => {
    const file = files.load(path);
    if (!file) return undefined;
    if (!assemblies.has(file.key)) assemblies.set(file.key, readAssembly(files.addText(file, path), report));
    const assembly = assemblies.get(file.key);
    const label = assembly && entryLabel(name, assembly, report);
    return assembly && label !== undefined ? { assembly, label } : undefined;
  };
}

/** Nothing is known of what assembly does, beyond the instructions that its file holds. */
export function externEffects({ parameters, extern }: Routine): Routine['effects'] {
  const holds = (mnemonic: string) =>
    extern?.assembly.listing.items.some(
      (item) => item.kind === 'instruction' && item.mnemonic === mnemonic,
    ) ?? false;
  return { changesParameter: parameters.map(() => true), prints: holds('SHOW'), reads: holds('READ') };
}
