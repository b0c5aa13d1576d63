/** Says what is wrong with a form that the grammar refused, from the form's shape. */
import { UPDATE_OPERATORS } from '../../../../grammar/r-lexer.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { correction } from '../../../text/suggest.js';
import { write, type Advice, type Explanation } from './bad-word.js';
import { missingParentheses } from './grouping.js';
import { isOperator } from './operators.js';
import { DECLARATION_SHAPES, FOREIGN_KEYWORDS, FOREIGN_STATEMENTS, STATEMENT_SHAPES } from './shapes.js';

export type Role = 'declaration' | 'statement' | 'expression';

export interface RefusedForm {
  readonly span: Span;
  readonly elements: readonly Token[];
  /** The token that could not come next. It may lie in a clause of the form, such as a `let`'s binding. */
  readonly culprit: Token;
}

export interface Mistake extends Explanation {
  readonly span: Span;
  readonly code?: 'unknown-statement';
}

/** What a name is, if it is one that takes arguments. */
export type Callables = (name: string) => 'routine' | 'function' | undefined;

const PREFIX_OPERATORS = new Set(['-', '~', '!', '*', '&']);

function wrongShape({ span, culprit }: RefusedForm, what: string, shape: string): Mistake {
  const suggestion = `the form is \`${shape}\``;
  return culprit.type === 'close'
    ? { span, message: `this ${what} is incomplete`, suggestion }
    : { span: culprit, message: `${quote(culprit)} does not belong here in this ${what}`, suggestion };
}

function adviseOnStatement(head: Token, role: Role, callable: Callables): Advice {
  const word = spanText(head);
  const kind = role === 'declaration' ? undefined : callable(head.text);
  if (kind === 'function')
    return { suggestion: `a function gives a value: ${quote(`(place += (${word} …))`)}` };
  if (kind === 'routine') {
    return {
      suggestion: `to run the routine, write ${quote(`(call ${word} …)`)}`,
      replacement: `call ${word}`,
    };
  }
  if (word.endsWith('--')) {
    const replacement = `${word.slice(0, -2)} --`;
    return { suggestion: `an operator needs a space: ${quote(`(${replacement})`)}`, replacement };
  }
  const keyword = FOREIGN_KEYWORDS.get(head.text);
  if (keyword) return correction(keyword, [keyword]);
  if (FOREIGN_STATEMENTS.has(head.text)) return { suggestion: FOREIGN_STATEMENTS.get(head.text) };
  return correction(word, (role === 'declaration' ? DECLARATION_SHAPES : STATEMENT_SHAPES).keys());
}

function unknownStatement(head: Token, role: Role, callable: Callables): Mistake {
  const message = `there is no ${role === 'declaration' ? 'definition' : 'statement'} called ${quote(head)}`;
  return { span: head, code: 'unknown-statement', message, ...adviseOnStatement(head, role, callable) };
}

function explainInfixStatement(form: RefusedForm, operator: Token): Mistake {
  if (operator.text === '++' || operator.text === '--') {
    return wrongShape(form, 'update', `(place ${operator.text})`);
  }
  if (UPDATE_OPERATORS.has(operator.text)) {
    const mistake = wrongShape(
      form,
      'update',
      `(place ${operator.text} ${operator.text === '<->' ? 'place' : 'value'})`,
    );
    return missingParentheses(form.span, form.elements, form.culprit, 2) ?? mistake;
  }
  const suggestion =
    operator.text === '='
      ? '`=` compares; to set a place that is 0 use `<-`, and to change one use `+=`, `-=` or `^=`'
      : 'use its value in a statement, such as `(place += value)`';
  return {
    span: form.span,
    message: `${quote(form.span)} is an expression, but a statement is needed here`,
    suggestion,
  };
}

/** The ways of other Lisps with a `let`, and the easy slip with a local array. */
function adviseOnLocals({ elements, culprit }: RefusedForm, keyword: string): Advice | undefined {
  const list = elements[1];
  if (list?.type !== 'open' || culprit.end >= list.end || isOperator(culprit) || culprit.type === 'close')
    return undefined;
  if (keyword === 'let')
    return { suggestion: 'a binding has an operator, as in `(let ((a <- 1) (b <- 2)) …)`' };
  if (keyword !== 'scope' || culprit.type !== 'number') return undefined;
  return {
    suggestion: `an array and its one length have parentheses of their own: ${quote(`(scope ((name ${culprit.text})) …)`)}`,
  };
}

/** The words that other languages have in the head of a `for`. */
const LOOP_WORDS: ReadonlyMap<string, string> = new Map([
  ['step', 'by'],
  ['below', 'until'],
  ['down-to', 'downto'],
]);

function adviseOnKeywordStatement(form: RefusedForm, keyword: string): Advice | undefined {
  const { elements, culprit } = form;
  const parameters = elements[2];
  if (keyword === 'for' && LOOP_WORDS.has(culprit.text)) return write(LOOP_WORDS.get(culprit.text)!);
  if (keyword === 'deffun' && parameters?.type === 'open' && parameters.size === 2)
    return { suggestion: 'a function has at least one parameter; name a fixed value with `defconst`' };
  return adviseOnLocals(form, keyword);
}

function explainKeywordStatement(form: RefusedForm, keyword: string, shape: string): Mistake {
  const { span, elements, culprit } = form;
  const grouping = missingParentheses(span, elements, culprit, keyword === 'for' ? 3 : 1);
  return (
    grouping ?? { ...wrongShape(form, `\`${keyword}\``, shape), ...adviseOnKeywordStatement(form, keyword) }
  );
}

export function explainStatement(form: RefusedForm, role: Role, callable: Callables): Mistake {
  const { span, elements, culprit } = form;
  const [head, second] = elements;
  const shape = head?.type === 'name' && !isOperator(second) ? STATEMENT_SHAPES.get(head.text) : undefined;
  if (head?.type === 'name' && !isOperator(second) && !shape) return unknownStatement(head, role, callable);
  if (role === 'declaration' && !(shape && DECLARATION_SHAPES.has(head!.text))) {
    return {
      span,
      message: 'only definitions can stand outside a routine',
      suggestion: 'put statements inside `(defmain name …)`',
    };
  }
  if (shape) return explainKeywordStatement(form, head!.text, shape);
  if (isOperator(second)) return explainInfixStatement(form, second!);
  if (head?.text === '-') return wrongShape(form, 'negation', '(- place)');
  if (head && UPDATE_OPERATORS.has(head.text)) {
    const operands = head.text === '++' || head.text === '--' ? '' : ' value';
    return {
      span: head,
      message: 'the operator comes second',
      suggestion: `write \`(place ${head.text}${operands})\``,
    };
  }
  const stray = head?.type === 'open' ? culprit : span;
  return { span: stray, message: `a statement is needed here, not ${quote(stray)}` };
}

export const statementForValue = (span: Span): Mistake => ({
  span,
  message: `${quote(span)} is a statement, but a value is needed here`,
});

export function explainExpression(form: RefusedForm): Mistake {
  const { span, elements, culprit } = form;
  const [head, second] = elements;
  if (!head) return { span, message: 'a value is needed here, but the parentheses are empty' };
  const isStatement = isOperator(second)
    ? UPDATE_OPERATORS.has(second!.text)
    : head.type === 'name' && STATEMENT_SHAPES.has(head.text);
  if (isStatement) {
    const suggestion = second?.text === '/=' ? '`/=` divides a place; to compare, write `!=`' : undefined;
    return { ...statementForValue(span), suggestion };
  }
  if (culprit.type === 'string') {
    const suggestion = "name it with `defstring`, or write a character's code as `#\\a`";
    return { span: culprit, message: 'a string cannot be used as a value', suggestion };
  }
  const grouping = missingParentheses(span, elements, culprit, 0);
  if (grouping) return grouping;
  if (isOperator(head)) {
    if (elements.length === 3 && !isOperator(second)) {
      const infix = `(${[second!, head, elements[2]!].map(spanText).join(' ')})`;
      return { span, message: 'the operator goes between its operands', ...write(infix) };
    }
    const shape =
      head.text === '&'
        ? '(& static-word)'
        : `(${PREFIX_OPERATORS.has(head.text) ? '' : 'a '}${head.text} b)`;
    return wrongShape(form, 'expression', shape);
  }
  if (isOperator(second)) {
    if (second!.text === '~' || second!.text === '!')
      return wrongShape(form, 'expression', `(${second!.text} a)`);
    return wrongShape(form, 'expression', `(a ${second!.text} b)`);
  }
  if (head.text === 'length') return wrongShape(form, '`length`', '(length array)');
  return missingOperator(span, elements);
}

const OPERATOR_WORDS: ReadonlyMap<string, string> = new Map([
  ['and', '&&'],
  ['or', '||'],
  ['xor', '^'],
  ['mod', '%'],
  ['not', '!'],
]);

/** `span` with one of its parts rewritten. */
const edited = ({ source, start, end }: Span, part: Span, text: string): string =>
  source.text.slice(start, part.start) + text + source.text.slice(part.end, end);

/** Says which operator was meant in a form that has none, if its first two elements show that. */
export function adviseOnOperator(span: Span, [head, second]: readonly Span[]): Advice | undefined {
  const word = second ? spanText(second) : '';
  if (word[0] === '+' || word[0] === '-') {
    const replacement = edited(span, second!, `${word[0]} ${word.slice(1)}`);
    return { suggestion: `an operator needs a space after it: ${quote(replacement)}`, replacement };
  }
  for (const part of second ? [second, head!] : []) {
    const meant = OPERATOR_WORDS.get(spanText(part).toLowerCase());
    const fits = (meant === '!') === (part === head);
    if (meant)
      return {
        suggestion: `R spells it \`${meant}\``,
        replacement: fits ? edited(span, part, meant) : undefined,
      };
  }
  return undefined;
}

export const missingOperator = (span: Span, elements: readonly Span[]): Mistake => ({
  span,
  message: `an operator is missing in ${quote(span)}`,
  suggestion: 'an array element is `(a _ i)`, and a product `(a * b)`',
  ...adviseOnOperator(span, elements),
});
