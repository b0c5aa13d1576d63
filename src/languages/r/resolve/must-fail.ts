/** Warnings of a `let`, `scope` or `if` whose check at the end is sure to fail. */
import { quote } from '../../../text/report.js';
import type { Span } from '../../../text/source.js';
import {
  isWrittenZero,
  type Block,
  type Expression,
  type Place,
  type Statement,
  type Variable,
} from '../../../model/tree.js';
import { blocksOf, namedWord, placesIn } from '../../../model/walk.js';
import type { Warn } from './scope.js';
import { WriteLog, type Watch } from './write-log.js';

type If = Extract<Statement, { kind: 'if' }>;
type Branch = 'then' | 'else';

const isUnwritten = (expression: Expression, watch: Watch): boolean =>
  placesIn(expression).every((place) => watch.isUnwritten(place));

/** Whether the statements since the watch began surely leave this word with another value. */
function surelyDiffers(expression: Expression, watch: Watch): boolean {
  const steps: number[] = [];
  const masks: number[] = [];
  for (const write of watch.writesTo(expression)) {
    if (write?.kind !== 'update' || write.value.kind !== 'number') return false;
    // `<-` and `->` act as `+=` and `-=` whenever they do not fail themselves.
    if (write.operator === '+=' || write.operator === '<-') steps.push(write.value.value);
    else if (write.operator === '-=' || write.operator === '->') steps.push(-write.value.value);
    else if (write.operator === '^=') masks.push(write.value.value);
    else return false;
  }
  if (masks.length === 0) return steps.reduce((sum, step) => (sum + step) | 0, 0) !== 0;
  return steps.length === 0 && masks.reduce((all, mask) => all ^ mask) !== 0;
}

function onlyWriteTo(expression: Expression, watch: Watch): Statement | undefined {
  const [first, ...others] = watch.writesTo(expression);
  return others.length === 0 ? first : undefined;
}

const breaksEquality = (a: Expression, b: Expression, watch: Watch): boolean =>
  (surelyDiffers(a, watch) && isUnwritten(b, watch)) || (surelyDiffers(b, watch) && isUnwritten(a, watch));

/** Whether a strict order between the two is surely broken: they were swapped, or one is 0 and the other negated. */
function breaksOrder(a: Expression, b: Expression, watch: Watch): boolean {
  if (isWrittenZero(a) || isWrittenZero(b))
    return onlyWriteTo(isWrittenZero(a) ? b : a, watch)?.kind === 'negate';
  const write = onlyWriteTo(a, watch);
  return write?.kind === 'swap' && write === onlyWriteTo(b, watch) && namedWord(a) !== namedWord(b);
}

function flips(condition: Expression, branch: Branch, watch: Watch): boolean {
  const other = branch === 'then' ? 'else' : 'then';
  if (condition.kind === 'unary' && condition.operator === '!') return flips(condition.operand, other, watch);
  if (condition.kind !== 'binary') return branch === 'else' && surelyDiffers(condition, watch);
  const { operator, left, right } = condition;
  if (operator === (branch === 'then' ? '=' : '!=')) return breaksEquality(left, right, watch);
  const isStrict =
    branch === 'then' ? operator === '<' || operator === '>' : operator === '<=' || operator === '>=';
  return isStrict && breaksOrder(left, right, watch);
}

const placeOf = (variable: Variable): Place => ({ kind: 'variable', span: variable.span, variable });

function warnOfLeftover(span: Span, form: string, changed: string, warn: Warn): void {
  const message = `${changed} is changed and never changed back, so this \`${form}\` fails at its end`;
  warn(span, 'not-zero', message, {
    suggestion: `undo the change to ${changed} before the end, as \`with\` does`,
  });
}

export function warnOfSureFailures(body: Block, warn: Warn): void {
  const log = new WriteLog();

  function visitIf(statement: If): void {
    for (const branch of ['then', 'else'] as const) {
      const fails = log.uncertainly(() => {
        const watch = log.watch(placesIn(statement.condition));
        visit(statement[branch]);
        return !statement.exit && flips(statement.condition, branch, watch);
      });
      if (!fails) continue;
      const message = `the \`${branch}\` branch changes whether ${quote(statement.condition.span)} holds, so this \`if\` fails when it is taken`;
      warn(statement.span, 'condition-changed', message, {
        suggestion: 'end the `if` with `fi` and a test that tells the branches apart afterwards',
      });
    }
  }

  function visitLet({ span, variable, value, body }: Extract<Statement, { kind: 'let' }>): void {
    const local = placeOf(variable);
    const watch = log.watch([local, ...placesIn(value)]);
    visit(body);
    if (!breaksEquality(local, value, watch)) return;
    const changed = isUnwritten(local, watch) ? value.span : variable.name;
    warnOfLeftover(span, 'let', quote(changed), warn);
  }

  function visitScope({ span, variables, body }: Extract<Statement, { kind: 'scope' }>): void {
    const watch = log.watch(variables.map(placeOf));
    visit(body);
    for (const variable of variables) {
      if (surelyDiffers(placeOf(variable), watch)) warnOfLeftover(span, 'scope', quote(variable.name), warn);
    }
  }

  function visit(block: Block): void {
    for (const statement of block) {
      if (statement.kind === 'if') visitIf(statement);
      else if (statement.kind === 'let') visitLet(statement);
      else if (statement.kind === 'scope') visitScope(statement);
      else {
        log.record(statement);
        for (const inner of blocksOf(statement)) {
          const runsOnce =
            (statement.kind === 'with' || statement.kind === 'borrow' || statement.kind === 'array') &&
            inner === statement.body;
          if (runsOnce) visit(inner);
          else log.uncertainly(() => visit(inner));
        }
      }
    }
  }

  visit(body);
}
