/** What names mean at one point of a program. */
import type { Name } from '../../../../grammar/r-syntax.js';
import { quote, type Report } from '../../../text/report.js';
import { spanText } from '../../../text/source.js';
import { didYouMean } from '../../../text/suggest.js';
import type { StaticData, Variable } from '../../../model/tree.js';

export interface Constant {
  readonly value: number;
  /** Set when the value is this data's address, or that plus a constant. */
  readonly data?: StaticData;
}

export type Meaning =
  | ({ readonly kind: 'constant' } & Constant)
  | { readonly kind: 'data'; readonly data: StaticData }
  | { readonly kind: 'routine' }
  /** Its definition has an error, which has been reported. */
  | { readonly kind: 'broken' };

export interface Globals {
  meaning(name: string): Meaning | undefined;
  /** The static data and the constants, as their definitions spell them. */
  valueNames(): Iterable<string>;
}

export interface Scope {
  /** The parameters and locals, by case-folded name. */
  readonly variables: Map<string, Variable>;
  readonly globals: Globals;
  readonly report: Report;
}

export const NO_GLOBALS: Globals = { meaning: () => undefined, valueNames: () => [] };

/** `-` and `_` are part of a name, so `n-1` and `a_i` are names where operations were meant. */
function asOperation(name: Name, { variables, globals }: Scope): string | undefined {
  const [, left, operator, right] = /^([^-_]+)([-_])([^-_]+)$/.exec(name.text) ?? [];
  const isKnown = (part = '') => variables.has(part) || globals.meaning(part) !== undefined;
  if (!isKnown(left) || !(isKnown(right) || /^\d+$/.test(right!))) return undefined;
  return `an operator needs spaces around it: ${quote(`(${spanText(name).replace(operator!, ` ${operator} `)})`)}`;
}

function* namesIn({ variables, globals }: Scope): Iterable<string> {
  for (const { name } of variables.values()) yield name;
  yield* globals.valueNames();
}

export function reportUnknownValue(name: Name, scope: Scope): void {
  scope.report.error(name, 'unknown-name', `nothing called ${quote(name)} is in scope here`, {
    suggestion: asOperation(name, scope) ?? didYouMean(spanText(name), namesIn(scope)),
  });
}
