/** What the checker finds out about a program. The syntax tree stays as it is, and these tables go beside it. */
import type { Declaration, Place, Procedure, Token } from '../../../../grammar/janus-syntax.js';
import type { Diagnostic } from '../../../text/diagnostic.js';
import type { Span } from '../../../text/source.js';

export interface Type {
  readonly base: 'int' | 'stack';
  /** The number of dimensions, which is 0 unless it is an array. */
  readonly rank: number;
}

export const INT: Type = { base: 'int', rank: 0 };

export const STACK: Type = { base: 'stack', rank: 0 };

export const isInt = ({ base, rank }: Type): boolean => base === 'int' && rank === 0;

export const sameType = (a: Type, b: Type): boolean => a.base === b.base && a.rank === b.rank;

export const typeOfDeclaration = ({ type, sizes }: Declaration): Type => ({ base: type, rank: sizes.length });

export function describeType({ base, rank }: Type): string {
  if (base === 'stack') return 'a stack';
  return rank === 0 ? 'a number' : rank === 1 ? 'an array' : `an array of ${rank} dimensions`;
}

/** A variable, with all its mentions. */
export interface Binding {
  readonly name: Token;
  readonly role: 'main' | 'parameter' | 'local' | 'counter';
  readonly type: Type;
  readonly isConstant: boolean;
  /** The whole declaration. */
  readonly extent: Span;
  readonly visibleIn: Span;
  readonly uses: Token[];
  /** The use that is its name in the `delocal`. */
  closing?: Token;
  /** The offsets of the statements that may change it, themselves or through calls, in rising order. */
  readonly changes: number[];
}

export interface CheckedProcedure {
  readonly syntax: Procedure;
  readonly parameters: readonly Binding[];
  /** Its name in each call of it. */
  readonly uses: Token[];
  readonly callees: Set<CheckedProcedure>;
  /** Whether it has an output statement of its own. */
  prints: boolean;
}

export interface Checked {
  readonly procedures: ReadonlyMap<string, CheckedProcedure>;
  readonly bindings: readonly Binding[];
  /** By the token of a declaration or of a use. */
  readonly bindingOf: ReadonlyMap<Token, Binding>;
  /** In a program with no errors, those that are excused. */
  readonly unknownNames: readonly UnknownName[];
}

export interface UnknownName {
  readonly error: Diagnostic;
  readonly within: CheckedProcedure;
  /** It is the name in a call in a branch, which is compiled to a violation. */
  readonly isCalledInBranch: boolean;
}

/** `main` and all that it may call, or every procedure if there is no `main`. */
export function reachable(procedures: Checked['procedures']): ReadonlySet<CheckedProcedure> {
  const main = procedures.get('main');
  // A set's iterator also reaches what is added on the way.
  const reached = new Set(main ? [main] : procedures.values());
  for (const { callees } of reached) callees.forEach((callee) => reached.add(callee));
  return reached;
}

/** A place that a call passes by reference. */
export interface Reference {
  readonly argument: Binding;
  readonly place: Place;
  readonly parameter: Binding;
  readonly callee: Token;
}

export const isChanged = ({ changes }: Binding): boolean => changes.length > 0;

/** `offsets` are in rising order. */
export function countBelow(offsets: readonly number[], limit: number): number {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const isChangedWithin = ({ changes }: Binding, { start, end }: Span): boolean =>
  (changes[countBelow(changes, start)] ?? end) < end;
