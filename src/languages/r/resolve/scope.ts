/** What names mean at one point of a program. */
import type { Name } from '../../../../grammar/r-syntax.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { Expression, StaticData, Variable } from '../../../model/tree.js';
import type { DiagnosticDetails } from '../../../text/diagnostic.js';
import { placeOf, quote, type Report } from '../../../text/report.js';
import { spanText, type Span } from '../../../text/source.js';
import { correction, suggest } from '../../../text/suggest.js';
import type { ErrorLog } from '../error-log.js';
import { spacedOut, type Advice } from '../parse/bad-word.js';
import { References, type LocalDefinition } from './references.js';

export interface Constant {
  readonly value: number;
  /** Set when the value is this data's address, or that plus a constant. */
  readonly data?: StaticData;
}

/** A `deffun`. The functions that it uses are already written out in `body`. */
export interface InlineFunction {
  readonly name: string;
  readonly parameters: readonly Variable[];
  readonly body: Expression;
}

export type Meaning =
  | ({ readonly kind: 'constant' } & Constant)
  | { readonly kind: 'data'; readonly data: StaticData }
  | ({ readonly kind: 'function' } & InlineFunction)
  | { readonly kind: 'routine' }
  /** Its definition has an error, which has been reported. */
  | { readonly kind: 'broken' };

export interface Globals {
  meaning(name: string): Meaning | undefined;
  /** The static data and the constants, or the functions, as their definitions spell them. */
  names(kind: 'value' | 'function'): Iterable<string>;
  /** Told of each `(& word)`. */
  takeAddress?(data: StaticData): void;
}

export type Warn = (span: Span, code: string, message: string, details: DiagnosticDetails) => void;

/** What one analysis collects, wherever in the program it is. */
export interface Ledger {
  readonly report: ErrorLog;
  readonly warn: Warn;
  readonly references: References;
  /** The nodes that writing out functions has made. */
  readonly inlined: { nodes: number };
}

export const newLedger = (report: ErrorLog, warn: Warn = () => {}): Ledger => ({
  report,
  warn,
  references: new References(),
  inlined: { nodes: 0 },
});

export interface Scope extends Ledger {
  /** The parameters and locals, by case-folded name. */
  readonly variables: Map<string, Variable>;
  readonly globals: Globals;
  /** How many statements and operations enclose this point, once chains and functions are written out. */
  depth: number;
}

export const newScope = (globals: Globals, ledger: Ledger): Scope => ({
  ...ledger,
  globals,
  variables: new Map(),
  depth: 0,
});

export const NO_GLOBALS: Globals = { meaning: () => undefined, names: () => [] };

export const newVariable = (name: Name): Variable => ({ name: spanText(name), span: name });

export function reportDuplicate(
  name: Name,
  first: Span,
  what: string,
  report: Report,
  suggestion = 'rename one of them',
): void {
  const notes = [`the first is at ${placeOf(first)}`];
  if (spanText(first) !== spanText(name)) notes.push('names ignore letter case');
  report.error(name, 'duplicate-name', `${quote(name)} is already ${what}`, {
    notes,
    suggestion,
  });
}

/** Brings a variable into scope, until `release`. `ifTaken` is the suggestion if its name is in use. */
export function declare(name: Name, local: LocalDefinition, scope: Scope, ifTaken?: string): void {
  const first = scope.variables.get(name.text);
  if (first) return reportDuplicate(name, first.span, 'a parameter or local here', scope.report, ifTaken);
  scope.variables.set(name.text, local.variable);
  scope.references.locals.push(local);
}

export function release(name: Name, { variables }: Scope): void {
  if (variables.get(name.text)?.span === name) variables.delete(name.text);
}

export function declareParameters(
  names: readonly Name[],
  variables: readonly Variable[],
  form: Span,
  scope: Scope,
  isNeeded = false,
): void {
  names.forEach((name, index) =>
    declare(
      name,
      { kind: 'parameter', variable: variables[index]!, extent: name, visibleIn: form, isNeeded },
      scope,
    ),
  );
}

/** The part of `form` that follows `part`. */
export const after = (part: Span, { source, end }: Span): Span => ({ source, start: part.end, end });

/** Whether a form that stands for `levels` nested ones fits here. If not, that is reported. */
export function hasRoomFor(levels: number, span: Span, scope: Scope): boolean {
  if (scope.depth + levels <= MAX_NESTING) return true;
  scope.report.error(
    span,
    'limit',
    `written out in full, this would be nested more than ${MAX_NESTING} deep`,
    {
      suggestion: 'split it into several statements',
    },
  );
  return false;
}

/** `-` and `_` are part of a name, so `n-1` and `a_i` are names where operations were meant. */
function asOperation(name: Name, { variables, globals }: Scope): Advice | undefined {
  const [, left, right] = /^([^-_]+)[-_]([^-_]+)$/.exec(name.text) ?? [];
  const isKnown = (part = '') => variables.has(part) || globals.meaning(part) !== undefined;
  if (!isKnown(left) || !(isKnown(right) || /^\d+$/.test(right!))) return undefined;
  return spacedOut(spanText(name).split(/([-_])/), name);
}

function* namesIn({ variables, globals }: Scope): Iterable<string> {
  for (const { name } of variables.values()) yield name;
  yield* globals.names('value');
}

/** Whether the name is neither in scope nor like one that is. */
export const isNewName = (name: Name, scope: Scope): boolean =>
  !scope.variables.has(name.text) &&
  !scope.globals.meaning(name.text) &&
  !scope.report.isFull &&
  suggest(name.text, namesIn(scope)) === undefined;

export function reportUnknownValue(name: Name, scope: Scope): void {
  const advice = scope.report.isFull
    ? {}
    : (asOperation(name, scope) ?? correction(spanText(name), namesIn(scope)));
  scope.report.error(name, 'unknown-name', `nothing called ${quote(name)} is in scope here`, advice);
}
