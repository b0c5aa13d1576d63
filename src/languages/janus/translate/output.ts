/** `print`, `printf` and `show`, and the list of variables at the end of a run. */
import type * as Syntax from '../../../../grammar/janus-syntax.js';
import type { Block, Expression, PrintItem, Statement } from '../../../model/tree.js';
import type { Span } from '../../../text/source.js';
import { piecesOf, textOf } from '../strings.js';
import { translateValue, type ArrayValue, type Names, type Value } from './expressions.js';
import { binary, counting, element, number, product, valueOf } from './nodes.js';
import { depthOf } from './stacks.js';

type Part = string | PrintItem;

const decimal = (value: Expression): PrintItem => ({ kind: 'number', style: 'signed', value });

function print(span: Span, parts: readonly Part[]): Statement {
  const items: PrintItem[] = [];
  for (const part of parts) {
    const last = items.at(-1);
    if (part === '') continue;
    if (typeof part === 'string' && last?.kind === 'text')
      items[items.length - 1] = { kind: 'text', text: last.text + part };
    else if (typeof part === 'string') items.push({ kind: 'text', text: part });
    // Two plain numbers in a row would get a space between them.
    else if (part.kind === 'number' && last?.kind === 'number') items.push({ kind: 'text', text: '' }, part);
    else items.push(part);
  }
  return { kind: 'print', span, items };
}

const printLine = (span: Span, parts: readonly Part[]): Statement =>
  print(span, [...parts, { kind: 'line-break' }]);

/** Prints `count` things with commas between them. There is at least one. */
function listed(span: Span, count: Expression, thing: (position: Expression) => Block): Statement {
  const comma = print(span, [', ']);
  return counting(span, number(span, 0), binary(span, '-', count, number(span, 1)), (position) => [
    { kind: 'if', span, condition: position, then: [comma], else: [] },
    ...thing(position),
  ]);
}

function printArray(span: Span, { base, dimensions }: ArrayValue, start = number(span, 0)): Block {
  const [size, ...inner] = dimensions;
  if (!size) return [print(span, [decimal(element(span, base, start))])];
  const row = (position: Expression) =>
    printArray(
      span,
      { kind: 'array', base, dimensions: inner },
      binary(span, '+', product(span, [start, size]), position),
    );
  return [print(span, ['{']), listed(span, size, row), print(span, ['}'])];
}

function printStack(span: Span, stack: Expression): Block {
  const depth = depthOf(stack);
  const item = (position: Expression) => [
    print(span, [decimal(element(span, stack, binary(span, '-', depth, position)))]),
  ];
  const then = [print(span, ['<']), listed(span, depth, item), print(span, [']'])];
  return [{ kind: 'if', span, condition: depth, then, else: [print(span, ['nil'])] }];
}

function contents(span: Span, value: Value): PrintItem {
  if (value.kind === 'word') return decimal(value.word);
  return {
    kind: 'block',
    body: value.kind === 'array' ? printArray(span, value) : printStack(span, value.base),
  };
}

/** Such as `v[3] = {4, 0, 0}`. */
function shown(span: Span, place: Syntax.Place, names: Names): Part[] {
  const value = translateValue(place, names);
  const sizes = (value.kind === 'array' ? value.dimensions : []).flatMap((size) => [
    '[',
    valueOf(size)?.toString() ?? decimal(size),
    ']',
  ]);
  return [place.name.text, ...sizes, ' = ', contents(span, value)];
}

export function translateShow({ span, places }: Syntax.StatementOf<'show'>, names: Names): Statement {
  return printLine(
    span,
    places.flatMap((place, index) => [index > 0 ? ', ' : '', ...shown(span, place, names)]),
  );
}

export const translatePrint = (span: Span, text: Syntax.Token): Statement => printLine(span, [textOf(text)]);

export function translatePrintf(
  { span, text, places }: Syntax.StatementOf<'printf'>,
  names: Names,
): Statement {
  let used = 0;
  const parts = piecesOf(text, true).map((piece) =>
    piece.kind === 'text' ? piece.text : contents(span, translateValue(places[used++]!, names)),
  );
  return printLine(span, parts);
}

function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function printVariables(span: Span, declarations: readonly Syntax.Declaration[], names: Names): Block {
  const sorted = declarations.map(({ name }) => name).sort((a, b) => byCodePoint(a.text, b.text));
  return sorted.map((name) =>
    printLine(span, shown(span, { kind: 'place', span: name, name, indices: [] }, names)),
  );
}
