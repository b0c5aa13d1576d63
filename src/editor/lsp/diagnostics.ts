/** Errors and warnings, and the fixes that come with them. */
import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic,
  type Range,
} from 'vscode-languageserver';
import type { Diagnostic as Message } from '../../text/diagnostic.js';
import { printable } from '../../text/printable.js';
import type { View } from './reading.js';
import type { Workspace } from './workspace.js';

function rangeOfMessage({ line, column, endLine = line, endColumn = column }: Message): Range {
  const at = (line: number, column: number) => ({
    line: Math.max(line - 1, 0),
    character: Math.max(column - 1, 0),
  });
  return { start: at(line, column), end: at(endLine, endColumn) };
}

function asDiagnostic(message: Message): Diagnostic {
  const { severity, code, notes = [], suggestion } = message;
  const range = rangeOfMessage(message);
  // A whole loop or routine underlined would hide the errors inside it.
  if (range.end.line > range.start.line) range.end = { line: range.start.line + 1, character: 0 };
  return {
    range,
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: 'pendulum',
    message: [message.message, ...notes, ...(suggestion ? [suggestion] : [])].map(printable).join('\n'),
  };
}

/** For a message about a file that has no text, such as one that is not there. */
const TOP = { line: 1, column: 1, endLine: 1, endColumn: 1 };

const messagesOf = ({ reading }: View): Message[] => [...reading.errors, ...reading.warnings()];

/** For each open file, and each file with a message that an open one includes. */
export function diagnosticsByUri(workspace: Workspace): Map<string, Diagnostic[]> {
  const found = new Map(workspace.openUris.map((uri) => [uri, new Map<string, Diagnostic>()]));
  for (const openUri of workspace.openUris) {
    const view = workspace.view(openUri)!;
    const files = new Set(view.reading.sources.map(({ name }) => name));
    for (const message of messagesOf(view)) {
      const isElsewhere = files.has(message.file) && message.file !== view.source.name;
      if (isElsewhere && view.source !== view.reading.sources[0]) continue;
      const uri = isElsewhere ? workspace.uriOf(message.file) : openUri;
      const diagnostic = asDiagnostic(files.has(message.file) ? message : { ...message, ...TOP });
      const identity = `${message.line}:${message.column}:${message.code}`;
      found.set(uri, (found.get(uri) ?? new Map<string, Diagnostic>()).set(identity, diagnostic));
    }
  }
  return new Map(Array.from(found, ([uri, diagnostics]) => [uri, [...diagnostics.values()]]));
}

export function quickFixes(view: View, uri: string, asked: Range): CodeAction[] {
  return messagesOf(view).flatMap((message) => {
    const { file, replacement } = message;
    const range = rangeOfMessage(message);
    const isAsked = range.start.line <= asked.end.line && asked.start.line <= range.end.line;
    if (replacement === undefined || file !== view.source.name || !isAsked) return [];
    return {
      title: replacement === '' ? 'Delete it' : `Change to ${printable(replacement)}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [asDiagnostic(message)],
      isPreferred: true,
      edit: { changes: { [uri]: [{ range, newText: replacement }] } },
    };
  });
}
