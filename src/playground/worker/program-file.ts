/** The editor's text as a file that the compiler can take. */
import type { Loader } from '../../model/analysis.js';
import { kindOf, languages, type FileKind } from '../../run/languages.js';
import { CompileError, type Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import { UsageError } from '../../text/usage-error.js';
import { sampleText } from '../samples.js';
import type { ProgramDocument } from '../stored/document.js';

const ENDINGS: Record<FileKind, string> = { r: '.r', janus: '.ja', pal: '.pal' };

const CHARACTERS_LOOKED_AT = 10_000;

/** The text counts for more than the name, since one program is often pasted over another. */
function kindOfDocument({ name, text }: ProgramDocument): FileKind {
  const told = kindOf('', text);
  if (told !== 'r') return told;
  const start = new SourceFile(name, text.slice(0, CHARACTERS_LOOKED_AT));
  const first = languages.r.tokens(start).find(({ kind }) => kind !== 'comment');
  return first && start.text[first.start] === '(' ? 'r' : kindOf(name);
}

export function programFile(document: ProgramDocument): { kind: FileKind; source: SourceFile } {
  const { name, text } = document;
  const kind = kindOfDocument(document);
  const file = kindOf(name) === kind ? name : name.replace(/\.\w*$/, '') + ENDINGS[kind];
  return { kind, source: new SourceFile(file, text) };
}

export const sampleLoader: Loader = (path, from) => {
  const name = new URL(path, `file:///${from.includes('/') ? from : ''}`).pathname.slice(1);
  const text = sampleText(name);
  if (text === undefined) throw new Error("the playground has no files but the samples' own");
  return { name, key: name, bytes: new TextEncoder().encode(text) };
};

export const withAdvice = ({ message, suggestion }: Diagnostic): string =>
  suggestion ? `${message}; ${suggestion}` : message;

export const atLine = (diagnostic: Diagnostic): string =>
  `${diagnostic.line > 0 ? `line ${diagnostic.line}: ` : ''}${withAdvice(diagnostic)}`;

/** One line for the user, whatever was thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof CompileError) return atLine(error.diagnostics[0]!);
  if (error instanceof UsageError) return atLine(error.diagnostic);
  return error instanceof Error ? error.message : String(error);
}
