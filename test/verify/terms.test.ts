// The prover's algebra must agree with the machine's operators on every word, not only on small ones.
import test from 'ava';
import { operators } from '../../simulator/formula.js';
import { startSolver } from '../../src/io/solver.js';
import { Random } from '../../src/testing/draws/random.js';
import { Builder } from '../../src/testing/proof/builder.js';
import { Facts } from '../../src/testing/proof/facts.js';
import { applyOperator } from '../../src/testing/proof/operators.js';
import { findInput } from '../../src/testing/proof/solver.js';
import { Valuation } from '../../src/testing/proof/terms.js';

const NAMES = Object.keys(operators);
const EDGES = [
  0,
  1,
  -1,
  2,
  -2,
  3,
  -7,
  31,
  32,
  33,
  255,
  46340,
  46341,
  -65536,
  2 ** 30,
  2 ** 31 - 1,
  -(2 ** 31),
];

const someWord = (random) =>
  random.pick([
    random.pick(EDGES),
    random.pick(EDGES),
    random.between(-9, 40),
    random.word() >> random.between(0, 31),
  ]);

/** Random terms over three inputs, each with the value that the machine gives it. */
function randomTerms(random, terms) {
  const values = new Map();
  const made = [0, 1, 2].map((key) => {
    const [min, value, max] = [someWord(random), someWord(random), someWord(random)].sort((a, b) => a - b);
    const word = terms.input(`${key}`, { min, max });
    values.set(word, value);
    return { word, value };
  });
  const operand = () => {
    const value = someWord(random);
    return random.chance(0.3) ? { word: terms.constant(value), value } : random.pick(made);
  };
  for (let count = 0; count < 25; count++) {
    const [name, left, right] = [
      random.pick([random.pick(NAMES), random.pick(NAMES), '+', '-', '^']),
      operand(),
      operand(),
    ];
    const condition = operand();
    made.push(
      random.chance(0.1)
        ? {
            word: terms.choice(terms.isTrue(condition.word), left.word, right.word),
            value: (condition.value ? left : right).value,
          }
        : {
            word: applyOperator(terms, name, left.word, right.word),
            value: operators[name](left.value, right.value),
            name,
          },
    );
  }
  return { made, valuation: new Valuation((input) => values.get(input)) };
}

test('every term has the value that the machine computes, within its range, whatever is learnt', (t) => {
  for (let seed = 0; seed < Number(process.env.TERM_SEEDS ?? 1500); seed++) {
    const [random, terms] = [new Random(seed), new Builder()];
    const { made, valuation } = randomTerms(random, terms);
    const facts = new Facts(terms);
    for (const { word, value } of made) if (random.chance(0.4)) facts.learn(terms.isTrue(word), value !== 0);
    for (const { word, value, name } of made) {
      const { min, max } = facts.rangeOf(word);
      const isRight =
        valuation.of(word) === value &&
        valuation.of(facts.resolve(word)) === value &&
        valuation.of(facts.decide(terms.isTrue(word))) === Number(value !== 0) &&
        [word.min, min].every((end) => end <= value) &&
        [word.max, max].every((end) => end >= value);
      if (!isRight) return t.fail(`seed ${seed}: ${name} should give ${value}`);
    }
  }
  t.pass();
});

test('the solver reads every operator as the machine does', async (t) => {
  const [solver, random] = [startSolver(), new Random(1)];
  t.teardown(() => solver.close());
  // A power is made of products, whose reading is tested here, in a way that the test above covers.
  for (const name of NAMES.filter((each) => each !== '**')) {
    const terms = new Builder();
    const pairs = Array.from({ length: name === '*/' ? 12 : 40 }, () => [
      random.pick(EDGES),
      random.pick(EDGES),
    ]);
    // The solver substitutes these equations before it builds any circuit.
    let [isGiven, isWrong] = [terms.true, terms.false];
    for (const [index, pair] of [...pairs, [-(2 ** 31), -1], [5, 0]].entries()) {
      const [a, b] = pair.map((value, side) => {
        const word = terms.input(`${index} ${side}`, { min: -(2 ** 31), max: 2 ** 31 - 1 });
        isGiven = terms.and(isGiven, terms.equal(word, terms.constant(value)));
        return word;
      });
      isWrong = terms.or(
        isWrong,
        terms.not(terms.equal(applyOperator(terms, name, a, b), terms.constant(operators[name](...pair)))),
      );
    }
    t.is((await findInput(solver, [terms.and(isGiven, isWrong)])).kind, 'none', name);
    if (name === '+') t.is((await findInput(solver, [terms.and(isGiven, terms.not(isWrong))])).kind, 'found');
  }
});
