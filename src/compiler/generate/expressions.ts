/**
 * Instruction selection. `addTo` and `xorInto` put what they need into the computation and give back the
 * action itself, which changes the destination and nothing else.
 */
import type { Mnemonic } from '../../../simulator/instructions.js';
import { binary, isComparison, not, truth } from '../ir/fold.js';
import { constant, isConstant, isRisky } from '../ir/terms.js';
import type { Binary, Term } from '../ir/types.js';
import { addImmediate, instruction, skipUnless, ZERO, type Cell, type Op } from './code.js';
import type { Computation, Operand } from './computation.js';
import { lessThan, testOf } from './conditions.js';
import { addFractionalProduct, addProduct, divide } from './products.js';

export type Sign = 1 | -1;

/** Whether the term is cheaper to add to a cell than to xor into it. */
export function isAdditive(term: Term): boolean {
  return (
    term.kind === 'constant' || (term.kind === 'binary' && ['+', '-', '*', '*/'].includes(term.operator))
  );
}

const ownedCell = (cell: Cell): Operand => ({ cell, offset: 0, owned: true });

export function operandOf(computation: Computation, term: Term): Operand {
  if (term.kind === 'constant') return { cell: ZERO, offset: term.value, data: term.data, owned: false };
  if (term.kind === 'local') return computation.local(term.local);
  if (term.kind === 'load') return computation.fetch(term, operandOf(computation, term.address));
  if (term.kind !== 'binary') throw new Error(`only a check can hold \`${term.kind}\``);
  const { operator, left, right } = term;
  if (operator === '+' || operator === '-') return sum(computation, left, operator === '+' ? 1 : -1, right);
  if (operator === '/' || operator === '%') return divide(computation, operator, left, right);
  if (operator === '^') {
    const cell = computation.own(operandOf(computation, left));
    computation.add(xorInto(computation, cell, right));
    return ownedCell(cell);
  }
  if ((operator === '&&' || operator === '||') && isRisky(right)) return shortCircuit(computation, term);
  const cell = computation.fresh();
  computation.add(isAdditive(term) ? addTo(computation, cell, 1, term) : xorInto(computation, cell, term));
  return ownedCell(cell);
}

function sum(computation: Computation, left: Term, sign: Sign, right: Term): Operand {
  const first = operandOf(computation, left);
  if (right.kind === 'constant') {
    return { ...first, offset: (first.offset + sign * right.value) | 0, data: right.data ?? first.data };
  }
  if (first.owned || isAdditive(right)) {
    const total = first.owned ? first : ownedCell(computation.copy(first));
    computation.add(addTo(computation, total.cell, sign, right));
    return total;
  }
  const second = operandOf(computation, right);
  if (second.owned && isConstant(left, 0)) {
    computation.add([instruction('NEG', computation.own(second))]);
    return ownedCell(second.cell);
  }
  const [total, rest] =
    second.owned && sign > 0 ? [second, first] : [ownedCell(computation.copy(first)), second];
  computation.add([addOperand(total.cell, sign, rest)]);
  return total;
}

function shortCircuit(computation: Computation, { operator, left, right }: Binary): Operand {
  const isAnd = operator === '&&';
  const goesOn = testOf(computation, isAnd ? left : not(left));
  const cell = computation.fresh();
  computation.onlyIf(goesOn, () =>
    computation.add(xorInto(computation, cell, isAnd ? truth(right) : not(right))),
  );
  if (!isAnd) computation.add([instruction('XORI', cell, [], 1)]);
  return ownedCell(cell);
}

function addOperand(destination: Cell, sign: Sign, operand: Operand): Op {
  if (operand.cell === ZERO) return addImmediate(destination, sign * operand.offset, operand.data);
  return instruction(sign > 0 ? 'ADD' : 'SUB', destination, [operand]);
}

export function addTo(computation: Computation, destination: Cell, sign: Sign, term: Term): Op[] {
  if (term.kind === 'binary') {
    const { operator, left, right } = term;
    if (operator === '*') return addProduct(computation, destination, sign, left, right);
    if (operator === '*/') return addFractionalProduct(computation, destination, sign, left, right);
    if (operator === '+' || operator === '-') {
      const first = addTo(computation, destination, sign, left);
      return [...first, ...addTo(computation, destination, operator === '+' ? sign : (-sign as Sign), right)];
    }
  }
  return [addOperand(destination, sign, operandOf(computation, term))];
}

const shifts = {
  '<<': ['SLLX', 'SLLVX'],
  '>>': ['SRLX', 'SRLVX'],
  asr: ['SRAX', 'SRAVX'],
} as const;

export function xorInto(computation: Computation, destination: Cell, term: Term): Op[] {
  const from = (mnemonic: Mnemonic, terms: readonly Term[], number?: number): Op => {
    const operands = terms.map((each) => operandOf(computation, each));
    return instruction(mnemonic, destination, computation.sources(...operands), number);
  };
  if (term.kind === 'constant') return [from('XORI', [], term.value)];
  if (term.kind !== 'binary') return [from('XOR', [term])];

  const { operator, left, right } = term;
  const number = right.kind === 'constant' ? right.value : undefined;
  switch (operator) {
    case '^':
      return [...xorInto(computation, destination, left), ...xorInto(computation, destination, right)];
    case '&':
      return [number === undefined ? from('ANDX', [left, right]) : from('ANDIX', [left], number)];
    case '|':
      // PendVM misreads `ORIX`.
      if (number !== undefined) return [from('ANDIX', [left], ~number), from('XORI', [], number)];
      return [from('ORX', [left, right])];
    case '<<':
    case '>>':
    case 'asr':
      if (number !== undefined) return [from(shifts[operator][0], [left], number & 31)];
      // PendVM hangs on `SRAVX` by a negative amount.
      return [
        from(shifts[operator][1], [left, operator === 'asr' ? binary('&', right, constant(31)) : right]),
      ];
    case '&&':
    case '||':
      if (isRisky(right)) break;
      return [from(operator === '&&' ? 'ANDX' : 'ORX', [truth(left), truth(right)])];
    case '=':
    case '!=': {
      const branch = skipUnless(testOf(computation, term));
      return [branch, from('XORI', [], 1), branch];
    }
    default:
      if (isComparison(operator)) {
        const { smaller, larger, negated } = lessThan(term);
        return [from('SLTX', [smaller, larger]), ...(negated ? [from('XORI', [], 1)] : [])];
      }
  }
  return [from('XOR', [term])];
}
