/** Making, comparing and walking terms. `fold.ts` has the constructor that simplifies. */
import type { Query } from '../../model/queries.js';
import type { StaticData } from '../../model/tree.js';
import type {
  Ask,
  Binary,
  Constant,
  Load,
  Local,
  LocalTerm,
  Outside,
  Regions,
  Term,
  TermOperator,
} from './types.js';

const mix = (a: number, b: number): number => (Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + b) | 0;

/** The length and the two ends tell most names and operators apart. */
const hashText = (text: string): number =>
  (text.length << 16) ^ (text.charCodeAt(0) << 8) ^ text.charCodeAt(text.length - 1);

const hashOf = (name: string, left: Term, right: Term): number =>
  mix(mix(hashText(name), left.hash), right.hash);

export function constant(value: number, data?: StaticData): Constant {
  return { kind: 'constant', value: value | 0, data, hash: value | 0, size: 1 };
}

export const zero = constant(0);
export const one = constant(1);

export function localTerm(local: Local): LocalTerm {
  const { name } = local;
  let hash = hashText(name);
  // Generated programs have thousands of names such as `v1234`.
  for (let at = Math.max(1, name.length - 8); at < name.length - 1; at++)
    hash = mix(hash, name.charCodeAt(at));
  return { kind: 'local', local, hash, size: 1 };
}

export function load(address: Term, regions: Regions, safe = false): Load {
  return { kind: 'load', address, regions, safe, hash: mix(address.hash, 1), size: 1 + address.size };
}

export function unfolded(operator: TermOperator, left: Term, right: Term): Binary {
  return {
    kind: 'binary',
    operator,
    left,
    right,
    hash: hashOf(operator, left, right),
    size: 1 + left.size + right.size,
  };
}

export function ask(query: Query, left: Term, right: Term = zero): Ask {
  return {
    kind: 'ask',
    query,
    left,
    right,
    hash: hashOf(query, left, right),
    size: 1 + left.size + right.size,
  };
}

export function outside(regions: Regions, left: Term, right: Term): Outside {
  return {
    kind: 'outside',
    regions,
    left,
    right,
    hash: hashOf('outside', left, right),
    size: 1 + left.size + right.size,
  };
}

export const isConstant = (term: Term, value: number): boolean =>
  term.kind === 'constant' && term.value === value;

export function same(a: Term, b: Term): boolean {
  if (a === b) return true;
  if (a.hash !== b.hash) return false;
  switch (a.kind) {
    case 'constant':
      return b.kind === 'constant' && a.value === b.value;
    case 'local':
      return b.kind === 'local' && a.local === b.local;
    case 'load':
      return b.kind === 'load' && same(a.address, b.address);
    case 'binary':
      return (
        b.kind === 'binary' && a.operator === b.operator && same(a.left, b.left) && same(a.right, b.right)
      );
    case 'outside':
      return b.kind === 'outside' && same(a.left, b.left) && same(a.right, b.right);
    case 'ask':
      return false;
  }
}

/** Visits a term and then its parts. */
export function visitTerm(term: Term, visit: (term: Term) => void): void {
  visit(term);
  if (term.kind === 'load') visitTerm(term.address, visit);
  else if (term.kind !== 'constant' && term.kind !== 'local') {
    visitTerm(term.left, visit);
    visitTerm(term.right, visit);
  }
}

/** Whether evaluating the term where the program would not could fault. A division by 0 cannot. */
export function isRisky(term: Term): boolean {
  if (term.kind === 'load') return !term.safe || isRisky(term.address);
  if (term.kind !== 'binary') return false;
  return isRisky(term.left) || isRisky(term.right);
}

/** Splits `x + c` into `x` and `c`. A constant has no base. */
export function splitOffset(term: Term): { base?: Term; offset: Constant } {
  if (term.kind === 'constant') return { offset: term };
  if (term.kind === 'binary' && term.operator === '+' && term.right.kind === 'constant') {
    return { base: term.left, offset: term.right };
  }
  return { base: term, offset: zero };
}
