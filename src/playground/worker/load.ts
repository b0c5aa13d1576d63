import { assemble, compile, DebugSession } from '../../browser.js';
import { parseInput, type Input } from '../../run/input.js';
import type { Assembly } from '../protocol.js';
import type { ProgramDocument } from '../stored/document.js';
import { programFile, sampleLoader } from './program-file.js';

export function inputOf({ input, inputFormat: format, inputLength: withLength }: ProgramDocument): Input {
  return parseInput(new TextEncoder().encode(input), { file: 'input', format, withLength });
}

export function sessionOf(
  document: ProgramDocument,
  { words }: Input,
  previous?: DebugSession,
): DebugSession {
  const { kind, source } = programFile(document);
  const { name: file, text } = source;
  const { optimise, wrap } = document;
  const program =
    kind === 'pal'
      ? assemble(text, { file })
      : compile(text, { file, language: kind, optimise, wrap, loader: sampleLoader });
  return new DebugSession(program, { input: words }, previous);
}

export function assemblyOf({ assembly, sources }: DebugSession): Assembly {
  const rows = Array.from({ length: assembly.length }, (_, index) => assembly.row(index));
  return {
    text: rows.map(({ text }) => text).join('\n'),
    lines: Int32Array.from(rows, ({ file, line = 0 }) => (file === sources[0]!.name ? line : 0)),
  };
}
