/** The optimiser's algebra, against plain evaluation. */
import test from 'ava';
import fc from 'fast-check';
import { operators } from '../../simulator/formula.js';
import { alwaysDiffer } from '../../src/compiler/ir/aliasing.js';
import { binary } from '../../src/compiler/ir/fold.js';
import { constant, localTerm, unfolded } from '../../src/compiler/ir/terms.js';
import { Facts } from '../../src/compiler/optimise/facts.js';

const options = { seed: 1997, numRuns: 20_000 };
const locals = [{ name: 'x' }, { name: 'y' }];
const logical = { '&&': (a, b) => Number(!!a && !!b), '||': (a, b) => Number(!!a || !!b) };
const functions = { ...operators, ...logical };

const word = fc.oneof(
  fc.integer({ min: -4, max: 9 }),
  fc.constantFrom(-(2 ** 31), 2 ** 31 - 1, 2 ** 30, 31, 32, 63, 255),
  fc.integer(),
);

function termsOver(names) {
  const leaf = fc.oneof(word.map(constant), fc.constantFrom(...locals.map(localTerm)));
  const node = (part) => fc.tuple(fc.constantFrom(...names), part, part).map((parts) => unfolded(...parts));
  return fc.oneof(node(leaf), node(fc.oneof(leaf, node(leaf))), node(node(fc.oneof(leaf, node(leaf)))));
}

const anyTerm = termsOver(Object.keys(functions));

function evaluate(term, values) {
  if (term.kind === 'constant') return term.value;
  if (term.kind === 'local') return values[locals.indexOf(term.local)];
  return functions[term.operator](evaluate(term.left, values), evaluate(term.right, values));
}

function rebuilt(term, refine = (each) => each) {
  if (term.kind !== 'binary') return refine(term);
  return refine(binary(term.operator, rebuilt(term.left, refine), rebuilt(term.right, refine)));
}

test('folding keeps the value', (t) => {
  const holds = (term, values) => evaluate(rebuilt(term), values) === evaluate(term, values);
  t.notThrows(() => fc.assert(fc.property(anyTerm, fc.tuple(word, word), holds), options));
});

test('a sum whose parts cancel keeps the normal form', (t) => {
  const [x, y] = locals.map(localTerm);
  const cancelled = binary('+', x, binary('-', constant(5), x));
  t.like(cancelled, { kind: 'constant', value: 5 });
  t.deepEqual(binary('+', binary('-', y, x), x), y);
});

test('ranges hold the value, and refining by them keeps it', (t) => {
  const bounded = fc.tuple(word, word, word).map((words) => words.sort((a, b) => a - b));
  const holds = (term, bounds) => {
    const facts = new Facts([]);
    bounds.forEach(([low, , high], index) => facts.limit(localTerm(locals[index]), [low, high]));
    const values = bounds.map(([, value]) => value);
    const value = evaluate(term, values);
    const [low, high] = facts.range(term);
    const refined = rebuilt(term, (part) => facts.refine(part));
    return low <= value && value <= high && evaluate(refined, values) === value;
  };
  t.notThrows(() => fc.assert(fc.property(anyTerm, fc.tuple(bounded, bounded), holds), options));
});

test('addresses that are said to differ do', (t) => {
  const address = termsOver(['+', '&']).map((term) => rebuilt(term));
  let claims = 0;
  const holds = (a, b, values) => {
    if (!alwaysDiffer(a, b)) return true;
    claims++;
    return evaluate(a, values) !== evaluate(b, values);
  };
  fc.assert(fc.property(address, address, fc.tuple(word, word), holds), options);
  t.true(claims > 500);
});
