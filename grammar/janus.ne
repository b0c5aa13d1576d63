# The grammar of Janus. It builds the tree of janus-syntax.ts from the tokens of janus-lexer.ts.
#
# A file is a sequence of procedures, and each is parsed alone. Lists recur on the left, which keeps
# parsing linear. %invalid stands for something whose error has been reported already.

@preprocessor typescript

@{%
import { empty, extend, items, type Chain } from './chain.js';
import { tokenTypes } from './janus-lexer.js';
import { append, between, reduce, type Declaration, type Expression, type Statement, type Token } from './janus-syntax.js';

const only = ([last]: unknown[]) => extend([null, last]);
const afterComma = ([before, , last]: unknown[]) => extend([before, last]);
const second = ([, value]: unknown[]) => value;
const listAfter = (word: Token, { end, list }: { end: Token; list: Chain<Declaration> }) =>
  ({ span: between(word, end), declarations: items(list) });
%}

@lexer tokenTypes

# ---- Procedures and declarations

# It could end after any statement, so it gives a function that builds it. That keeps the time linear.
procedure -> "procedure" %name "(" parameters ")" block
  {% ([word, name, , parameters, close, statements]) => () => {
    const body = items<Statement>(statements);
    return { span: between(word, body.at(-1)?.span ?? close), name, parameters: parameters && items(parameters.list), body };
  } %}

parameters ->
    null          {% () => ({ list: null }) %}
  | parameterList {% ([list]) => ({ list }) %}
  | %invalid      {% empty %}

parameterList -> parameter {% only %} | parameterList "," parameter {% afterComma %}

parameter ->
    variable           {% id %}
  | qualifier variable {% ([word, variable]) => ({ ...variable, span: between(word, variable.span), qualifier: word.text }) %}

qualifier -> "constant" {% id %} | "ancilla" {% id %}

variable ->
    type %name {% ([type, name]) => ({ span: between(type, name), type: type.text, name, sizes: [] }) %}
  | variable "[" expression:? "]"
      {% ([variable, , size, close]) =>
        ({ ...variable, span: between(variable.span, close), sizes: [...variable.sizes, size] }) %}

type -> "int" {% id %} | "stack" {% id %}

declaration ->
    variable             {% id %}
  | variable "=" initial {% ([variable, , initial]) => ({ ...variable, span: between(variable.span, initial.span), initial }) %}

initial ->
    expression       {% id %}
  | "{" initials "}" {% ([open, list, close]) => ({ kind: 'list', span: between(open, close), items: items(list) }) %}

initials -> initial {% only %} | initials "," initial {% afterComma %}

declarations ->
    declarationList {% ([list]) => ({ end: list.last.span, list }) %}
  | %invalid        {% ([end]) => ({ end, list: null }) %}

declarationList -> declaration {% only %} | declarationList "," declaration {% afterComma %}

# ---- Statements

block -> null {% empty %} | block statement {% extend %} | block ";" {% id %}

statement ->
    place %update expression
      {% ([target, operator, value]) =>
        ({ kind: 'update', span: between(target.span, value.span), target, operator: operator.text, value }) %}
  | place "<=>" place
      {% ([left, , right]) => ({ kind: 'swap', span: between(left.span, right.span), left, right }) %}
  | upToExit expression
      {% ([start, exit]) => ({ ...start, span: between(start.span, exit.span), exit }) %}
  | "iterate" "int" %name "=" expression step "to" expression block "end"
      {% ([word, , name, , first, step, , last, body, end]) =>
        ({ kind: 'iterate', span: between(word, end), name, first, step, last, body: items(body) }) %}
  | upToDelocal declarations
      {% ([{ span, opening, body, delocal }, closing]) =>
        ({ kind: 'local', span: between(span, closing.end), opening, body, closing: listAfter(delocal, closing) }) %}
  | declaration
      {% ([declaration]) => ({ kind: 'declaration', span: declaration.span, declaration }) %}
  | qualifier declaration
      {% ([word, plain]) => {
        const span = between(word, plain.span);
        return { kind: 'declaration', span, declaration: { ...plain, span, qualifier: word.text } };
      } %}
  | direction %name "(" expressions:? ")"
      {% ([word, name, , args, close]) => ({ kind: word.text, span: between(word, close), name, args: items(args) }) %}
  | transfer "(" place "," whole ")"
      {% ([word, , place, , stack, close]) => ({ kind: word.text, span: between(word, close), place, stack }) %}
  | "show" "(" wholes ")"
      {% ([word, , places, close]) => ({ kind: 'show', span: between(word, close), places: items(places) }) %}
  | "printf" "(" %string places ")"
      {% ([word, , text, places, close]) =>
        ({ kind: 'printf', span: between(word, close), text, places: items(places) }) %}
  | message "(" %string ")"
      {% ([word, , text, close]) => ({ kind: word.text, span: between(word, close), text }) %}
  | "assert" expression
      {% ([word, condition]) => ({ kind: 'assert', span: between(word, condition.span), condition }) %}
  | "skip" {% ([span]) => ({ kind: 'skip', span }) %}

upToExit ->
    "if" expression "then" block elsePart "fi"
      {% ([span, entry, , then, otherwise]) => ({ kind: 'if', span, entry, then: items(then), else: items(otherwise) }) %}
  | "from" expression doPart loopPart "until"
      {% ([span, entry, first, loop]) => ({ kind: 'from', span, entry, do: items(first), loop: items(loop) }) %}

upToDelocal -> "local" declarations block "delocal"
  {% ([span, opening, body, delocal]) => ({ span, opening: listAfter(span, opening), body: items(body), delocal }) %}

elsePart -> null {% empty %} | "else" block {% second %}
doPart   -> null {% empty %} | "do" block {% second %}
loopPart -> null {% empty %} | "loop" block {% second %}
step     -> null {% empty %} | "by" expression {% second %}

direction -> "call" {% id %} | "uncall" {% id %}
transfer  -> "push" {% id %} | "pop" {% id %}
message   -> "print" {% id %} | "error" {% id %}

expressions -> expression {% only %} | expressions "," expression {% afterComma %}
wholes      -> whole {% only %} | wholes "," whole {% afterComma %}
places      -> null {% empty %} | places "," place {% afterComma %}

# ---- Expressions

# `a ? b : c ? d : e` is `a ? b : (c ? d : e)`.
expression ->
    operation {% id %}
  | choices operation
      {% ([choices, last]) => items<[Expression, Expression]>(choices).reduceRight(
        (otherwise, [condition, then]) =>
          ({ kind: 'conditional', span: between(condition.span, otherwise.span), condition, then, else: otherwise }),
        last,
      ) %}

choices ->
    operation "?" expression ":"         {% ([condition, , then]) => only([[condition, then]]) %}
  | choices operation "?" expression ":" {% ([before, condition, , then]) => extend([before, [condition, then]]) %}

# `append` groups them by the table of precedence.
operation -> operands {% ([operands]) => reduce(operands).last %}

operands ->
    operand                  {% ([last]) => ({ last }) %}
  | operands %binary operand {% ([before, operator, last]) => append(before, operator.text, last) %}

operand ->
    term {% id %}
  | prefixes term
      {% ([prefixes, term]) => items<Token>(prefixes).reduceRight(
        (operand, sign) => ({ kind: 'unary', span: between(sign, operand.span), operator: sign.text, operand }),
        term,
      ) %}

prefixes -> prefix {% only %} | prefixes prefix {% extend %}
prefix   -> "-" {% id %} | "!" {% id %} | "~" {% id %}

term ->
    place              {% id %}
  | %number            {% ([span]) => ({ kind: 'number', span, text: span.text }) %}
  | "true"             {% ([span]) => ({ kind: 'truth', span, value: true }) %}
  | "false"            {% ([span]) => ({ kind: 'truth', span, value: false }) %}
  | "nil"              {% ([span]) => ({ kind: 'nil', span }) %}
  | "(" expression ")" {% ([open, inner, close]) => ({ kind: 'group', span: between(open, close), inner }) %}
  | query "(" whole ")" {% ([word, , of, close]) => ({ kind: word.text, span: between(word, close), of }) %}
  | %invalid           {% ([span]) => ({ kind: 'invalid', span }) %}

query -> "size" {% id %} | "top" {% id %} | "empty" {% id %}

place ->
    whole {% id %}
  | place "[" expression "]"
      {% ([{ name, indices }, , index, close]) =>
        ({ kind: 'place', span: between(name, close), name, indices: [...indices, index] }) %}

whole -> %name {% ([name]) => ({ kind: 'place', span: name, name, indices: [] }) %}
