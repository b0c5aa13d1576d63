/** Says what is wrong with a form that the grammar refused, from the form's shape. */
import { UPDATE_OPERATORS } from '../../../../grammar/r-lexer.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import { quote } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { didYouMean } from '../../../text/suggest.js';
import type { Explanation } from './bad-word.js';
import { DECLARATION_SHAPES, FOREIGN_STATEMENTS, STATEMENT_SHAPES } from './shapes.js';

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

const PREFIX_OPERATORS = new Set(['-', '~', '!', '*', '&']);

const isOperator = (token: Token | undefined): boolean => token?.type === 'operator';

function wrongShape({ span, culprit }: RefusedForm, what: string, shape: string): Mistake {
  const suggestion = `the form is \`${shape}\``;
  return culprit.type === 'close'
    ? { span, message: `this ${what} is incomplete`, suggestion }
    : { span: culprit, message: `${quote(culprit)} does not belong here in this ${what}`, suggestion };
}

function unknownStatement(head: Token, role: Role, isRoutine: (name: string) => boolean): Mistake {
  const shapes = role === 'declaration' ? DECLARATION_SHAPES : STATEMENT_SHAPES;
  const word = spanText(head);
  const suggestion =
    (isRoutine(head.text) ? `to run the routine, write ${quote(`(call ${word} …)`)}` : undefined) ??
    (word.endsWith('--') ? `an operator needs a space: ${quote(`(${word.slice(0, -2)} --)`)}` : undefined) ??
    FOREIGN_STATEMENTS.get(head.text) ??
    didYouMean(word, shapes.keys());
  const message = `there is no ${role === 'declaration' ? 'definition' : 'statement'} called ${quote(head)}`;
  return { span: head, code: 'unknown-statement', message, suggestion };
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
    return form.elements.length > 4 && isOperator(form.culprit) ? missingParentheses(form, 2) : mistake;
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

/** Suggests parentheses round the three elements from `first` on. */
function missingParentheses({ elements, culprit }: RefusedForm, first: number): Mistake {
  const words = elements.slice(0, first + 8).map(spanText);
  const grouped = words.toSpliced(first, 3, `(${words.slice(first, first + 3).join(' ')})`);
  return {
    span: culprit,
    message: 'every operation needs its own parentheses',
    suggestion: `group the operations, as in ${quote(`(${grouped.join(' ')})`)}`,
  };
}

function explainKeywordStatement(form: RefusedForm, keyword: string, shape: string): Mistake {
  const { elements, culprit } = form;
  const position = elements.indexOf(culprit);
  const isBinary = isOperator(culprit) && !UPDATE_OPERATORS.has(culprit.text);
  if (isBinary && position > 1 && position < elements.length - 1 && !(keyword === 'for' && position === 2)) {
    return missingParentheses(form, position - 1);
  }
  return wrongShape(form, `\`${keyword}\``, shape);
}

export function explainStatement(
  form: RefusedForm,
  role: Role,
  isRoutine: (name: string) => boolean,
): Mistake {
  const { span, elements, culprit } = form;
  const [head, second] = elements;
  const shape = head?.type === 'name' && !isOperator(second) ? STATEMENT_SHAPES.get(head.text) : undefined;
  if (head?.type === 'name' && !isOperator(second) && !shape) return unknownStatement(head, role, isRoutine);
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

export function explainExpression(form: RefusedForm): Mistake {
  const { span, elements, culprit } = form;
  const [head, second] = elements;
  if (!head) return { span, message: 'a value is needed here, but the parentheses are empty' };
  const isStatement = isOperator(second)
    ? UPDATE_OPERATORS.has(second!.text)
    : head.type === 'name' && STATEMENT_SHAPES.has(head.text);
  if (isStatement) return { span, message: `${quote(span)} is a statement, but a value is needed here` };
  if (culprit.type === 'string') {
    const suggestion = "name it with `defstring`, or write a character's code as `#\\a`";
    return { span: culprit, message: 'a string cannot be used as a value', suggestion };
  }
  if (isOperator(head)) {
    if (elements.length === 3 && !isOperator(second)) {
      const infix = `(${[second!, head, elements[2]!].map(spanText).join(' ')})`;
      return { span, message: 'the operator goes between its operands', suggestion: `write ${quote(infix)}` };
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
    if (elements.length > 4 && culprit === elements[3] && isOperator(culprit))
      return missingParentheses(form, 0);
    return wrongShape(form, 'expression', `(a ${second!.text} b)`);
  }
  if (head.text === 'length') return wrongShape(form, '`length`', '(length static-array)');
  return {
    span,
    message: `an operator is missing in ${quote(span)}`,
    suggestion: adviseOnOperator(head, second),
  };
}

function adviseOnOperator(head: Token, second: Token | undefined): string | undefined {
  if (second?.type === 'number' && /^[+-]/.test(second.text)) {
    return `an operator needs a space after it: ${quote(`(${spanText(head)} ${second.text[0]} ${second.text.slice(1)})`)}`;
  }
  const operator = new Map([
    ['and', '&&'],
    ['or', '||'],
    ['xor', '^'],
    ['mod', '%'],
    ['not', '!'],
  ]);
  const meant = operator.get(second?.text ?? '') ?? operator.get(head.text);
  if (meant) return `R spells it \`${meant}\``;
  if (head.type !== 'name') return undefined;
  return (
    didYouMean(head.text, ['length']) ??
    'an array element is `(a _ i)`; a routine is run by the statement `(call f …)`'
  );
}
