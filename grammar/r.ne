# The grammar of R. It builds the tree of syntax.ts from the tokens of lexer.ts.
#
# A file is a sequence of declarations, and each is parsed alone. No word is reserved: a quoted word
# matches a name in any letter case, and the same word is still a %name elsewhere. The token for "("
# spans its whole form. %invalid stands for something whose error has been reported already.

@preprocessor typescript

@{%
import { empty, extend, items } from './chain.js';
import { lexer } from './r-lexer.js';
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
    "(" expression ("+=" | "-=" | "^=" | "<=<" | ">=>" | "<-" | "->") expression ")"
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
  | "(" ("scope" | "with-regvars") variables statements ")"
      {% ([span, , names, body]) => ({ kind: 'scope', span, names, body: items(body) }) %}
  | "(" "let" "(" %name ("<-" | "<->" | "+=" | "-=" | "^=") expression ")" statements ")"
      {% ([span, , , name, [{ text }], value, , body]) =>
        ({ kind: 'let', span, name, operator: text, value, body: items(body) }) %}
  | "(" "register" variables ")"
      {% ([span, , names]) => ({ kind: 'register', span, names }) %}

control ->
    "(" "if" expression "then":? statements elsePart exitTest:? ")"
      {% ([span, , condition, , then, otherwise, exit]) =>
        ({ kind: 'if', span, condition, then: items(then), else: items(otherwise), exit }) %}
  | "(" "for" %name "=" expression ("to" | "until") expression statements ")"
      {% ([span, , name, , first, [{ text }], limit, body]) =>
        ({ kind: 'for', span, name, first, inclusive: text === 'to', limit, body: items(body) }) %}
  | "(" "from" expression doPart loopPart "until" expression ")"
      {% ([span, , entry, body, loop, , exit]) =>
        ({ kind: 'from', span, entry, do: items(body), loop: items(loop), exit }) %}
  | "(" ("call" | "rcall") %name expressions ")"
      {% ([span, [{ text }], name, args]) =>
        ({ kind: 'call', span, reversed: text === 'rcall', name, args: items(args) }) %}
  | "(" "assert" expression ")"
      {% ([span, , condition]) => ({ kind: 'assert', span, condition }) %}

elsePart -> "else" statements    {% ([, body]) => body %} | null {% empty %}
doPart   -> "do" statements      {% ([, body]) => body %} | null {% empty %}
loopPart -> "loop" statements    {% ([, body]) => body %} | null {% empty %}
exitTest -> "fi" expression      {% ([, test]) => test %}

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
  | "(" expression binaryOperator expression ")"
      {% ([span, left, [{ text }], right]) => ({ kind: 'binary', span, operator: text, left, right }) %}
  | "(" ("-" | "~" | "!") expression ")"
      {% ([span, [{ text }], operand]) => ({ kind: 'unary', span, operator: text, operand }) %}
  | "(" expression "_" expression ")"
      {% ([span, base, , index]) => ({ kind: 'element', span, base, index }) %}
  | "(" "*" expression ")"
      {% ([span, , address]) => ({ kind: 'dereference', span, address }) %}
  | "(" "&" %name ")"
      {% ([span, , name]) => ({ kind: 'address', span, name }) %}
  | "(" "length" %name ")"
      {% ([span, , name]) => ({ kind: 'length', span, name }) %}

binaryOperator ->
    "+" | "-" | "*" | "/" | "%" | "*/"
  | "&" | "|" | "^" | "<<" | ">>" | "asr"
  | "=" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||"

# ---- Sequences

# These build a chain, which becomes an array only when the enclosing form closes. A rule that did so
# any earlier would run again after each item.
statements  -> statements statement   {% extend %} | null {% empty %}
expressions -> expressions expression {% extend %} | null {% empty %}
printables  -> printables printable   {% extend %} | null {% empty %}
names       -> names %name            {% extend %} | null {% empty %}

nameList  -> "(" names ")" {% ([, names]) => items(names) %}
variables -> %name {% ([name]) => [name] %} | nameList {% id %}
