/** R, as the rest of the program sees it. */
import { foldCase } from '../../../grammar/r-lexer.js';
import type { AnalyseOptions, Analysis } from '../../model/analysis.js';
import type { Language } from '../../model/language.js';
import { CompileError } from '../../text/diagnostic.js';
import { SourceFile } from '../../text/source.js';
import { analyse, analyseExpression } from './analyse.js';
import { highlightTokens } from './highlight.js';
import { CONNECTIVES, STATEMENT_SHAPES } from './parse/shapes.js';

function analyseWithoutThrowing(text: string, options: AnalyseOptions = {}): Analysis {
  try {
    const program = analyse(text, options);
    return {
      sources: program.sources,
      errors: [],
      program,
      warnings: () => program.warnings,
      definitions: () => [],
    };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const sources = [new SourceFile(options.file ?? '<source>', text)];
    return { sources, errors: error.diagnostics, warnings: () => [], definitions: () => [] };
  }
}

export const r: Language = {
  name: 'r',
  title: 'R',
  keywords: [
    ...new Set([
      ...STATEMENT_SHAPES.keys(),
      'length',
      ...[...CONNECTIVES.values()].flatMap(({ words }) => words),
    ]),
  ],
  analyse: analyseWithoutThrowing,
  analyseExpression,
  tokens: highlightTokens,
  foldName: foldCase,
  elementName: (array, indices) => indices.reduce((base, index) => `(${base} _ ${index})`, array),
  explain: (failure, finding) => failure.explain(finding),
};
