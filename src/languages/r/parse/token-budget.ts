/** Dense text such as `()()()` can fill the heap while well within the limit on size, so tokens have their own. */
import { scan } from '../../../../grammar/r-lexer.js';
import { counted } from '../../../text/counted.js';
import { type Report } from '../../../text/report.js';
import type { SourceFile } from '../../../text/source.js';
import { MAX_TOKENS } from '../../../model/limits.js';

/** Gives the function to call with each file, before it is parsed. */
export function tokenBudget(report: Report): (source: SourceFile) => void {
  const uncounted: SourceFile[] = [];
  let characters = 0;
  let tokens = 0;
  return (added) => {
    uncounted.push(added);
    characters += added.text.length;
    // A token has at least one character, so most programs need no counting.
    if (characters <= MAX_TOKENS) return;
    for (const source of uncounted.splice(0)) {
      for (const { type, offset } of scan(source.text)) {
        if (type === 'space' || type === 'comment' || ++tokens <= MAX_TOKENS) continue;
        const message = `the program has more than ${counted(MAX_TOKENS, 'token')}`;
        report.fatal({ source, start: offset, end: offset + 1 }, 'limit', message, {
          suggestion: 'keep large data in a file of its own, for `defembed` or `--input`',
        });
      }
    }
  };
}
