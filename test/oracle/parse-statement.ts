import { BINARY, UPDATES } from './arithmetic.js';
import { number, parseExpression, parsePlace, staticNamed } from './parse-expression.js';
import { type Datum, itemOf, type List, Malformed, symbolOf } from './reader.js';
import type { Block, Place, Printed, Scope, Statement } from './syntax.js';

const DEFINITION = /^(def(main|sub|word|array|string|test|const|space|embed|extern)|include)$/;

/** The word that says what kind of form this is: its operator if it is infix, else its first element. */
export function keywordOf({ items }: List): string | undefined {
  const second = symbolOf(items[1]) ?? '';
  const isInfix = UPDATES.has(second) || BINARY.has(second) || ['++', '--', '<->', '_'].includes(second);
  return isInfix ? second : symbolOf(items[0]);
}

export function isDefinition(form: List): boolean {
  return DEFINITION.test(keywordOf(form) ?? '');
}

export function parseBlock(data: readonly Datum[], scope: Scope): Block {
  return data.flatMap((datum) => {
    if (datum.kind !== 'list') throw new Malformed('not a statement', datum.at);
    const keyword = keywordOf(datum);
    if (keyword === undefined) return parseBlock(datum.items, scope);
    return keyword === 'register' || isDefinition(datum) ? [] : parseStatement(keyword, datum, scope);
  });
}

function parseStatement(keyword: string, form: List, scope: Scope): Statement {
  const { items, at } = form;
  const expression = (index: number) => parseExpression(itemOf(form, index), scope);
  const place = (index: number) => parsePlace(itemOf(form, index), scope);
  const block = (start: number, end?: number) => parseBlock(items.slice(start, end), scope);
  switch (keyword) {
    case '++':
    case '--':
      return { kind: 'update', at, target: place(0), operator: `${keyword[0]}=`, value: number(1) };
    case '-':
      return { kind: 'negate', at, target: place(1) };
    case 'read':
      return { kind: 'read', at, target: place(1) };
    case 'assert':
      return { kind: 'assert', at, condition: expression(1) };
    case 'undo':
      return { kind: 'undo', at, body: block(1) };
    case 'with':
      return { kind: 'with', at, setup: block(1, 2), body: block(2) };
    case 'scope':
    case 'with-regvars': {
      const declared = itemOf(form, 1);
      const names = declared.kind === 'list' ? declared.items : [declared];
      const slots = names.map((_, index) => scope.variables.length + index);
      return { kind: 'scope', at, slots, body: parseBlock(items.slice(2), extended(scope, names)) };
    }
    case 'let':
      return parseLet(form, scope);
    case 'if': {
      const hasExit = items.length > 3 && symbolOf(items.at(-2)) === 'fi';
      const [then, otherwise] = bodies(items.slice(2, hasExit ? -2 : undefined), 'then', 'else', scope);
      return {
        kind: 'if',
        at,
        entry: expression(1),
        then,
        else: otherwise,
        exit: expression(hasExit ? -1 : 1),
      };
    }
    case 'from': {
      const [first, second] = bodies(items.slice(2, -2), 'do', 'loop', scope);
      return { kind: 'from', at, entry: expression(1), do: first, loop: second, exit: expression(-1) };
    }
    case 'for':
      return {
        kind: 'for',
        at,
        slot: scope.variables.length,
        first: expression(3),
        limit: expression(5),
        inclusive: symbolOf(items[4]) === 'to',
        body: parseBlock(items.slice(6), extended(scope, [itemOf(form, 1)])),
      };
    case 'call':
    case 'rcall': {
      const routine = scope.globals.routine(itemOf(form, 1, 'symbol').name);
      const args = items.slice(2).map((item) => parseExpression(item, scope));
      if (routine?.arity !== args.length) throw new Malformed('no routine fits this call', at);
      return { kind: 'call', at, routine, args, reversed: keyword === 'rcall' };
    }
    case 'rawprint':
      return { kind: 'raw', at, value: expression(1) };
    case 'printf': {
      const values = items.slice(2).map((item) => parsePrinted(item, scope));
      return { kind: 'print', at, format: itemOf(form, 1, 'string').text, values };
    }
    case 'printword':
      return { kind: 'number', at, format: '%d', value: expression(1), ending: '' };
    case 'print':
    case 'println':
      return parsePrint(form, keyword === 'println' ? '\n' : '', scope);
    default:
      return change(place(0), keyword, form, form, scope);
  }
}

/** `(target operator …)`, with the right-hand side that `source` has, reported at `form`. */
function change(target: Place, operator: string, source: List, { at }: List, scope: Scope): Statement {
  if (operator === '<->')
    return { kind: 'swap', at, left: target, right: parsePlace(itemOf(source, 2), scope) };
  if (!UPDATES.has(operator)) throw new Malformed(`${operator} is not a statement`, at);
  return { kind: 'update', at, target, operator, value: parseExpression(itemOf(source, 2), scope) };
}

function parseLet(form: List, scope: Scope): Statement {
  const binding = itemOf(form, 1, 'list');
  const slot = scope.variables.length;
  const setup = change({ kind: 'variable', slot }, itemOf(binding, 1, 'symbol').name, binding, form, scope);
  const body = parseBlock(form.items.slice(2), extended(scope, [itemOf(binding, 0)]));
  return {
    kind: 'scope',
    at: form.at,
    slots: [slot],
    body: [{ kind: 'with', at: form.at, setup: [setup], body }],
  };
}

function parsePrint(form: List, ending: string, scope: Scope): Statement {
  const { items, at } = form;
  const subject = items[1];
  if (!subject || subject.kind === 'string') {
    return { kind: 'print', at, format: (subject?.text ?? '').replaceAll('%', '%%') + ending, values: [] };
  }
  const value = parsePrinted(subject, scope);
  if (value.kind === 'string') return { kind: 'print', at, format: `%s${ending}`, values: [value] };
  const options = items.slice(2).map((item) => (item.kind === 'number' ? item.value : symbolOf(item)));
  const format = options.includes(16) ? '%x' : options.includes('unsigned') ? '%u' : '%d';
  return { kind: 'number', at, format, value, ending };
}

function parsePrinted(datum: Datum, scope: Scope): Printed {
  const data = staticNamed(datum, scope);
  return data?.kind === 'string' ? { kind: 'string', data } : parseExpression(datum, scope);
}

/** Splits `[first] S… [second T…]` into its two blocks. */
function bodies(items: readonly Datum[], first: string, second: string, scope: Scope): [Block, Block] {
  const start = symbolOf(items[0]) === first ? 1 : 0;
  const found = items.findIndex((item) => symbolOf(item) === second);
  const split = found < 0 ? items.length : found;
  return [parseBlock(items.slice(start, split), scope), parseBlock(items.slice(split + 1), scope)];
}

export function extended(scope: Scope, names: readonly Datum[]): Scope {
  const variables = [...scope.variables];
  for (const datum of names) {
    const name = symbolOf(datum);
    if (name === undefined || variables.includes(name)) throw new Malformed('not a new name', datum.at);
    variables.push(name);
  }
  return { ...scope, variables };
}
