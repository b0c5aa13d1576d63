/** The front end for callers that want a program or a `CompileError`. */
import type { AnalyseOptions } from '../../model/analysis.js';
import type { CheckedProgram } from '../../model/tree.js';
import { CompileError } from '../../text/diagnostic.js';
import { r } from './language.js';

export type { AnalyseOptions, LoadedFile, Loader } from '../../model/analysis.js';
export { analyseExpression } from './analyse-expression.js';

export function analyse(text: string, options?: AnalyseOptions): CheckedProgram {
  const { program, errors } = r.analyse(text, options);
  if (!program) throw new CompileError(errors);
  return program;
}
