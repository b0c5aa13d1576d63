/** Answers questions about the editor's text. */
import { analysePal } from '../../pal/analyse.js';
import { palTokens } from '../../pal/tokens.js';
import { languages } from '../../run/languages.js';
import { rewriters } from '../../run/rewriters.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import type { Problem, TextAnswers, TextQuestion, TextReply } from '../protocol.js';
import type { ProgramDocument } from '../stored/document.js';
import { messageOf, programFile, sampleLoader, withAdvice } from './program-file.js';

/** A longer text is shown plain, so that typing in it stays quick. */
const LONGEST_HIGHLIGHTED = 500_000;

function problemOf(diagnostic: Diagnostic, source: SourceFile): Problem {
  const { file, line, column, endLine = line, endColumn = column, severity, replacement } = diagnostic;
  const message = withAdvice(diagnostic);
  if (file !== source.name)
    return { start: 0, end: 0, line: 1, severity, message: `${file}:${line}: ${message}` };
  const offset = (atLine: number, atColumn: number) =>
    Math.min(source.text.length, source.lineStart(Math.max(1, atLine)) + Math.max(0, atColumn - 1));
  return {
    start: offset(line, column),
    end: offset(endLine, endColumn),
    line,
    severity,
    message,
    replacement,
  };
}

function analyse(document: ProgramDocument): TextAnswers['analyse'] {
  const { kind, source } = programFile(document);
  const tokensOf = kind === 'pal' ? palTokens : languages[kind].tokens;
  const tokens = source.text.length > LONGEST_HIGHLIGHTED ? [] : tokensOf(source);
  let diagnostics: Diagnostic[];
  if (kind === 'pal') {
    const { errors, image } = analysePal(source);
    diagnostics = [...errors, ...(image?.warnings ?? [])];
  } else {
    const options = { file: source.name, loader: sampleLoader, wrap: document.wrap };
    const analysis = languages[kind].analyse(source.text, options);
    diagnostics = [...analysis.errors, ...analysis.warnings()];
  }
  return { kind, name: source.name, tokens, problems: diagnostics.map((each) => problemOf(each, source)) };
}

function invert(document: ProgramDocument): TextAnswers['invert'] {
  const { kind, source } = programFile(document);
  if (kind === 'pal') throw new Error('assembly is its own inverse: the machine runs it with `DIR` = −1');
  const text = rewriters[kind].invert(source, { file: source.name, loader: sampleLoader });
  return { text, tokens: languages[kind].tokens(new SourceFile(source.name, text)) };
}

function format(document: ProgramDocument): string {
  const { kind, source } = programFile(document);
  if (kind === 'pal') throw new Error('only R and Janus can be formatted');
  return rewriters[kind].format(source);
}

const topics: { [Topic in keyof TextAnswers]: (document: ProgramDocument) => TextAnswers[Topic] } = {
  analyse,
  invert,
  format,
};

export function reply({ id, topic, document }: TextQuestion): TextReply {
  try {
    return { id, answer: topics[topic](document) };
  } catch (error) {
    return { id, refusal: messageOf(error) };
  }
}
