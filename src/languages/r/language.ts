/** R, as the rest of the program sees it. */
import { foldCase } from '../../../grammar/r-lexer.js';
import type { Language } from '../../model/language.js';
import { analyseExpression } from './analyse-expression.js';
import { analyseProgram } from './analyse-program.js';
import { highlightTokens } from './highlight.js';
import { CONNECTIVES, STATEMENT_SHAPES } from './parse/shapes.js';
import { elementName, explain } from './wording.js';

const connectives = [...CONNECTIVES.values()].flatMap(({ words }) => words);

export const r: Language = {
  name: 'r',
  title: 'R',
  terms: { subroutine: 'subroutine', inverseCall: 'rcall' },
  keywords: [...new Set([...STATEMENT_SHAPES.keys(), 'length', ...connectives])],
  analyse: (text, options) => analyseProgram(r, text, options),
  analyseExpression,
  tokens: highlightTokens,
  foldName: foldCase,
  elementName,
  explain,
};
