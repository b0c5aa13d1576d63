# The grammar of R. It builds the tree of r-syntax.ts from the tokens of r-lexer.ts.
#
# A file is a sequence of declarations, and each is parsed alone. No word is reserved: a quoted word
# matches a name in any letter case, and the same word is still a %name elsewhere. The token for "("
# spans its whole form. %invalid stands for something whose error has been reported already. %binary is any
# operator between two values; src/languages/r/parse/operators.ts lists them.

@preprocessor typescript

@{%
import { empty, extend, items } from './chain.js';
import { lexer } from './r-lexer.js';

const link = ([before, operator, operand]: unknown[]) => extend([before, { operator, operand }]);
const twoLinks = ([first, left, second, right]: unknown[]) => link([link([null, first, left]), second, right]);
%}

@lexer lexer

# ---- Definitions

declaration ->
    "(" "defmain" %name statements ")"
      {% ([span, , name, body]) => ({ kind: 'defmain', span, name, parameters: [], body: items(body) }) %}
  | "(" "defsub" %name nameList statements ")"
      {% ([span, , name, parameters, body]) => ({ kind: 'defsub', span, name, parameters, body: items(body) }) %}
  | "(" "deftest" %name statements ")"
      {% ([span, , name, body]) => ({ kind: 'deftest', span, name, parameters: [], body: items(body) }) %}
  | "(" "defextern" %name nameList text ")"
      {% ([span, , name, parameters, path]) => ({ kind: 'defextern', span, name, parameters, path }) %}
  | "(" "deffun" %name "(" %name names ")" expression ")"
      {% ([span, , name, , first, others, , value]) =>
        ({ kind: 'deffun', span, name, parameters: [first, ...items(others)], value }) %}
  | "(" "defconst" %name expression ")"
      {% ([span, , name, value]) => ({ kind: 'defconst', span, name, value }) %}
  | "(" "defword" %name expression ")"
      {% ([span, , name, value]) => ({ kind: 'defword', span, name, values: [value] }) %}
  | "(" "defarray" %name expressions ")"
      {% ([span, , name, values]) => ({ kind: 'defarray', span, name, values: items(values) }) %}
  | "(" "defspace" %name expression ")"
      {% ([span, , name, length]) => ({ kind: 'defspace', span, name, length }) %}
  | "(" "defstring" %name text expression:? ")"
      {% ([span, , name, text, length]) =>
        ({ kind: 'defstring', span, name, text, length: length ?? undefined }) %}
  | "(" "defembed" %name text ")"
      {% ([span, , name, path]) => ({ kind: 'defembed', span, name, path }) %}
  | "(" "include" text ")"
      {% ([span, , path]) => ({ kind: 'include', span, path }) %}

# ---- Statements

statement ->
    update      {% id %}
  | structure   {% id %}
  | control     {% id %}
  | inputOutput {% id %}
  | declaration {% ([declaration]) => ({ kind: 'declaration', span: declaration.span, declaration }) %}
  | %invalid    {% ([span]) => ({ kind: 'invalid', span }) %}

# Any expression is taken as a target, so that the resolver can say why it is not a place.
update ->
    "(" expression ("+=" | "-=" | "^=" | "*=" | "/=" | "<=<" | ">=>" | "<-" | "->") expression ")"
      {% ([span, target, [{ text }], value]) => ({ kind: 'update', span, target, operator: text, value }) %}
  | "(" expression ("++" | "--") ")"
      {% ([span, target, [step]]) => ({
        kind: 'update', span, target,
        operator: step.text === '++' ? '+=' : '-=',
        value: { kind: 'number', span: step, value: 1 },
      }) %}
  | "(" expression "<->" expression ")"
      {% ([span, left, , right]) => ({ kind: 'swap', span, left, right }) %}
  | "(" "-" expression ")"
      {% ([span, , target]) => ({ kind: 'negate', span, target }) %}

structure ->
    "(" statements ")"
      {% ([span, body]) => ({ kind: 'list', span, body: items(body) }) %}
  | "(" "undo" statements ")"
      {% ([span, , body]) => ({ kind: 'undo', span, body: items(body) }) %}
  | "(" "with" statement statements ")"
      {% ([span, , setup, body]) => ({ kind: 'with', span, setup, body: items(body) }) %}
  | "(" ("scope" | "with-regvars") localList statements ")"
      {% ([span, , locals, body]) => ({ kind: 'scope', span, locals, body: items(body) }) %}
  | "(" "let" bindingList statements ")"
      {% ([span, , bindings, body]) => ({ kind: 'let', span, bindings, body: items(body) }) %}
  | "(" "register" variables ")"
      {% ([span, , names]) => ({ kind: 'register', span, names }) %}

localList ->
    %name          {% ([name]) => [{ span: name, name }] %}
  | "(" locals ")" {% ([, locals]) => items(locals) %}

local ->
    %name                    {% ([name]) => ({ span: name, name }) %}
  | "(" %name expression ")" {% ([span, name, length]) => ({ span, name, length }) %}

bindingList ->
    binding
  | "(" binding bindings ")" {% ([, first, others]) => [first, ...items(others)] %}

binding -> "(" %name ("<-" | "<->" | "+=" | "-=" | "^=") expression ")"
  {% ([span, name, [{ text }], value]) => ({ span, name, operator: text, value }) %}

control ->
    "(" "if" expression "then":? statements elsePart exitTest:? ")"
      {% ([span, , condition, , then, otherwise, exit]) =>
        ({ kind: 'if', span, condition, then: items(then), else: items(otherwise), exit }) %}
  | "(" "for" %name "=" expression ("to" | "downto" | "until") expression step:? statements ")"
      {% ([span, , name, , first, [{ text }], limit, step, body]) =>
        ({ kind: 'for', span, name, first, reach: text, limit, step, body: items(body) }) %}
  | "(" "from" expression doPart loopPart "until" expression ")"
      {% ([span, , entry, body, loop, , exit]) =>
        ({ kind: 'from', span, entry, do: items(body), loop: items(loop), exit }) %}
  | "(" ("call" | "rcall") %name expressions ")"
      {% ([span, [{ text }], name, args]) =>
        ({ kind: 'call', span, reversed: text === 'rcall', name, args: items(args) }) %}
  | "(" "assert" expression text:? ")"
      {% ([span, , condition, text]) => ({ kind: 'assert', span, condition, text }) %}

elsePart -> "else" statements    {% ([, body]) => body %} | null {% empty %}
doPart   -> "do" statements      {% ([, body]) => body %} | null {% empty %}
loopPart -> "loop" statements    {% ([, body]) => body %} | null {% empty %}
exitTest -> "fi" expression      {% ([, test]) => test %}
step     -> "by" expression      {% ([, step]) => step %}

inputOutput ->
    "(" "printword" expression ")"
      {% ([span, , value]) => ({ kind: 'print', span, value, style: 'signed' }) %}
  | "(" "rawprint" expression ")"
      {% ([span, , value]) => ({ kind: 'print', span, value, style: 'raw' }) %}
  | "(" "print" printed ")"
      {% ([span, , printed]) => ({ kind: 'print', span, ...printed }) %}
  | "(" "println" printed:? ")"
      {% ([span, , printed]) => ({ kind: 'print', span, ...printed, lineBreak: true }) %}
  | "(" "printf" text printables ")"
      {% ([span, , format, args]) => ({ kind: 'printf', span, format, args: items(args) }) %}
  | "(" "read" expression ")"
      {% ([span, , target]) => ({ kind: 'read', span, target }) %}

printed ->
    printable              {% ([value]) => ({ value }) %}
  | expression sign base:? {% ([value, sign, base]) => ({ value, style: base ?? sign }) %}
  | expression base sign:? {% ([value, base, sign]) => ({ value, style: base ?? sign ?? 'signed' }) %}

sign -> ":sign" ("signed" | "unsigned") {% ([, [{ text }]]) => text %}
base -> ":base" "16" {% () => 'hex' %} | ":base" "10" {% () => null %}

printable -> expression {% id %} | text {% id %}

text -> %string {% ([span]) => ({ kind: 'text', span, value: span.value }) %}

# ---- Expressions

expression ->
    %number  {% ([span]) => ({ kind: 'number', span, value: span.value }) %}
  | %name    {% ([span]) => ({ kind: 'name', span }) %}
  | %invalid {% ([span]) => ({ kind: 'invalid', span }) %}
  | "(" expression ")"
      {% ([, inner]) => inner %}
  | "(" expression %binary expression ")"
      {% ([span, first, operator, operand]) => ({ kind: 'infix', span, first, links: [{ operator, operand }] }) %}
  | "(" expression (sum | product | bitAnd | bitOr | bitXor | and | or) ")"
      {% ([span, first, [links]]) => ({ kind: 'infix', span, first, links: items(links) }) %}
  | "(" ("-" | "~" | "!") expression ")"
      {% ([span, [{ text }], operand]) => ({ kind: 'unary', span, operator: text, operand }) %}
  | "(" expression "_" expression ")"
      {% ([span, base, , index]) => ({ kind: 'element', span, base, index }) %}
  | "(" "*" expression ")"
      {% ([span, , address]) => ({ kind: 'dereference', span, address }) %}
  | "(" "&" %name ")"
      {% ([span, , name]) => ({ kind: 'address', span, name }) %}
  | "(" %name expression expressions ")"
      {% ([span, name, first, others]) => ({ kind: 'apply', span, name, args: [first, ...items(others)] }) %}

# Two or more operations in a row need no precedence if they are all alike.
sum     -> sum plusOrMinus expression {% link %} | plusOrMinus expression plusOrMinus expression {% twoLinks %}
product -> product "*" expression     {% link %} | "*" expression "*" expression                 {% twoLinks %}
bitAnd  -> bitAnd "&" expression      {% link %} | "&" expression "&" expression                 {% twoLinks %}
bitOr   -> bitOr "|" expression       {% link %} | "|" expression "|" expression                 {% twoLinks %}
bitXor  -> bitXor "^" expression      {% link %} | "^" expression "^" expression                 {% twoLinks %}
and     -> and "&&" expression        {% link %} | "&&" expression "&&" expression               {% twoLinks %}
or      -> or "||" expression         {% link %} | "||" expression "||" expression               {% twoLinks %}

plusOrMinus -> "+" {% id %} | "-" {% id %}

# ---- Sequences

# These build a chain, which becomes an array only when the enclosing form closes. A rule that did so
# any earlier would run again after each item.
statements  -> statements statement   {% extend %} | null {% empty %}
expressions -> expressions expression {% extend %} | null {% empty %}
printables  -> printables printable   {% extend %} | null {% empty %}
names       -> names %name            {% extend %} | null {% empty %}
locals      -> locals local           {% extend %} | null {% empty %}
bindings    -> bindings binding       {% extend %} | null {% empty %}

nameList  -> "(" names ")" {% ([, names]) => items(names) %}
variables -> %name {% ([name]) => [name] %} | nameList {% id %}
