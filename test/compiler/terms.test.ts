/** The optimiser's algebra, against plain evaluation. */
import test from 'ava';
import fc from 'fast-check';
import { operators } from '../../simulator/formula.js';
import { alwaysDiffer } from '../../src/compiler/ir/aliasing.js';
import { binary } from '../../src/compiler/ir/fold.js';
import { constant, localTerm, unfolded } from '../../src/compiler/ir/terms.js';
import { Facts } from '../../src/compiler/optimise/facts.js';
import { BINARY_OPERATORS } from '../../src/languages/r/parse/operators.js';
import { compile } from '../../src/run/compile.js';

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

test('a folded sum has its constant outermost, however its parts cancel', (t) => {
  const isNormal = (term, mayHaveOffset = true) => {
    if (term.kind !== 'binary') return true;
    const { operator, left, right } = term;
    if (operator !== '+' && operator !== '-') return isNormal(left) && isNormal(right);
    if (right.kind === 'constant' && (operator === '-' || !mayHaveOffset)) return false;
    if (left.kind === 'constant' && (operator === '+' || left.value !== 0)) return false;
    return isNormal(left, false) && isNormal(right, false);
  };
  const holds = (term, values) =>
    isNormal(rebuilt(term)) && evaluate(rebuilt(term), values) === evaluate(term, values);
  t.notThrows(() => fc.assert(fc.property(termsOver(['+', '-']), fc.tuple(word, word), holds), options));
});

test('a choice by a mask folds to an xor, and no other `|` does', (t) => {
  const [x, y] = locals.map(localTerm);
  const masked = (mask, word) => binary('&', mask, word);
  const unless = (bits) => masked(binary('^', x, constant(bits)), binary('+', y, constant(1)));
  t.is(binary('|', masked(x, y), unless(-1)).operator, '^');
  t.is(binary('|', masked(x, y), unless(-2)).operator, '|');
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

const spellings = new Map([...BINARY_OPERATORS].map(([spelling, operator]) => [operator, spelling]));

function textOf(term) {
  if (term.kind === 'constant') return String(term.value);
  return term.kind === 'local'
    ? term.local.name
    : `(${textOf(term.left)} ${spellings.get(term.operator)} ${textOf(term.right)})`;
}

/** With only two variables, parts repeat and cancel far more often than in whole random programs. */
test('the code of a folded term gives its value', (t) => {
  const neverFailing = [...spellings.keys()].filter((operator) => operator !== '/' && operator !== '%');
  const term = fc.oneof(
    termsOver(['+', '-']),
    termsOver(['+', '-', '^', '&', '|', '<<']),
    termsOver(neverFailing),
  );
  const terms = fc.sample(term, { ...options, numRuns: 600 });
  const statements = terms.map(
    (each, index) => `((out _ ${index}) ${index % 2 ? '+=' : '^='} ${textOf(each)})`,
  );
  const source = `(defsub f (x y out) ${statements.join('\n')})`;
  for (const optimise of [false, true]) {
    const program = compile(source, { optimise, requireMain: false });
    for (const values of fc.sample(fc.tuple(word, word), { ...options, numRuns: 4 })) {
      const [, , out] = program.call('f', [...values, terms.map(() => 0)]);
      t.deepEqual(
        [...out],
        terms.map((each) => evaluate(each, values)),
      );
    }
  }
});
