/** Warnings of a `let`, `scope` or `if` whose check at the end is sure to fail. */
import { quote } from '../../text/report.js';
import type { Block, Expression, Statement, Variable } from '../tree.js';
import { blocksOf, namedWord, placesIn } from './walk.js';
import type { Warn } from './warnings.js';
import { WriteLog, type Watch } from './write-log.js';

type If = Extract<Statement, { kind: 'if' }>;
type Branch = 'then' | 'else';

const isZero = (expression: Expression): boolean => expression.kind === 'number' && expression.value === 0;

const isUnwritten = (expression: Expression, watch: Watch): boolean =>
  placesIn(expression).every((place) => watch.isUnwritten(place));

/** Whether the statements since the watch began surely leave this word with another value. */
function surelyDiffers(expression: Expression, watch: Watch): boolean {
  let [sum, xor] = [0, 0];
  for (const write of watch.writesTo(expression)) {
    if (write?.kind !== 'update' || write.value.kind !== 'number') return false;
    // `<-` and `->` act as `+=` and `-=` whenever they do not fail themselves.
    if (write.operator === '+=' || write.operator === '<-') sum = (sum + write.value.value) | 0;
    else if (write.operator === '-=' || write.operator === '->') sum = (sum - write.value.value) | 0;
    else if (write.operator === '^=') xor ^= write.value.value;
    else return false;
  }
  return (sum === 0) !== (xor === 0) && !mixesSumAndXor(expression, watch);
}

function mixesSumAndXor(expression: Expression, watch: Watch): boolean {
  const isXor = Array.from(
    watch.writesTo(expression),
    (write) => write?.kind === 'update' && write.operator === '^=',
  );
  return isXor.includes(true) && isXor.includes(false);
}

function onlyWriteTo(expression: Expression, watch: Watch): Statement | undefined {
  const [first, ...others] = watch.writesTo(expression);
  return others.length === 0 ? first : undefined;
}

const breaksEquality = (a: Expression, b: Expression, watch: Watch): boolean =>
  (surelyDiffers(a, watch) && isUnwritten(b, watch)) || (surelyDiffers(b, watch) && isUnwritten(a, watch));

/** Whether `small < large` is surely false now, given that it held: the two were swapped, or a sign changed. */
function breaksOrder(small: Expression, large: Expression, watch: Watch): boolean {
  if (isZero(small) || isZero(large))
    return onlyWriteTo(isZero(small) ? large : small, watch)?.kind === 'negate';
  const write = onlyWriteTo(small, watch);
  return (
    write?.kind === 'swap' && write === onlyWriteTo(large, watch) && namedWord(small) !== namedWord(large)
  );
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
      warn(
        statement.span,
        'condition-changed',
        message,
        'end the `if` with `fi` and a test that tells the branches apart afterwards',
      );
    }
  }

  function visitScope(
    statement: Statement,
    variables: readonly Variable[],
    value: Expression | undefined,
    inner: Block,
  ): void {
    const places = variables.map(
      (variable) => ({ kind: 'variable', span: variable.span, variable }) as const,
    );
    const watch = log.watch([...places, ...(value ? placesIn(value) : [])]);
    visit(inner);
    if (value && !isUnwritten(value, watch)) return;
    for (const place of places.filter((place) => surelyDiffers(place, watch))) {
      const name = quote(place.variable.name);
      const message = `${name} is changed and never changed back, so this \`${statement.kind}\` fails at its end`;
      warn(
        statement.span,
        'not-zero',
        message,
        `undo the change to ${name} before the end, as \`with\` does`,
      );
    }
  }

  function visit(block: Block): void {
    for (const statement of block) {
      if (statement.kind === 'if') visitIf(statement);
      else if (statement.kind === 'let')
        visitScope(statement, [statement.variable], statement.value, statement.body);
      else if (statement.kind === 'scope')
        visitScope(statement, statement.variables, undefined, statement.body);
      else {
        log.record(statement);
        for (const inner of blocksOf(statement)) {
          const runsOnce =
            (statement.kind === 'with' || statement.kind === 'borrow') && inner === statement.body;
          if (runsOnce) visit(inner);
          else log.uncertainly(() => visit(inner));
        }
      }
    }
  }

  visit(body);
}
