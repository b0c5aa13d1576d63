import { MAX_DIAGNOSTICS } from '../../../model/limits.js';
import { Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { parseFile } from '../parse/parse.js';

/** Throws a `CompileError` unless the grammar accepts the text. The rewriter itself takes that on trust. */
export function checkSyntax(source: SourceFile): void {
  const report = new Report(MAX_DIAGNOSTICS);
  parseFile(source, report);
  report.throwIfErrors();
}
