import type { TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { rewriters } from '../../run/rewriters.js';
import { CompileError } from '../../text/diagnostic.js';
import type { View } from './reading.js';

function formatted({ kind, source }: View): string | undefined {
  try {
    return kind === 'pal' ? undefined : rewriters[kind].format(source);
  } catch (error) {
    // The syntax error is already on the screen, and a save is not to be interrupted by it.
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** One edit, of the lines from the first that changes to the last, so that the cursor stays put elsewhere. */
export function formattingEdits(view: View, document: TextDocument): TextEdit[] {
  const text = formatted(view);
  if (text === undefined || text === view.source.text) return [];
  const [before, after] = [view.source.text.split(/(?<=\n)/), text.split(/(?<=\n)/)];
  const shorter = Math.min(before.length, after.length);
  let [top, bottom] = [0, 0];
  while (top < shorter && before[top] === after[top]) top++;
  while (top + bottom < shorter && before.at(-1 - bottom) === after.at(-1 - bottom)) bottom++;
  const whole = document.getText();
  const start = { line: top, character: top === 0 && whole.startsWith('\uFEFF') ? 1 : 0 };
  const end = bottom > 0 ? { line: before.length - bottom, character: 0 } : document.positionAt(whole.length);
  const lineEnd = /\r\n?|\n/.exec(whole)?.[0] ?? '\n';
  const newText = after
    .slice(top, after.length - bottom)
    .join('')
    .replaceAll('\n', lineEnd);
  return [{ range: { start, end }, newText }];
}
