/** The errors that show only once every routine's effects are known. */
import { quote, type Report } from '../../../text/report.js';
import { spanLine } from '../../../text/source.js';
import type { Block, Statement, Variable } from '../../../model/tree.js';
import { blocksOf, namedWord, targetsOf } from '../../../model/walk.js';
import { hasWrittenStep } from './statement.js';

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

function refuseChangedCounter(statement: Statement, counters: ReadonlySet<Variable>, report: Report): void {
  const changed =
    statement.kind === 'call'
      ? statement.args.filter((_, index) => statement.routine.effects.changesParameter[index])
      : targetsOf(statement);
  for (const place of changed) {
    if (place.kind !== 'variable' || !counters.has(place.variable)) continue;
    report.error(
      place.span,
      'not-a-place',
      `${quote(place.span)} counts a loop that has a step, so the body cannot change it`,
      {
        suggestion: 'change a copy, made with `let`, or write the loop with `from … until`',
      },
    );
  }
}

export function checkEffectRules(body: Block, report: Report): void {
  /** Of the loops with `by` that have been met. */
  const counters = new Set<Variable>();

  function check(block: Block, undoer?: Statement): void {
    for (const statement of block) {
      if (statement.kind === 'call') refuseSharedArgument(statement, report);
      if (statement.kind === 'for' && statement.changesVariable && hasWrittenStep(statement))
        counters.add(statement.variable);
      if (counters.size > 0) refuseChangedCounter(statement, counters, report);
      refuseUndoneRead(statement, undoer, report);
      for (const inner of blocksOf(statement)) {
        const isUndone =
          statement.kind === 'undo' || (statement.kind === 'with' && inner === statement.setup);
        check(inner, isUndone ? statement : undoer);
      }
    }
  }

  check(body);
}
