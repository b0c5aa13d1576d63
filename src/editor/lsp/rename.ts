/** Renames a definition in every program that has it, unless that would change what any name means. */
import {
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { fileKey } from '../../io/sources.js';
import { quote } from '../../text/report.js';
import type { Span } from '../../text/source.js';
import { distinct, inEveryProgram, locationsOf, mentionsOf } from './names.js';
import type { Name, Reading, View } from './reading.js';
import type { Workspace } from './workspace.js';

const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

export function checkRenamable(workspace: Workspace, { name, span, routine }: Name): void {
  if (span.source.isLibrary || workspace.isLibraryCopy(span.source)) {
    throw refusal(`${quote(name)} belongs to the library`);
  }
  if (routine?.kind === 'extern') throw refusal(`${quote(name)} is also a label in its assembly file`);
}

/** The text of each file, by its key, with the spans replaced. */
function textsAfter(spans: readonly Span[], newName: string): Map<string, string> {
  const files = new Map<string, { text: string; pieces: string[]; done: number }>();
  for (const { source, start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const key = fileKey(source.name);
    const file = files.get(key) ?? { text: source.text, pieces: [], done: 0 };
    file.pieces.push(file.text.slice(file.done, start), newName);
    files.set(key, { ...file, done: end });
  }
  return new Map(
    Array.from(files, ([key, { text, pieces, done }]) => [key, pieces.join('') + text.slice(done)]),
  );
}

/** Which mention belongs to which definition, by lines, since a rename moves only columns. */
function bindingsOf(reading: Reading): string {
  const lineOf = ({ source, start }: Span) => `${source.name}:${source.lineAt(start)}`;
  const names = reading.names().filter(({ span, uses }) => !span.source.isLibrary || uses.length > 0);
  return names
    .map((name) => mentionsOf(name).map(lineOf).sort().join())
    .sort()
    .join('\n');
}

export function rename(workspace: Workspace, view: View, name: Name, newName: string): WorkspaceEdit {
  checkRenamable(workspace, name);
  if (typeof newName !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, 'a new name is needed');
  if (!/^[^\s()";:]+$/.test(newName)) throw refusal(`${quote(newName)} is not a name`);
  const programs = inEveryProgram(workspace, view, name);
  const spans = distinct(programs.flatMap((each) => mentionsOf(each.name)));
  const texts = textsAfter(spans, newName);
  for (const { view: program } of programs) {
    const [before, after] = [program.reading, workspace.reread(program, texts)];
    const known = new Set(before.errors.map(({ file, line, code }) => `${file}:${line}:${code}`));
    const error = after.errors.find(({ file, line, code }) => !known.has(`${file}:${line}:${code}`));
    if (error) throw refusal(`renaming to ${quote(newName)} would be an error: ${error.message}`);
    if (bindingsOf(after) !== bindingsOf(before)) {
      throw refusal(`${quote(newName)} is already used where ${quote(name.name)} is`);
    }
  }
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of locationsOf(workspace, spans))
    (changes[uri] ??= []).push({ range, newText: newName });
  return { changes };
}
