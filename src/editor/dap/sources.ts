/** The program's files, and places in them, as the protocol names them. */
import { basename } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { DebugError } from '../../debug/data/errors.js';
import type { DebugSession } from '../../debug/session.js';
import type { SourceRange } from '../../debug/data/values.js';
import { fileKey } from '../../io/sources.js';
import type { SourceFile } from '../../text/source.js';
import type { Client } from './client.js';

/** The library has no files, so the editor asks for its text by number. */
export function sourceNamed({ sources }: DebugSession, file: string): DebugProtocol.Source {
  const index = sources.findIndex(({ name, isLibrary }) => name === file && isLibrary);
  return index < 0 ? { name: basename(file), path: file } : { name: file, sourceReference: index + 1 };
}

export function findSource(
  { sources }: DebugSession,
  { path, sourceReference }: DebugProtocol.Source,
): SourceFile {
  const key = path && fileKey(path);
  const source = sourceReference
    ? sources[sourceReference - 1]
    : sources.find(({ name }) => fileKey(name) === key);
  if (!source) throw new DebugError('this file is not part of the program');
  return source;
}

export function placeOf(session: DebugSession, client: Client, { file, line, column }: SourceRange) {
  return {
    source: sourceNamed(session, file),
    line: line - client.lineOffset,
    column: column - client.columnOffset,
  };
}
