/** Recognises files that are not R at all, which deserve one message and not a hundred. */
import { formHeads } from '../../../../grammar/r-heads.js';
import { looksBinary } from '../../../text/decode.js';
import type { Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { DECLARATION_SHAPES } from './shapes.js';

const SAMPLE_SIZE = 1 << 16;

const PAL_HEADER = ';; pendulum pal file';

const STATISTICS_LINE =
  /^[ \t]*(?:[a-z.][\w.$]*[ \t]*(?:<<?-|=[ \t]*(?:c|function)\()|(?:library|require|print|cat|plot|summary|source|set\.seed)\(|#!.*Rscript)/im;

function refuseBinary(source: SourceFile, report: Report): void {
  if (!looksBinary(source.text)) return;
  const diagnostic = { file: source.name, line: 1, column: 1, message: 'this is a binary file, not text' };
  report.add({ severity: 'error', code: 'syntax', ...diagnostic });
  report.throwIfErrors();
}

function refuseStatisticsScript(source: SourceFile, report: Report): void {
  const found = STATISTICS_LINE.exec(source.text.slice(0, SAMPLE_SIZE));
  if (!found) return;
  for (const { keyword } of formHeads(source.text)) if (DECLARATION_SHAPES.has(keyword)) return;
  const span = { source, start: found.index, end: found.index + found[0].length };
  report.fatal(span, 'syntax', 'this looks like a script in R, the statistics language', {
    notes: [
      'the R compiled here is an unrelated, reversible language, whose programs look like `(defmain hello (println "hello"))`',
    ],
    suggestion: 'run it with `Rscript`',
  });
}

export function refuseWrongFile(source: SourceFile, report: Report): void {
  refuseBinary(source, report);
  refuseStatisticsScript(source, report);
  if (!source.text.startsWith(PAL_HEADER)) return;
  report.fatal({ source, start: 0, end: PAL_HEADER.length }, 'syntax', 'this is Pendulum assembly, not R', {
    suggestion: 'a routine in assembly is brought in with `defextern`',
  });
}
