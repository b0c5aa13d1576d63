/** The rules of strings and of `printf`. */
import type { StatementOf, Token } from '../../../../grammar/janus-syntax.js';
import { counted } from '../../../text/counted.js';
import { quote } from '../../../text/report.js';
import { piecesOf, type Piece } from '../strings.js';
import { describeType, type Type } from './bindings.js';
import { checkPlace } from './expressions.js';
import type { Scope } from './scope.js';

const conversionFor = ({ base, rank }: Type): string => (base === 'stack' ? '%t' : rank > 0 ? '%a' : '%d');

export function checkString(literal: Token, scope: Scope, isFormat = false): Piece[] {
  const pieces = piecesOf(literal, isFormat);
  for (const piece of pieces) {
    if (piece.kind !== 'bad') continue;
    scope.report.error(piece.span, 'syntax', `a string cannot have ${quote(piece.span)}`, {
      suggestion: 'the escapes are `\\n`, `\\t`, `\\r`, `\\b`, `\\f`, `\\"`, `\\\\` and those like `\\u00e9`',
    });
  }
  return pieces;
}

export function checkPrintf({ text, places }: StatementOf<'printf'>, scope: Scope): void {
  const { report } = scope;
  const types = places.map((place) => checkPlace(place, scope));
  const conversions = checkString(text, scope, true).flatMap((piece) =>
    piece.kind === 'conversion' ? [piece] : [],
  );
  const unknown = conversions.find((each) => !['%d', '%a', '%t'].includes(each.text));
  if (unknown) {
    const isForeign = unknown.text === '%s' || unknown.text === '%b';
    const message = `${quote(unknown.span)} ${isForeign ? 'is not supported' : 'is not a conversion'}`;
    return report.error(unknown.span, isForeign ? 'unsupported' : 'format', message, {
      suggestion: 'use `%d` for a number, `%a` for an array, `%t` for a stack, or `%%` for a percent sign',
    });
  }
  if (conversions.length !== places.length) {
    const message = `this format has ${counted(conversions.length, 'conversion')}, but is given ${counted(places.length, 'value')}`;
    return report.error(text, 'format', message);
  }
  conversions.forEach(({ span, text: written }, index) => {
    const type = types[index];
    if (!type || conversionFor(type) === written) return;
    const replacement = conversionFor(type);
    report.error(
      span,
      'type',
      `\`${written}\` cannot print ${quote(places[index]!.span)}, which is ${describeType(type)}`,
      {
        suggestion: `use \`${replacement}\``,
        replacement,
      },
    );
  });
}
