/** Writes a question in SMT-LIB, over 32-bit vectors. */
import { EVERY_WORD } from '../../run/named-arguments.js';
import { linear } from './builder.js';
import {
  inOrder,
  type Exactness,
  type Input,
  type Operation,
  type Summand,
  type Term,
  type Truth,
  type Word,
} from './terms.js';

const WORD = '(_ BitVec 32)';

const literal = (value: number) => `#x${(value >>> 0).toString(16).padStart(8, '0')}`;

const ZERO = literal(0);

export const nameOf = (term: Term): string =>
  term.kind === 'constant' ? literal(term.value) : `t${term.id}`;

/** Dividing by 0 gives 0 here, as in the machine's formulas. */
const dividing = (write: (a: string, b: string) => string) => (a: string, b: string) =>
  `(ite (= ${b} ${ZERO}) ${ZERO} ${write(a, b)})`;

const amount = (word: string) => `(bvand ${word} ${literal(31)})`;

const isNegative = (word: string) => `(bvslt ${word} ${ZERO})`;

function fractionalProduct(a: string, b: string): string {
  const magnitude = (word: string) => `(ite ${isNegative(word)} (bvneg ${word}) ${word})`;
  const parts = Array.from(
    { length: 31 },
    (_, bit) => `(ite (= ((_ extract ${bit} ${bit}) a) #b1) (bvlshr b ${literal(31 - bit)}) ${ZERO})`,
  );
  const signed = `(ite (xor ${isNegative(a)} ${isNegative(b)}) (bvneg sum) sum)`;
  return `(let ((a ${magnitude(a)}) (b ${magnitude(b)})) (let ((sum (bvadd ${parts.join(' ')}))) ${signed}))`;
}

const operations: Record<Operation, (a: string, b: string) => string> = {
  '*': (a, b) => `(bvmul ${a} ${b})`,
  '/': dividing((a, b) => `(bvsdiv ${a} ${b})`),
  '%': dividing((a, b) => `(bvsrem ${a} ${b})`),
  'floor/': dividing((a, b) => {
    const roundsUp = `(and (distinct (bvsrem ${a} ${b}) ${ZERO}) (xor ${isNegative(a)} ${isNegative(b)}))`;
    return `(bvsub (bvsdiv ${a} ${b}) (ite ${roundsUp} ${literal(1)} ${ZERO}))`;
  }),
  'floor%': dividing((a, b) => `(bvsmod ${a} ${b})`),
  '*/': fractionalProduct,
  '&': (a, b) => `(bvand ${a} ${b})`,
  '|': (a, b) => `(bvor ${a} ${b})`,
  '<<': (a, b) => `(bvshl ${a} ${amount(b)})`,
  '>>': (a, b) => `(bvlshr ${a} ${amount(b)})`,
  asr: (a, b) => `(bvashr ${a} ${amount(b)})`,
  rotl: (a, b) => `(bvor (bvshl ${a} ${amount(b)}) (bvlshr ${a} ${amount(`(bvneg ${b})`)}))`,
};

const exactOperations: Record<Exactness, readonly [name: string, moreBits: number]> = {
  '+overflows': ['bvadd', 1],
  '-overflows': ['bvsub', 1],
  '*overflows': ['bvmul', 32],
};

function overflows(operator: Exactness, a: string, b: string): string {
  const [name, moreBits] = exactOperations[operator];
  const wide = (word: string) => `((_ sign_extend ${moreBits}) ${word})`;
  return `(let ((exact (${name} ${wide(a)} ${wide(b)}))) (distinct exact ${wide('((_ extract 31 0) exact)')}))`;
}

function sumOf(summands: readonly Summand[], constant: number): string {
  const parts = summands.map(([word, times]) =>
    times === 1 ? nameOf(word) : `(bvmul ${literal(times)} ${nameOf(word)})`,
  );
  return `(bvadd ${[...parts, literal(constant)].join(' ')})`;
}

/** What is subtracted goes to the other side, where it costs the solver no negation. */
function equation(left: Word, value: number): string {
  const { summands, constant } = linear(left);
  const subtracted = summands
    .filter(([, times]) => times < 0)
    .map(([word, times]): Summand => [word, -times]);
  return `(= ${sumOf(
    summands.filter(([, times]) => times > 0),
    constant,
  )} ${sumOf(subtracted, value)})`;
}

/** The fewest bits that hold every word of a range, with a sign bit if any is negative. */
const bitsFor = ({ min, max }: Word) => 32 - Math.clz32(Math.max(max, ~min, 1)) + Number(min < 0);

/** Says to the solver which bits a word's range leaves open, so that it builds no circuits for the others. */
function narrowed(word: Word, text: string): string {
  const bits = bitsFor(word);
  if (bits >= 32) return text;
  return `((_ ${word.min < 0 ? 'sign' : 'zero'}_extend ${32 - bits}) ((_ extract ${bits - 1} 0) ${text}))`;
}

function textOf(term: Term): string {
  switch (term.kind) {
    case 'constant':
      return literal(term.value);
    case 'input':
      return narrowed(term, variableOf(term));
    case 'sum':
      return sumOf(term.summands, term.constant);
    case 'xor':
      return `(bvxor ${term.operands.map(nameOf).join(' ')} ${literal(term.constant)})`;
    case 'operation':
      return operations[term.operator](nameOf(term.left), nameOf(term.right));
    case 'choice':
      return `(ite ${nameOf(term.condition)} ${nameOf(term.then)} ${nameOf(term.else)})`;
    case 'true':
      return 'true';
    case 'not':
      return `(not ${nameOf(term.operand)})`;
    case 'and':
      return `(and ${nameOf(term.left)} ${nameOf(term.right)})`;
    case 'equal':
      return equation(term.left, term.right.min);
    case 'less':
      return `(${term.isSigned ? 'bvslt' : 'bvult'} ${nameOf(term.left)} ${nameOf(term.right)})`;
    case 'overflows':
      return overflows(term.operator, nameOf(term.left), nameOf(term.right));
  }
}

export const variableOf = ({ id }: Input): string => `v${id}`;

function declaration(input: Input): string {
  const [name, { min, max }] = [variableOf(input), input];
  const bounds = [
    ...(min > EVERY_WORD.min ? [`(assert (bvsle ${literal(min)} ${name}))`] : []),
    ...(max < EVERY_WORD.max ? [`(assert (bvsle ${name} ${literal(max)}))`] : []),
  ];
  return [`(declare-const ${name} ${WORD})`, ...bounds].join('\n');
}

export interface Question {
  readonly text: string;
  readonly inputs: readonly Input[];
}

/** Is there an input for which one of these holds? Nested `let`s keep each shared part to one copy. */
export function question(alternatives: readonly Truth[]): Question {
  const terms = inOrder(alternatives).filter(({ kind }) => kind !== 'constant');
  const inputs = terms.filter((term) => term.kind === 'input');
  const bindings = terms.map((term) => `(let ((${nameOf(term)} ${textOf(term)}))\n`).join('');
  const body = `(or ${alternatives.map(nameOf).join(' ')})`;
  return {
    text: `${inputs.map(declaration).join('\n')}\n(assert ${bindings}${body}${')'.repeat(terms.length)})`,
    inputs,
  };
}
