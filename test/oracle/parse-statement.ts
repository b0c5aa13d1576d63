import { BINARY, UPDATES } from './arithmetic.js';
import { constantOf, number, parseExpression, parsePlace, staticNamed } from './parse-expression.js';
import { type Datum, itemOf, type List, Malformed, symbolOf } from './reader.js';
import type { Block, Place, Printed, Scope, Statement } from './syntax.js';

const DEFINITION = /^(def(main|sub|word|array|string|test|const|space|embed|extern|fun)|include)$/;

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
      return parseScope(declared.kind === 'list' ? declared.items : [declared], form, scope);
    }
    case 'let': {
      const bound = itemOf(form, 1, 'list');
      return parseLet(itemOf(bound, 0).kind === 'list' ? bound.items : [bound], form, scope);
    }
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
    case 'for': {
      const [reach, hasStep] = [symbolOf(items[4]), symbolOf(items[6]) === 'by'];
      const step = hasStep ? constantOf(expression(7)).value : 1;
      if (step <= 0) throw new Malformed('not a step', at);
      const inner = extended(scope, [itemOf(form, 1)]);
      return {
        kind: 'for',
        at,
        local: inner.variables.at(-1)!,
        first: expression(3),
        limit: expression(5),
        inclusive: reach !== 'until',
        step: reach === 'downto' ? -step : step,
        body: parseBlock(items.slice(hasStep ? 8 : 6), inner),
      };
    }
    case 'call':
    case 'rcall': {
      const routine = scope.globals.routine(itemOf(form, 1, 'symbol').name);
      const args = items.slice(2).map((item) => parseExpression(item, scope));
      if (routine?.parameters.length !== args.length) throw new Malformed('no routine fits this call', at);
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

function parseScope(entries: readonly Datum[], form: List, scope: Scope): Statement {
  const { at } = form;
  const [first] = entries;
  const arrayIndex = entries.findIndex(({ kind }) => kind === 'list');
  const count = arrayIndex < 0 ? entries.length : Math.max(1, arrayIndex);
  const inner =
    first?.kind === 'list'
      ? extended(scope, [itemOf(first, 0)], true)
      : extended(scope, entries.slice(0, count));
  const locals = inner.variables.slice(scope.variables.length);
  const body =
    count < entries.length
      ? [parseScope(entries.slice(count), form, inner)]
      : parseBlock(form.items.slice(2), inner);
  if (first?.kind !== 'list') return { kind: 'scope', at, locals, body };
  scope.globals.noteLocalArray();
  return { kind: 'array', at, local: locals[0]!, size: parseExpression(itemOf(first, 1), scope), body };
}

function parseLet([binding, ...others]: readonly Datum[], form: List, scope: Scope): Statement {
  const { at } = form;
  if (binding?.kind !== 'list') throw new Malformed('not a binding', at);
  const inner = extended(scope, [itemOf(binding, 0)]);
  const local = inner.variables.at(-1)!;
  const setup = change(
    { kind: 'variable', slot: local.slot },
    itemOf(binding, 1, 'symbol').name,
    binding,
    form,
    scope,
  );
  const body = others.length > 0 ? [parseLet(others, form, inner)] : parseBlock(form.items.slice(2), inner);
  return { kind: 'scope', at, locals: [local], body: [{ kind: 'with', at, setup: [setup], body }] };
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

export function extended(scope: Scope, names: readonly Datum[], isArray = false): Scope {
  const variables = [...scope.variables];
  for (const datum of names) {
    if (datum.kind !== 'symbol' || variables.some(({ name }) => name === datum.name))
      throw new Malformed('not a new name', datum.at);
    variables.push({ name: datum.name, spelling: datum.spelling, slot: variables.length, isArray });
  }
  return { ...scope, variables };
}
