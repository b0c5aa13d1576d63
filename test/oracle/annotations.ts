/** What a test program says of itself in its comments. */
import { numberOf } from './reader.js';

export interface Annotations {
  /** From the `;> ` lines, each ended by a line break. */
  readonly output: string;
  /** From the `; input: …` line. */
  readonly input: number[];
  /** From `; error: CODE`, which stands on the line to be reported. */
  readonly errors: { readonly code: string; readonly line: number }[];
}

export function annotationsOf(text: string): Annotations {
  const lines = text.split(/\r?\n/);
  const input = /^; input:(.*)$/m.exec(text)?.[1]?.match(/\S+/g) ?? [];
  return {
    output: lines.map((line) => (line.startsWith(';>') ? `${line.slice(3)}\n` : '')).join(''),
    input: input.map((token) => numberOf(token) ?? NaN),
    errors: lines.flatMap((line, index) => {
      const code = /; error: ([a-z-]+)/.exec(line)?.[1];
      return code ? [{ code, line: index + 1 }] : [];
    }),
  };
}
