/** A program's text appears in a hover only through these, and so stays text. */
import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import type { FileKind } from '../../run/languages.js';
import { printable } from '../../text/printable.js';

export interface Markup {
  inline(text: string): string;
  block(text: string, kind: FileKind): string;
  content(paragraphs: readonly string[]): MarkupContent;
}

const LANGUAGE_IDS: Record<FileKind, string> = { r: 'pendulum-r', janus: 'janus', pal: 'pendulum-pal' };

const MOST_LINES = 30;
const LONGEST_LINE = 200;

function shortened(text: string): string {
  const lines = text.split('\n');
  return [...lines.slice(0, MOST_LINES), ...(lines.length > MOST_LINES ? ['…'] : [])]
    .map((line) => printable(line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line))
    .join('\n');
}

/** Longer than any run of backquotes in the text, which therefore cannot end it. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat(Math.max(least, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length + 1)));
}

export const markdown: Markup = {
  inline(whole) {
    const text = shortened(printable(whole));
    const fence = fenceFor(text, 1);
    return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
  },
  block(whole, kind) {
    const text = shortened(whole);
    const fence = fenceFor(text, 3);
    return `${fence}${LANGUAGE_IDS[kind]}\n${text}\n${fence}`;
  },
  content: (paragraphs) => ({ kind: MarkupKind.Markdown, value: paragraphs.join('\n\n') }),
};

export const plainText: Markup = {
  inline: printable,
  block: shortened,
  content: (paragraphs) => ({ kind: MarkupKind.PlainText, value: paragraphs.join('\n\n') }),
};
