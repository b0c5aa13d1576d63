/** Definitions, references and the outline. */
import { dirname, resolve } from 'node:path';
import { SymbolKind, type DocumentSymbol, type Location } from 'vscode-languageserver';
import { fileKey } from '../../io/sources.js';
import { printable } from '../../text/printable.js';
import type { Span } from '../../text/source.js';
import { rangeOf, touches } from './positions.js';
import { tokensIn, type Name, type NameKind, type View } from './reading.js';
import type { Workspace } from './workspace.js';

export const mentionsOf = ({ span, uses }: Name): Span[] => [span, ...uses];

export function nameAt({ source, reading }: View, offset: number): { name: Name; mention: Span } | undefined {
  for (const name of reading.names()) {
    const mention = mentionsOf(name).find((span) => touches(span, source, offset));
    if (mention) return { name, mention };
  }
  return undefined;
}

/** The start of the file that the string at an offset names, as in an `include`. */
function fileAt(view: View, offset: number): Span | undefined {
  const { source, reading } = view;
  const token = tokensIn(view).find(
    ({ kind, start, end }) => kind === 'string' && start <= offset && offset < end,
  );
  const key =
    token && fileKey(resolve(dirname(source.name), source.text.slice(token.start + 1, token.end - 1)));
  const named = key && reading.sources.find(({ name }) => fileKey(name) === key);
  return named ? { source: named, start: 0, end: 0 } : undefined;
}

export function definitionAt(workspace: Workspace, view: View, offset: number): Location[] | null {
  const span = nameAt(view, offset)?.name.span ?? fileAt(view, offset);
  return span ? locationsOf(workspace, [span]) : null;
}

/** A definition as each program that has it sees it. A local is the same in all. */
export function inEveryProgram(workspace: Workspace, view: View, name: Name): { view: View; name: Name }[] {
  if (name.visibleIn || name.span.source.isLibrary || view.kind !== 'r') return [{ view, name }];
  const others = workspace.views(name.span.source.name).flatMap((other) => {
    const same = other.reading
      .names()
      .find(({ span }) => span.source === other.source && span.start === name.span.start);
    return same && other.reading !== view.reading ? { view: other, name: same } : [];
  });
  return [{ view, name }, ...others];
}

/** Two programs that include one file each have a copy of its spans. */
export function distinct(spans: readonly Span[]): Span[] {
  const keys = new Map(
    Array.from(new Set(spans.map(({ source }) => source)), (source) => [source, fileKey(source.name)]),
  );
  return [...new Map(spans.map((span) => [`${span.start} ${keys.get(span.source)}`, span])).values()];
}

export function locationsOf(workspace: Workspace, spans: readonly Span[]): Location[] {
  const uris = new Map(
    Array.from(new Set(spans.map(({ source }) => source)), (source) => [
      source,
      workspace.uriOfSource(source),
    ]),
  );
  return spans.map((span) => ({ uri: uris.get(span.source)!, range: rangeOf(span) }));
}

export function references(
  workspace: Workspace,
  view: View,
  name: Name,
  withDefinition: boolean,
): Location[] {
  const uses = inEveryProgram(workspace, view, name).flatMap((each) => each.name.uses);
  return locationsOf(workspace, distinct(withDefinition ? [name.span, ...uses] : uses));
}

const SYMBOL_KINDS: Record<NameKind, SymbolKind> = {
  routine: SymbolKind.Function,
  function: SymbolKind.Function,
  test: SymbolKind.Method,
  data: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  parameter: SymbolKind.Variable,
  local: SymbolKind.Variable,
  label: SymbolKind.Function,
};

export const parameterSeparator = ({ kind }: View): string => (kind === 'r' ? ' ' : ', ');

export function parameterList(view: View, { parameters }: Name): string | undefined {
  return parameters && printable(`(${parameters.join(parameterSeparator(view))})`);
}

/** What is defined inside a routine, other than its parameters and locals, is listed under it. */
export function outline(view: View): DocumentSymbol[] {
  const names = view.reading
    .names()
    .filter(({ kind, span }) => span.source === view.source && kind !== 'parameter' && kind !== 'local')
    .sort((a, b) => a.extent.start - b.extent.start);
  const top: DocumentSymbol[] = [];
  const enclosing: { extent: Span; children: DocumentSymbol[] }[] = [];
  for (const name of names) {
    const { extent, span } = name;
    while (enclosing.length > 0 && enclosing.at(-1)!.extent.end < extent.end) enclosing.pop();
    const children: DocumentSymbol[] = [];
    (enclosing.at(-1)?.children ?? top).push({
      name: printable(name.name),
      detail: parameterList(view, name),
      kind: SYMBOL_KINDS[name.kind],
      range: rangeOf(extent),
      selectionRange: rangeOf(span),
      children,
    });
    enclosing.push({ extent, children });
  }
  return top;
}
