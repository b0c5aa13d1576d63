/**
 * Instruction selection for values and tests. `addTo` and `xorInto` put what they need into the computation
 * and give back the action itself, which changes the destination and nothing else.
 */
import type { Mnemonic } from '../../../simulator/instructions.js';
import { isComparison, rowOf, withConstantRight } from '../ir/fold.js';
import { givesFlag, rangeOf } from '../ir/ranges.js';
import { constant, isConstant, isRisky, one, unfolded, zero } from '../ir/terms.js';
import type { Binary, Term, TermOperator } from '../ir/types.js';
import {
  addByCall,
  addConstantProduct,
  addFractionalProduct,
  addProduct,
  multiplyByConstant,
  type Bounded,
} from './arithmetic/products.js';
import { divide, type Division } from './arithmetic/quotients.js';
import {
  addValue,
  apply,
  around,
  instruction,
  isNonZero,
  moved,
  onlyIf,
  opposite,
  valueIn,
  ZERO,
} from './code.js';
import type { Cell, Op, Sign, Test } from './code.js';
import { owned, type Computation, type Operand } from './computation.js';
import { lessThan, orderingTest } from './orderings.js';

/** The machine adds some results to a cell and xors others into one. The rest come in a cell of their own. */
type Selection =
  | { readonly add: (computation: Computation, destination: Cell, sign: Sign, term: Binary) => Op[] }
  | { readonly xor: (computation: Computation, destination: Cell, term: Binary) => Op[] }
  | { readonly compute: (computation: Computation, term: Binary) => Operand };

const bounded = (computation: Computation, term: Term): Bounded => ({
  ...operandOf(computation, term),
  range: rangeOf(term),
});

const bothBounded = (computation: Computation, { left, right }: Binary): [Bounded, Bounded] => [
  bounded(computation, left),
  bounded(computation, right),
];

/** An instruction whose sources are these terms. */
function from(computation: Computation, mnemonic: Mnemonic, cell: Cell, terms: Term[], number?: number): Op {
  const operands = terms.map((term) => operandOf(computation, term));
  return instruction(mnemonic, cell, computation.sources(...operands), number);
}

const additive: Selection = {
  add: (computation, destination, sign, { operator, left, right }) => [
    ...addTo(computation, destination, sign, left),
    ...addTo(computation, destination, operator === '+' ? sign : (-sign as Sign), right),
  ],
};

const division = (wants: Division['wants'], rounding: Division['rounding']): Selection => ({
  compute: (computation, term) => divide(computation, ...bothBounded(computation, term), { wants, rounding }),
});

function shift(computation: Computation, destination: Cell, { operator, left, right }: Binary): Op[] {
  // On a word that is not negative the right shifts agree, and the arithmetic one is portable as it stands.
  const isArithmetic = operator === 'asr' || (operator === '>>' && rangeOf(left)[0] >= 0);
  if (right.kind === 'constant') {
    const mnemonic = operator === '<<' ? 'SLLX' : isArithmetic ? 'SRAX' : 'SRLX';
    return [from(computation, mnemonic, destination, [left], right.value & 31)];
  }
  const [low, high] = rangeOf(right);
  const isAmount = low >= 0 && high < 32;
  const mnemonic = operator === '<<' ? 'SLLVX' : isArithmetic && isAmount ? 'SRAVX' : 'SRLVX';
  if (operator !== 'asr' || isAmount) return [from(computation, mnemonic, destination, [left, right])];
  // PendVM hangs on `SRAVX` by a negative amount.
  return [from(computation, 'SRAVX', destination, [left, unfolded('&', right, constant(31))])];
}

function and(computation: Computation, destination: Cell, { left, right }: Binary): Op[] {
  if (right.kind === 'constant') return [from(computation, 'ANDIX', destination, [left], right.value)];
  const complemented = (side: Term) => {
    const [word, bits] = withConstantRight(side, '^') ?? [];
    return bits === -1 && !computation.isShared(side) ? word : undefined;
  };
  const [notLeft, notRight] = [complemented(left), complemented(right)];
  const [a, b] = [operandOf(computation, notLeft ?? left), operandOf(computation, notRight ?? right)];
  const sources = computation.sources(a, b);
  if (notLeft && notRight) return [instruction('NORX', destination, sources)];
  const both = instruction('ANDX', destination, sources);
  // `~a & b` is `(a & b) ^ b`.
  return notLeft || notRight ? [both, instruction('XOR', destination, [sources[notLeft ? 1 : 0]!])] : [both];
}

const rotation: Selection = {
  compute(computation, { operator, left, right }) {
    const cell = computation.own(operandOf(computation, left));
    computation.add(rotate(computation, cell, operator === 'rotl', right));
    return owned(cell);
  },
};

export function rotate(computation: Computation, cell: Cell, isLeft: boolean, amount: Term): Op {
  if (amount.kind === 'constant') return apply(isLeft ? 'RL' : 'RR', cell, undefined, amount.value & 31);
  return from(computation, isLeft ? 'RLV' : 'RRV', cell, [amount]);
}

const flip = (cell: Cell): Op => apply('XORI', cell, undefined, 1);

const equality: Selection = {
  xor: (computation, destination, term) => onlyIf(testOf(computation, term), [flip(destination)]),
};

const ordering: Selection = {
  xor(computation, destination, term) {
    const { smaller, larger, negated } = lessThan(term.operator, bothBounded(computation, term));
    const compare = instruction('SLTX', destination, computation.sources(smaller, larger));
    return negated ? [compare, flip(destination)] : [compare];
  },
};

/** The value where the condition holds, and else 0 with nothing evaluated. */
function guarded(computation: Computation, condition: Term, value: Term): Cell {
  const test = testOf(computation, condition);
  const cell = computation.fresh();
  computation.onlyIf(test, () => computation.addAll(xorInto(computation, cell, value)));
  return cell;
}

// These two do not fold. The computation has counted the parts of a term as they stand, and a fold could bring
// out a word or a local that it counted once, inside a shared part.
function truth(term: Term): Term {
  // Its range will not do: a side that the program skips is still computed, and may then divide by 0.
  const isFlag =
    term.kind === 'binary' && (givesFlag(term.operator) || withConstantRight(term, '&')?.[1] === 1);
  return isFlag ? term : unfolded('!=', term, zero);
}

function not(term: Term): Term {
  const negation = term.kind === 'binary' && rowOf(term.operator).negation;
  return negation ? unfolded(negation, term.left, term.right) : unfolded('=', term, zero);
}

const logical: Selection = {
  compute(computation, { operator, left, right }) {
    const isAnd = operator === '&&';
    if (!isRisky(right)) {
      const flags = [left, right].map((side) => operandOf(computation, truth(side)));
      return owned(computation.derive(isAnd ? 'ANDX' : 'ORX', flags));
    }
    if (isAnd) return owned(guarded(computation, left, truth(right)));
    const cell = guarded(computation, not(left), not(right));
    computation.add(flip(cell));
    return owned(cell);
  },
};

const onlyInChecks: Selection = {
  compute(_, { operator }) {
    throw new Error(`only a check can hold \`${operator}\``);
  },
};

const selections: Record<TermOperator, Selection> = {
  '+': additive,
  '-': additive,
  '*': {
    add: (computation, destination, sign, term) =>
      term.right.kind === 'constant'
        ? addConstantProduct(
            computation,
            destination,
            operandOf(computation, term.left),
            Math.imul(term.right.value, sign),
          )
        : addProduct(computation, destination, sign, ...bothBounded(computation, term)),
  },
  '*/': {
    add: (computation, destination, sign, term) =>
      addFractionalProduct(computation, destination, sign, ...bothBounded(computation, term)),
  },
  '**': {
    add: (computation, destination, sign, term) =>
      addByCall(
        computation,
        'power',
        [...bothBounded(computation, term), operandOf(computation, one)],
        destination,
        sign,
      ),
  },
  '/': division('quotient', 'toward-zero'),
  '%': division('remainder', 'toward-zero'),
  'floor/': division('quotient', 'down'),
  'floor%': division('remainder', 'down'),
  '^': {
    xor: (computation, destination, { left, right }) => [
      ...xorInto(computation, destination, left),
      ...xorInto(computation, destination, right),
    ],
  },
  '&': { xor: and },
  '|': {
    // PendVM misreads `ORIX`.
    xor: (computation, destination, { left, right }) =>
      right.kind === 'constant'
        ? [
            from(computation, 'ANDIX', destination, [left], ~right.value),
            ...xorInto(computation, destination, right),
          ]
        : [from(computation, 'ORX', destination, [left, right])],
  },
  '<<': { xor: shift },
  '>>': { xor: shift },
  asr: { xor: shift },
  rotl: rotation,
  rotr: rotation,
  '=': equality,
  '!=': equality,
  '<': ordering,
  '<=': ordering,
  '>': ordering,
  '>=': ordering,
  'unsigned<': ordering,
  'unsigned<=': ordering,
  'unsigned>': ordering,
  'unsigned>=': ordering,
  '&&': logical,
  '||': logical,
  guards: { compute: (computation, { left, right }) => owned(guarded(computation, left, right)) },
  '+overflows': onlyInChecks,
  '-overflows': onlyInChecks,
  '*overflows': onlyInChecks,
  '<<overflows': onlyInChecks,
  '**overflows': onlyInChecks,
};

/** Whether the term is cheaper to add to a cell than to xor into it. */
export const isAdditive = (term: Term): boolean =>
  term.kind === 'constant' || (term.kind === 'binary' && 'add' in selections[term.operator]);

export function operandOf(computation: Computation, term: Term): Operand {
  switch (term.kind) {
    case 'constant':
      return { cell: ZERO, offset: term.value, data: term.data, owned: false };
    case 'local':
      return computation.local(term.local);
    case 'load':
      return computation.once(term, () => computation.fetch(term, operandOf(computation, term.address)));
    case 'binary':
      return computation.once(term, () => operate(computation, term));
    case 'ask':
    case 'outside':
      throw new Error(`only a check can hold \`${term.kind}\``);
  }
}

function operate(computation: Computation, term: Binary): Operand {
  const { operator, left, right } = term;
  if (operator === '+' || operator === '-') return sum(computation, left, operator === '+' ? 1 : -1, right);
  if (operator === '*' && right.kind === 'constant')
    return multiplyByConstant(computation, operandOf(computation, left), right.value);
  if (operator === '^') {
    const [first, second] = left.kind === 'local' && right.kind === 'load' ? [right, left] : [left, right];
    const cell = computation.own(operandOf(computation, first));
    computation.addAll(xorInto(computation, cell, second));
    return owned(cell);
  }
  const selection = selections[operator];
  if ('compute' in selection) return selection.compute(computation, term);
  const cell = computation.fresh();
  computation.addAll(
    'add' in selection ? selection.add(computation, cell, 1, term) : selection.xor(computation, cell, term),
  );
  return owned(cell);
}

function sum(computation: Computation, left: Term, sign: Sign, right: Term): Operand {
  const first = operandOf(computation, left);
  if (right.kind === 'constant')
    return { ...first, offset: (first.offset + sign * right.value) | 0, data: right.data ?? first.data };
  if (isAdditive(right) && !withConstantRight(right, '*')) {
    const total = first.owned ? first : owned(computation.copy(first));
    computation.addAll(addTo(computation, total.cell, sign, right));
    return total;
  }
  const second = operandOf(computation, right);
  if (sign < 0 && second.owned && isConstant(left, 0)) {
    computation.add(apply('NEG', computation.own(second)));
    return owned(second.cell);
  }
  // A temporary is the better one to change, since no check or point reads it.
  const changesSecond =
    sign > 0 && second.owned && (!first.owned || computation.temporaries.has(second.cell));
  const [total, rest] = changesSecond
    ? [second, first]
    : [first.owned ? first : owned(computation.copy(first)), second];
  computation.add(addValue(total.cell, sign, rest));
  return total;
}

export function addTo(computation: Computation, destination: Cell, sign: Sign, term: Term): Op[] {
  const selection = term.kind === 'binary' && !computation.isShared(term) && selections[term.operator];
  if (!selection || !('add' in selection)) return [addValue(destination, sign, operandOf(computation, term))];
  return computation.about(term, () => selection.add(computation, destination, sign, term));
}

export function xorInto(computation: Computation, destination: Cell, term: Term): Op[] {
  if (term.kind === 'constant') return [apply('XORI', destination, undefined, term.value)];
  if (term.kind === 'binary' && !computation.isShared(term)) {
    const selection = selections[term.operator];
    if ('xor' in selection)
      return computation.about(term, () => selection.xor(computation, destination, term));
    const [word, amount = 0] = withConstantRight(term, 'rotl') ?? [];
    if (word) {
      const sources = computation.sources(operandOf(computation, word));
      // Turning the destination takes one instruction more than two shifts, but needs no `SRLX`.
      if (computation.environment.portable)
        return around(
          [apply('RR', destination, undefined, amount)],
          [instruction('XOR', destination, sources)],
        );
      return [
        instruction('SLLX', destination, sources, amount),
        instruction('SRLX', destination, sources, 32 - amount),
      ];
    }
  }
  return [from(computation, 'XOR', destination, [term])];
}

function equalityTest(computation: Computation, { left, right }: Binary): Test {
  const [a, b] = [operandOf(computation, left), operandOf(computation, right)];
  const isConstantRight = b.cell === ZERO && a.cell !== ZERO;
  const pooled = isConstantRight ? computation.environment.pool?.valueFor(b.offset, b.data) : undefined;
  // Outside a loop, moving the register by the constant is as cheap as loading it, and needs no other.
  if (isConstantRight && !pooled)
    return opposite(isNonZero({ cell: a.cell, offset: (a.offset - b.offset) | 0 }));
  return { mnemonic: 'BEQ', sources: computation.sources(a, b) };
}

/** `(x >> n) & 1` and `x & (1 << n)` need no more than a mask or a rotation. */
function bitTest(computation: Computation, term: Term): Test | undefined {
  if (term.kind !== 'binary' || term.operator !== '&' || computation.isShared(term)) return undefined;
  const { left, right } = term;
  const shiftOf = (side: Term, ...operators: TermOperator[]) =>
    side.kind === 'binary' && operators.includes(side.operator) && !computation.isShared(side)
      ? side
      : undefined;
  const [down, up] = [isConstant(right, 1) ? shiftOf(left, '>>', 'asr') : undefined, shiftOf(right, '<<')];
  const [word, bit] = down ? [down.left, down.right] : up && isConstant(up.left, 1) ? [left, up.right] : [];
  if (!word || !bit) return undefined;
  const operand = operandOf(computation, word);
  if (bit.kind === 'constant')
    return isNonZero(valueIn(computation.derive('ANDIX', [operand], 1 << bit.value)));
  const cell = computation.own(operand);
  computation.add(instruction('RRV', cell, computation.sources(moved(operandOf(computation, bit), 1))));
  return { mnemonic: 'BLTZ', sources: [valueIn(cell)] };
}

/** A branch's test that holds when the term is not 0. */
export function testOf(computation: Computation, term: Term): Test {
  if (term.kind !== 'binary' || !isComparison(term.operator)) {
    const test = computation.about(term, () => bitTest(computation, term));
    return test ?? isNonZero(computation.sources(operandOf(computation, term))[0]!);
  }
  const { operator, left, right } = term;
  // A comparison and its negation are one term here, so that they get the same flag.
  if (operator !== '=' && operator !== '!=')
    return computation.about(unfolded('<', left, right), () =>
      orderingTest(computation, lessThan(operator, bothBounded(computation, term))),
    );
  const isEqual = isConstant(right, 0)
    ? opposite(testOf(computation, left))
    : equalityTest(computation, term);
  return operator === '=' ? isEqual : opposite(isEqual);
}
