/** The steps that change a place. */
import { updates, type UpdateOperator } from '../../model/operators.js';
import { mayAlias } from '../ir/aliasing.js';
import { mapParts } from '../ir/fold.js';
import { load, splitOffset } from '../ir/terms.js';
import type { Load, StepOf, Target, Term } from '../ir/types.js';
import { addImmediate, instruction, onlyIf, type Cell, type Op, type Sign, type Value } from './code.js';
import { Computation } from './computation.js';
import type { Environment } from './environment.js';
import { addTo, isAdditive, operandOf, rotate, xorInto } from './expressions.js';

/** Starts a computation for part of a statement. */
export type Begin = (term: Term) => Computation;

/** Each term of a sum is computed, added and uncomputed alone, which takes the fewest registers. */
function accumulate(begin: Begin, cell: Cell, sign: Sign | 'xor', term: Term, into: Op[]): Op[] {
  const operators = sign === 'xor' ? ['^'] : ['+', '-'];
  if (term.kind === 'binary' && operators.includes(term.operator)) {
    accumulate(begin, cell, sign, term.left, into);
    return accumulate(begin, cell, term.operator === '-' ? (-sign as Sign) : sign, term.right, into);
  }
  const computation = begin(term);
  const action = sign === 'xor' ? xorInto(computation, cell, term) : addTo(computation, cell, sign, term);
  for (const op of computation.around(action)) into.push(op);
  return into;
}

export function updateCell(begin: Begin, cell: Cell, operator: UpdateOperator, value: Term): Op[] {
  const { applies } = updates[operator];
  switch (applies) {
    case 'rotl':
    case 'rotr': {
      const computation = begin(value);
      return computation.around([rotate(computation, cell, applies === 'rotl', value)]);
    }
    case '^':
      return accumulate(begin, cell, 'xor', value, []);
    case '+':
    case '-': {
      // The checks hold the cell to 0 at one end, where xor does as well as a sum.
      const mayXor = (operator === '<-' || operator === '->') && !isAdditive(value);
      return accumulate(begin, cell, mayXor ? 'xor' : applies === '+' ? 1 : -1, value, []);
    }
  }
}

/** Gives a new cell its value. A word is copied in the way that `cancel.ts` can hand over from an earlier use. */
export function setUp(environment: Environment, cell: Cell, value: Term): Op[] {
  const { base: word, offset } = splitOffset(value);
  if (word?.kind !== 'load')
    return updateCell((term) => new Computation(environment, [term]), cell, '<-', value);
  const computation = new Computation(environment, [word]);
  const sources = computation.sources(operandOf(computation, word.address));
  const copy = instruction('XOR', cell, sources, undefined, {
    memory: { word, use: 'copy' },
    computes: true,
  });
  return [...computation.around([copy]), addImmediate(cell, offset.value, offset.data)];
}

/**
 * The address of a word, to be held while it and `other` change. It may name either on a side of `&&` or
 * `||` that is skipped, and must then really skip it, or it could not be uncomputed.
 */
function lastingAddress(word: Load, other = word): Term {
  const protect = (term: Term): Term => {
    if (term.size === 1) return term;
    const part = mapParts(term, protect);
    const mayChange = part.kind === 'load' && (mayAlias(word, part) || mayAlias(other, part));
    return mayChange ? load(part.address, part.regions, false) : part;
  };
  return protect(word.address);
}

/** Makes `change` to a target, with a word of memory taken into a cell meanwhile. `reads` are its terms. */
export function changeTarget(
  environment: Environment,
  target: Target,
  reads: Term[],
  change: (cell: Cell, begin: Begin) => Op[],
): Op[] {
  const within = (outer?: Computation) => (term: Term) => new Computation(environment, [term], { outer });
  if (target.kind === 'local') return change(environment.values.get(target.local)!.cell, within());
  const address = lastingAddress(target);
  const computation = new Computation(environment, [address], { terms: reads });
  const cell = computation.exchange(target, operandOf(computation, address), 'store');
  return computation.around(change(cell, within(computation)));
}

const store = (cell: Cell, word: Load, address: Value): Op =>
  instruction('EXCH', cell, [address], undefined, { memory: { word, use: 'store' } });

function swapWords(environment: Environment, left: Load, right: Load): Op[] {
  const addresses = [lastingAddress(left, right), lastingAddress(right, left)];
  const computation = new Computation(environment, addresses);
  const operands = addresses.map((address) => operandOf(computation, address));
  const mayBeOne = mayAlias(left, right);
  const sources = mayBeOne
    ? computation.sources(...operands)
    : operands.flatMap((each) => computation.sources(each));
  const exchange = [store(computation.exchange(left, sources[0]!, 'store'), right, sources[1]!)];
  return computation.around(mayBeOne ? onlyIf({ mnemonic: 'BNE', sources }, exchange) : exchange);
}

export function swap(environment: Environment, { left, right }: StepOf<'swap'>): Op[] {
  const cellOf = (target: Target & { kind: 'local' }) => environment.values.get(target.local)!.cell;
  const exchange = (cell: Cell, word: Load) => {
    const address = lastingAddress(word);
    const computation = new Computation(environment, [address]);
    return computation.around([store(cell, word, computation.sources(operandOf(computation, address))[0]!)]);
  };
  if (left.kind === 'load')
    return right.kind === 'load' ? swapWords(environment, left, right) : exchange(cellOf(right), left);
  if (right.kind === 'load') return exchange(cellOf(left), right);
  return left.local === right.local ? [] : [{ kind: 'swap', left: cellOf(left), right: cellOf(right) }];
}
