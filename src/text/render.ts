import type { Diagnostic, StackEntry } from './diagnostic.js';
import { printable } from './printable.js';

const STYLES = { error: '1;31', warning: '1;33', strong: '1', margin: '34', help: '1;32' } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/**
 * Columns in a terminal. The string-width package is exact, but takes longer to load than a small
 * program takes to compile, and an underline can afford to be approximate.
 */
function displayWidth(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{EPres}\u3000-\u303F\uFF01-\uFF60]/gu;
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, '').replace(wide, '..')].length;
}

function excerptLines({ excerpt, line, severity }: Diagnostic, paint: Paint): string[] {
  if (!excerpt || excerpt.text.trim() === '') return [];
  const text = printable(excerpt.text);
  const indent = ' '.repeat(displayWidth(text.slice(0, excerpt.start)));
  const underline = '^'.repeat(Math.max(1, displayWidth(text.slice(excerpt.start, excerpt.end).trimEnd())));
  return [
    `${paint('margin', ` ${line} |`)} ${text.trimEnd()}`,
    `${paint('margin', ` ${' '.repeat(String(line).length)} |`)} ${indent}${paint(severity, underline)}`,
  ];
}

function frameLine({ routine, reversed, file, line }: StackEntry): string {
  return printable(`  in ${routine}${reversed ? ' (in reverse)' : ''} at ${file}:${line}`);
}

/** The message as a terminal shows it, with no final line break. */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  { colour = false }: { colour?: boolean } = {},
): string {
  const paint: Paint = (style, text) => (colour ? `\x1B[${STYLES[style]}m${text}\x1B[0m` : text);
  const {
    file,
    line,
    column,
    severity,
    code,
    message,
    suggestion,
    notes = [],
    cycle,
    stack = [],
  } = diagnostic;
  const place = paint('strong', `${printable(file || 'pendulum')}:${line > 0 ? `${line}:${column}:` : ''}`);
  const lines = [
    `${place} ${paint(severity, `${severity}[${code}]:`)} ${printable(message)}`,
    ...excerptLines(diagnostic, paint),
    ...notes.map((note) => `  ${paint('strong', 'note:')} ${printable(note)}`),
  ];
  if (suggestion) lines.push(`  ${paint('help', 'help:')} ${printable(suggestion)}`);
  if (cycle !== undefined) lines.push(`  at cycle ${cycle}`);
  lines.push(...stack.map(frameLine));
  if (diagnostic.omittedFrames) lines.push(`  … and ${diagnostic.omittedFrames} more`);
  return lines.join('\n');
}
