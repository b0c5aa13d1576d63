/** Turns the output statements into items to print. */
import type * as syntax from '../../../../grammar/r-syntax.js';
import { counted } from '../../../text/counted.js';
import { quote } from '../../../text/report.js';
import type { Expression, PrintItem, StaticData } from '../../../model/tree.js';
import { resolveExpression } from './expression.js';
import { parseFormat, type Conversion } from './format.js';
import type { Scope } from './scope.js';
import { isStandIn } from './stand-in.js';

type Print = Extract<syntax.Statement, { kind: 'print' }>;
type Printf = Extract<syntax.Statement, { kind: 'printf' }>;

/** The `defstring` that an argument names, if it is just such a name. */
function namedString(node: syntax.Expression | syntax.Text, scope: Scope): StaticData | undefined {
  if (node.kind !== 'name' || scope.variables.has(node.span.text)) return undefined;
  const meaning = scope.globals.meaning(node.span.text);
  return meaning?.kind === 'data' && meaning.data.kind === 'string' ? meaning.data : undefined;
}

function printedItem(node: syntax.Expression | syntax.Text, style: Print['style'], scope: Scope): PrintItem {
  if (node.kind === 'text') return { kind: 'text', text: node.value };
  const data = style ? undefined : namedString(node, scope);
  const value = resolveExpression(node, scope);
  if (data) return { kind: 'string', data, padding: { width: 0, style: 'spaces-before' } };
  return { kind: 'number', style: style ?? 'signed', value };
}

export function resolvePrint({ value, style, lineBreak }: Print, scope: Scope): PrintItem[] {
  const items = value ? [printedItem(value, style, scope)] : [];
  return lineBreak ? [...items, { kind: 'line-break' }] : items;
}

function convertedItem(
  { text, letter, padding, places }: Conversion,
  node: syntax.Expression | syntax.Text,
  value: Expression | undefined,
  scope: Scope,
): PrintItem[] {
  const data = namedString(node, scope);
  if (letter === 's' && data) return [{ kind: 'string', data, padding }];
  if (letter !== 's' && value) return [{ kind: 'formatted', conversion: letter, value, padding, places }];
  if (value && isStandIn(value)) return [];
  const wanted = letter === 's' ? 'the name of a `defstring`' : 'a number';
  scope.report.error(
    node.span,
    'format',
    `${quote(text)} needs ${wanted}, but is given ${quote(node.span)}`,
    {
      suggestion: value
        ? 'print a number with `%d`, or a character with `%c`'
        : 'put the text in the format itself',
    },
  );
  return [];
}

export function resolvePrintf({ span, format, args }: Printf, scope: Scope): PrintItem[] {
  const values = args.map((node) => (node.kind === 'text' ? undefined : resolveExpression(node, scope)));
  const parsed = parseFormat(format.value);
  if ('error' in parsed) {
    scope.report.error(format.span, 'format', parsed.error, { suggestion: parsed.suggestion });
    return [];
  }
  const used = new Set(parsed.pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.argument])));
  const needed = [...used].reduce((most, argument) => Math.max(most, argument + 1), 0);
  if (needed !== args.length) {
    scope.report.error(
      span,
      'format',
      `the format takes ${counted(needed, 'argument')}, but is given ${args.length}`,
    );
    return [];
  }
  const unused = args.find((_, index) => !used.has(index));
  if (unused) scope.report.error(unused.span, 'format', `the format never shows ${quote(unused.span)}`);
  return parsed.pieces.flatMap((piece): PrintItem[] =>
    typeof piece === 'string'
      ? [{ kind: 'text', text: piece }]
      : convertedItem(piece, args[piece.argument]!, values[piece.argument], scope),
  );
}
