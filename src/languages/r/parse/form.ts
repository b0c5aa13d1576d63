/** Parses one top-level form. A form inside it that is refused is explained and stepped over, so it hides no others. */
import type { Token } from '../../../../grammar/r-syntax.js';
import type { Report } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { parseWithLookahead, startEarley, type Column } from './earley.js';
import { explainExpression, explainStatement, type Callables, type Role } from './explain.js';
import { elementsOf, sizeOf } from './forms.js';
import { isOperator } from './operators.js';
import { STATEMENT_SHAPES } from './shapes.js';

export interface FormContext {
  readonly report: Report;
  /** For the advice on a form that starts with the name of a routine or a function. */
  readonly callable: Callables;
  /** Told of tokens that are left out of the tree. */
  skipped(tokens: readonly Token[]): void;
}

interface OpenForm {
  readonly index: number;
  /** The parser's state just before the form. */
  readonly before: Column;
  isExplained?: boolean;
}

const isInfix = (tokens: readonly Token[], open: number): boolean =>
  isOperator(tokens[open + 1 + sizeOf(tokens[open + 1]!)]);

/** What the innermost open form stands for. Undefined for a clause of another form, such as a parameter list. */
function roleOf(tokens: readonly Token[], open: readonly OpenForm[]): Role | undefined {
  for (let depth = open.length - 1; ; depth--) {
    const { statement, expression, declaration } = open[depth]!.before.wants;
    if (!statement) return expression ? 'expression' : declaration ? 'declaration' : undefined;
    if (!expression) return 'statement';
    // The first element of a statement is an update's target, or else the first statement of a list.
    if (isInfix(tokens, open[depth - 1]!.index)) return 'expression';
  }
}

/** A bad word is usually the whole cause. An operand such as `$1` is not: it follows an unknown statement. */
function isAlreadyReported([head, second]: readonly Token[], culprit: Token, role: Role): boolean {
  if (
    role !== 'expression' &&
    head?.type === 'name' &&
    second?.type === 'invalid' &&
    !STATEMENT_SHAPES.has(head.text)
  ) {
    return !/^[$'\w“]/.test(spanText(second));
  }
  return [head, second, culprit].some((token) => token?.type === 'invalid');
}

function explain(
  tokens: readonly Token[],
  index: number,
  role: Role,
  culprit: Token,
  context: FormContext,
): void {
  const elements = elementsOf(tokens, index).map((element) => tokens[element]!);
  if (isAlreadyReported(elements, culprit, role)) return;
  const form = { span: tokens[index]!, elements, culprit };
  const { span, code, message, ...advice } =
    role === 'expression' ? explainExpression(form) : explainStatement(form, role, context.callable);
  context.report.error(span, code ?? 'syntax', message, advice);
}

/** In `((x) …)` the `(x)` passes for an update's target, and is only seen to be a bad statement later. */
function firstStatementOf(tokens: readonly Token[], list: number): number {
  let index = list;
  while (tokens[index + 1]!.type === 'open' && !isInfix(tokens, index)) index++;
  return index;
}

function parseAroundErrors(tokens: readonly Token[], start: Role, context: FormContext): unknown {
  const earley = startEarley(start);
  const open: OpenForm[] = [];
  let position = 0;
  let last: Token | undefined;
  let beforeLast = earley.column();
  let standIn: Token | undefined;

  function next(): Token | undefined {
    // The last token was accepted, so only now does it open or close a form.
    if (last?.type === 'close') open.pop();
    if (last?.type === 'open') open.push({ index: position - 1, before: beforeLast });
    beforeLast = earley.column();
    [last, standIn] = [standIn ?? tokens[position++], undefined];
    return last;
  }

  /** Goes on as if the word or form at `index`, which began in the state `before`, were an invalid token. */
  function stepOver(index: number, before: Column): void {
    position = index + sizeOf(tokens[index]!);
    const skipped = tokens.slice(index, position);
    context.skipped(skipped);
    earley.rewind(before);
    [last, standIn] = [undefined, { ...tokens[index]!, type: 'invalid', text: '', skipped }];
  }

  while (!earley.feed(next)) {
    let role: Role | undefined;
    while (open.length > 0 && !(role = roleOf(tokens, open))) open.pop();
    const form = open.at(-1)!;
    const wantsStatement = beforeLast.wants.statement !== undefined;
    const blamed =
      role === 'statement' && !wantsStatement ? firstStatementOf(tokens, form.index) : form.index;
    if (!form.isExplained) explain(tokens, blamed, role!, last!, context);
    form.isExplained = true;
    // A stray word among a body's statements need not cost the whole form.
    const isStrayWord = wantsStatement && last!.type !== 'close' && tokens[form.index + 1]!.type === 'name';
    if (isStrayWord) stepOver(position - 1, beforeLast);
    else {
      stepOver(form.index, open.pop()!.before);
      if (open.length === 0) return undefined;
    }
  }
  return earley.results()[0];
}

/** The tree that the grammar gives for `start`, or undefined if the form as a whole is refused. */
export function parseForm(tokens: readonly Token[], start: Role, context: FormContext): unknown {
  return parseWithLookahead(tokens, start)[0] ?? parseAroundErrors(tokens, start, context);
}
