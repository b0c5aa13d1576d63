/** How R spells the operators of the model's table. */
import { UPDATE_OPERATORS } from '../../../../grammar/r-lexer.js';
import type { Token } from '../../../../grammar/r-syntax.js';
import type { BinaryOperator } from '../../../model/operators.js';

/** Null for those that R lacks. */
const SPELLINGS: Readonly<Record<BinaryOperator, string | null>> = {
  '+': '+',
  '-': '-',
  '*': '*',
  '/': '/',
  '%': '%',
  '*/': '*/',
  '&': '&',
  '|': '|',
  '^': '^',
  '<<': '<<',
  '>>': '>>',
  asr: 'asr',
  rotl: '<<<',
  rotr: '>>>',
  '=': '=',
  '!=': '!=',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
  'unsigned<': '<u',
  'unsigned<=': '<=u',
  'unsigned>': '>u',
  'unsigned>=': '>=u',
  '&&': '&&',
  '||': '||',
  'floor/': null,
  'floor%': null,
  '**': null,
  'unbounded<<': null,
  'unbounded>>': null,
};

/** By spelling. */
export const BINARY_OPERATORS: ReadonlyMap<string, BinaryOperator> = new Map(
  Object.entries(SPELLINGS).flatMap(([operator, spelling]) =>
    spelling ? [[spelling, operator as BinaryOperator]] : [],
  ),
);

/** The type of an operator's token; undefined if R has no such operator. */
export function operatorType(text: string): 'binary' | 'operator' | undefined {
  if (BINARY_OPERATORS.has(text)) return 'binary';
  return UPDATE_OPERATORS.has(text) || text === '_' || text === '~' || text === '!' ? 'operator' : undefined;
}

export const isOperator = (token: Token | undefined): boolean =>
  token?.type === 'binary' || token?.type === 'operator';
