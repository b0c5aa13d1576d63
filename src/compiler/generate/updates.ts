/** The steps that change a place. */
import type { Load, StepOf, Target, Term } from '../ir/types.js';
import type { UpdateOperator } from '../../model/tree.js';
import { mayAlias } from '../ir/aliasing.js';
import { mapParts } from '../ir/fold.js';
import { load } from '../ir/terms.js';
import { close, instruction, open, skipUnless, type Cell, type Op } from './code.js';
import { Computation } from './computation.js';
import type { Environment } from './environment.js';
import { addTo, isAdditive, operandOf, xorInto, type Sign } from './expressions.js';

/** Each term of a sum is computed, added and uncomputed alone, which takes the fewest registers. */
function accumulate(environment: Environment, cell: Cell, sign: Sign | 'xor', term: Term, into: Op[]): Op[] {
  const operators = sign === 'xor' ? ['^'] : ['+', '-'];
  if (term.kind === 'binary' && operators.includes(term.operator)) {
    accumulate(environment, cell, sign, term.left, into);
    return accumulate(environment, cell, term.operator === '-' ? (-sign as Sign) : sign, term.right, into);
  }
  const computation = new Computation(environment, [term]);
  const action = sign === 'xor' ? xorInto(computation, cell, term) : addTo(computation, cell, sign, term);
  for (const op of computation.around(action)) into.push(op);
  return into;
}

function rotate(environment: Environment, cell: Cell, isLeft: boolean, amount: Term): Op[] {
  if (amount.kind === 'constant') return [instruction(isLeft ? 'RL' : 'RR', cell, [], amount.value & 31)];
  const computation = new Computation(environment, [amount]);
  const sources = computation.sources(operandOf(computation, amount));
  return computation.around([instruction(isLeft ? 'RLV' : 'RRV', cell, sources)]);
}

export function updateCell(
  environment: Environment,
  cell: Cell,
  operator: UpdateOperator,
  value: Term,
): Op[] {
  if (operator === '<=<' || operator === '>=>') return rotate(environment, cell, operator === '<=<', value);
  const adds = operator === '+=' || operator === '-=' || (operator !== '^=' && isAdditive(value));
  return accumulate(
    environment,
    cell,
    !adds ? 'xor' : operator === '+=' || operator === '<-' ? 1 : -1,
    value,
    [],
  );
}

/**
 * The address of a word, to be held while it and `other` change. It may name either on a side of `&&` or
 * `||` that is skipped, and must then really skip it, or it could not be uncomputed.
 */
function lastingAddress(word: Load, other = word): Term {
  const protect = (term: Term): Term => {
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
  change: (cell: Cell) => Op[],
): Op[] {
  if (target.kind === 'local') return change(environment.values.get(target.local)!.cell);
  const term = lastingAddress(target);
  const computation = new Computation(environment, [term], { terms: reads });
  const address = computation.sources(operandOf(computation, term));
  const cell = computation.fresh();
  computation.add([instruction('EXCH', cell, address)]);
  return computation.around(change(cell));
}

function swapWords(environment: Environment, left: Load, right: Load): Op[] {
  const addresses = [lastingAddress(left, right), lastingAddress(right, left)];
  const computation = new Computation(environment, addresses);
  const operands = addresses.map((address) => operandOf(computation, address));
  const mayBeOne = mayAlias(left, right);
  const [first, second] = mayBeOne
    ? computation.sources(...operands)
    : operands.flatMap((each) => computation.sources(each));
  const carrier = { name: 'carrier' };
  const exchanges = [first!, second!, first!].map((address) => instruction('EXCH', carrier, [address]));
  const guard = mayBeOne ? [skipUnless({ mnemonic: 'BNE', sources: [first!, second!] })] : [];
  return computation.around([open(carrier), ...guard, ...exchanges, ...guard, close(carrier)]);
}

export function swap(environment: Environment, { left, right }: StepOf<'swap'>): Op[] {
  const cellOf = (target: Target & { kind: 'local' }) => environment.values.get(target.local)!.cell;
  const exchange = (cell: Cell, word: Load) => {
    const address = lastingAddress(word);
    const computation = new Computation(environment, [address]);
    const sources = computation.sources(operandOf(computation, address));
    return computation.around([instruction('EXCH', cell, sources)]);
  };
  if (left.kind === 'load')
    return right.kind === 'load' ? swapWords(environment, left, right) : exchange(cellOf(right), left);
  if (right.kind === 'load') return exchange(cellOf(left), right);
  return left.local === right.local ? [] : [{ kind: 'swap', left: cellOf(left), right: cellOf(right) }];
}
