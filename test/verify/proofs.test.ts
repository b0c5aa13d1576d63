import { AssertionError } from 'node:assert';
import test from 'ava';
import * as browser from '../../src/browser.js';
import { assertReversible, prove } from '../../src/index.js';
import { palRoutine } from '../cli/programs.js';
import { compareWithEveryCase } from './compare.js';
import { fault, janus, routines, wrongWhen } from './helpers.js';

// One solver serves them all, in turn.
const { serial } = test;

// The time limit is far off, so that a busy machine gives the same answers.
const proofOf = (program, options = {}) => prove(program, { sub: 'f', seed: 1, timeLimit: 240, ...options });

const upTo = (max) => ({ min: 0, max });

/** No draw comes near the one word that this turns into `value`. */
const hashIs = (word, value) =>
  `((((${word} * ${word}) | 1) + (${word} <<< 7)) = ${((Math.imul(value, value) | 1) + ((value << 7) | (value >>> 25))) | 0})`;

const PROVED = {
  'a modular sum': [fault('add-mod.r'), { sub: 'add-mod' }],
  'a loop that the precondition bounds, and its undoing': [
    routines(
      '(defsub f (n x y) (assert ((n >= 0) && (n <= 40))) (with (for i = 0 until n (x += (i * y)) (y ^= x)) (assert (n < 41))))',
    ),
  ],
  'a loop of a thousand rounds': [
    routines('(defsub f (n s) (for i = 0 until n (s += i)))'),
    { args: { n: upTo(1000) } },
  ],
  'deep recursion': [
    routines('(defsub f (n s) (if (n > 0) then (s += n) (rcall f (n - 1) s)))'),
    { args: { n: { min: -5, max: 1000 } } },
  ],
  'any word of a large array': [
    routines(`(defspace a 1000000) (defsub f (i j) (assert ((i <u 1000000) && (j <u 1000000) && (i != j)))
      (let (old <- (a _ j)) ((a _ i) += (a _ j))))`),
  ],
  'a compare and swap that keeps its flag': [
    routines(`(defsub f (a flag) (assert (flag = 0)) (flag <- ((a _ 0) > (a _ 1)))
      (if flag then ((a _ 0) <-> (a _ 1))) (assert ((a _ 0) <= (a _ 1))))`),
  ],
  'an array that is made as long as the routine needs': [
    routines('(defsub f (a x y) (y ^= (a _ (x & 255))))'),
  ],
  'a heap just beyond the code': [routines('(defsub f (i x) (x <-> (* (500000 + (i & 1023)))))')],
  'the ends of an array of any size': [
    janus('procedure f(int a[]) assert size(a) > 1 a[0] <=> a[size(a) - 1]'),
  ],
  'a move between stacks of any depth': [
    janus(
      'procedure f(stack s, stack t) assert !empty(s) local int x = 0 pop(x, s) push(x, t) delocal int x = 0',
    ),
  ],
  'Janus that cannot overflow': [
    janus('procedure f(int x, int y) assert x >= 0 && x < 46341 && y <= 0 y += x * x'),
  ],
  'Janus that may wrap': [
    janus('procedure f(int a[], int x) assert size(a) < 20 iterate int i = 0 to size(a) - 1 x += a[i] end', {
      wrap: true,
    }),
  ],
};

for (const [name, [program, options]] of Object.entries(PROVED)) {
  serial(`proved: ${name}`, async (t) => {
    const { proof, message } = await proofOf(program, options);
    t.is(proof, 'proved', message);
  });
}

const REFUTED = {
  'one word in 2^32': [wrongWhen('x', hashIs('x', 0x1234567)), 'not-zero'],
  'a word of a large array': [
    wrongWhen('i', `((i <u 90000) && (i > 70000) && ${hashIs('(a _ i)', 99991)})`, '(defspace a 90000)'),
    'not-zero',
  ],
  'a late round of a loop without bounds': [
    routines(`(defsub f (n x) (for i = 0 until n (assert (! ((i = 5) && ${hashIs('x', 424242)})))))`),
    'assertion',
  ],
  'a word that a call changes and also reaches': [
    routines(
      `(defspace a 64) (defsub g (x) (x += (a _ 37))) (defsub f (x) (if ${hashIs('x', 777701)} then (call g (a _ (x & 63)))))`,
    ),
    'alias',
  ],
  'an array of one large size': [
    janus('procedure f(int a[]) assert size(a) > 1 a[0] ^= a[size(a) % 1237 = 700 ? 0 : 1]'),
    'alias',
  ],
  'arrays of different sizes': [
    janus('procedure f(int a[], int b[]) b[size(a) - 1] ^= size(b)'),
    'out-of-bounds',
  ],
  'a deep stack': [
    janus('procedure f(stack s, int x) x ^= 1 assert size(s) / 10 != 333 || top(s) != 7'),
    'assertion',
  ],
  'a size that is right on entry and wrong on return': [
    janus('procedure f(int n, int a[n]) n += size(a) / 500'),
    'type',
  ],
  'static data that only a computed address reaches': [
    routines(`(defspace a 2) (defspace b 2) (defconst gap (b - a))
      (defsub f (p) (assert (p = a)) (scope flag (flag += ${hashIs('(* (p + gap))', 5550001)})))`),
    'not-zero',
    { args: ['a'] },
  ],
  'a Janus overflow': [
    janus('procedure f(int x, int y) assert x >= 0 && x <= 46341 && y = 0 y += x * x'),
    'overflow',
  ],
};

for (const [name, [program, code, options]] of Object.entries(REFUTED)) {
  serial(`refuted, with a case that fails on the machine: ${name}`, async (t) => {
    const { proof, args, statics, diagnostics, message } = await proofOf(program, options);
    t.is(proof, 'refuted', message);
    t.is(diagnostics[0].code, code);
    t.throws(() => program.call('f', Object.values(args), { statics }), { message: new RegExp(code) });
  });
}

serial('unknown: a loop without bounds, with advice', async (t) => {
  const { proof, reason } = await proofOf(routines('(defsub f (n s) (for i = 0 until n (s += i)))'), {
    maxCycles: 1000,
  });
  t.is(proof, 'unknown');
  t.regex(
    reason,
    /the loop at <source>:1 can go on for more than 4,096 rounds; bound the inputs, as with `args: \{ n:/,
  );
});

serial('unknown: a loop over an array of any size', async (t) => {
  const program = janus('procedure f(int a[], int x) iterate int i = 0 to size(a) - 1 x ^= a[i] end');
  const { proof, reason } = await proofOf(program, { runs: 10 });
  t.is(proof, 'unknown');
  t.regex(reason, /holds for small arrays.*bound the size/);
});

serial('unknown: one case that never ends', async (t) => {
  const { proof, message } = await proofOf(fault('budget.r'), { sub: 'hang', args: [-1], timeLimit: 0.3 });
  t.is(proof, 'unknown');
  t.regex(message, /cycle-limit/);
});

serial('unknown: a precondition that nothing meets', async (t) => {
  const { proof, reason } = await proofOf(routines('(defsub f (x) (assert ((x + x) = 1)))'), { runs: 10 });
  t.deepEqual([proof, reason], ['unknown', 'no input within the bounds meets the precondition']);
});

serial('assembly is unknown, unless every case can be run', async (t) => {
  const loader = (name) => ({ name, key: name, bytes: Buffer.from(palRoutine('ADDI $3 1')) });
  const program = routines('(defextern f (x) "f.pal")', { loader });
  t.like(await proofOf(program, { runs: 10 }), {
    proof: 'unknown',
    reason: '`f` is assembly, which the prover does not read',
  });
  t.is((await proofOf(program, { args: [upTo(400)] })).proof, 'proved');
});

serial('the prover agrees with running every case of random routines', async (t) => {
  const outcomes = { proved: 0, refuted: 0 };
  for (let seed = 0; seed < 45; seed++) {
    const { outcome, detail, source } = await compareWithEveryCase(seed);
    t.false(outcome.startsWith('false'), `seed ${seed}: ${outcome}\n${detail}\n${source}`);
    outcomes[outcome]++;
  }
  t.true(outcomes.proved > 10 && outcomes.refuted > 10);
});

serial('assertReversible with `prove` passes only a proof', async (t) => {
  t.is((await assertReversible(fault('add-mod.r'), { sub: 'add-mod', prove: true })).proof, 'proved');
  const hang = assertReversible(routines('(defsub f (x) (assert ((x + x) = 1)))'), {
    sub: 'f',
    prove: true,
    runs: 5,
  });
  t.like(await t.throwsAsync(hang, { instanceOf: AssertionError }), {
    proof: 'unknown',
    check: 'inconclusive',
  });
  await t.throwsAsync(prove(fault('rare.r'), {}), { message: /one subroutine/ });
  await t.throwsAsync(prove(fault('rare.r'), { sub: 'rare', checks: false }), {
    message: /checks must be on/,
  });
});

serial('a proof says what it assumed', async (t) => {
  const { assumed } = await proofOf(routines('(defsub f (a) (read (a _ 11)))'), { input: [4] });
  t.deepEqual(assumed, [
    '`a` is an array of its own, of at least 12 words',
    '`read` takes the input that was given',
  ]);
});

serial('without a solver, what needs one is unknown', async (t) => {
  t.is((await browser.prove(fault('rare.r'), { sub: 'mult' })).proof, 'proved');
  t.regex((await browser.prove(fault('add-mod.r'), { sub: 'add-mod', runs: 5 })).reason, /needs Node/);
});
