/** The errors that show only once every routine's effects are known. */
import { quote, type Report } from '../../../text/report.js';
import { spanLine } from '../../../text/source.js';
import type { Block, Statement } from '../../../model/tree.js';
import { blocksOf, namedWord } from '../../../model/walk.js';

type Call = Extract<Statement, { kind: 'call' }>;

function refuseSharedArgument({ span, routine, args }: Call, report: Report): void {
  const words = args.map(namedWord);
  const changed = words.findIndex(
    (word, index) =>
      word && routine.effects.changesParameter[index] && words.indexOf(word) !== words.lastIndexOf(word),
  );
  if (changed < 0) return;
  const [name, parameter] = [words[changed]!.name, routine.parameters[changed]!.name];
  report.error(
    span,
    'alias',
    `${quote(name)} is passed twice, and ${quote(routine.name)} may change it as ${quote(parameter)}`,
    {
      suggestion: 'pass a copy, made with `let`, in the place where it is only read',
    },
  );
}

/** `undoer` is the `undo` or `with` that runs this statement backward, if any does. */
function refuseUndoneRead(statement: Statement, undoer: Statement | undefined, report: Report): void {
  const isRcall = statement.kind === 'call' && statement.reversed;
  const reads = statement.kind === 'read' || (statement.kind === 'call' && statement.routine.effects.reads);
  if (!reads || !(isRcall || undoer)) return;
  const what =
    statement.kind === 'call' ? `${quote(statement.routine.name)} may \`read\`, so it` : 'a `read`';
  report.error(statement.span, 'irreversible-read', `${what} cannot be run in reverse`, {
    notes: undoer && [`the \`${undoer.kind}\` on line ${spanLine(undoer.span)} undoes it`],
    suggestion: 'read the input first, outside anything that is undone',
  });
}

export function checkEffectRules(block: Block, report: Report, undoer?: Statement): void {
  for (const statement of block) {
    if (statement.kind === 'call') refuseSharedArgument(statement, report);
    refuseUndoneRead(statement, undoer, report);
    for (const inner of blocksOf(statement)) {
      const isUndone = statement.kind === 'undo' || (statement.kind === 'with' && inner === statement.setup);
      checkEffectRules(inner, report, isUndone ? statement : undoer);
    }
  }
}
