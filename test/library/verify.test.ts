import { AssertionError } from 'node:assert';
import test from 'ava';
import { Program } from '../../src/run/program.js';
import { assemble, assertReversible, compile, Machine } from '../../src/index.js';
import { runBackAndCompare, snapshot } from '../../src/run/round-trip.js';
import { complete } from '../../src/run/task.js';
import { ARRAYS, BROKEN_LET, FIB, HELLO, pal, palRoutine } from '../cli/programs.js';

const SEED = 1;

const routines = (source, loader?) => compile(source, { requireMain: false, loader });

const linked = (text) =>
  routines('(defextern f (x) "f.pal")', (name) => ({ name, key: name, bytes: Buffer.from(text) }));

const failure = (t, target, options = {}) =>
  t.throws(() => assertReversible(target, { seed: SEED, ...options }), { instanceOf: AssertionError });

test('a sound program passes, and what it left can be read', (t) => {
  const program = compile(`${ARRAYS} (defmain m (call shift table step) (print calls))`);
  t.like(assertReversible(program, { statics: { calls: 4 } }), {
    statics: { table: [11, 12, 13], calls: 5 },
    output: '5',
  });
  t.like(assertReversible(assemble(compile(HELLO).pal)), { passed: 1, output: 'hello\n' });
});

test('a sound subroutine passes on given arguments, in order or by name', (t) => {
  t.deepEqual(assertReversible(routines(FIB), { sub: 'fib', args: [0, 0, 10] }).args, [89, 144, 0]);
  const { args } = assertReversible(routines(ARRAYS), { sub: 'shift', args: { by: 2, array: 'table' } });
  t.deepEqual(args, [[3, 4, 5], 2]);
});

test('memory outside the static data is carried from the call to the rcall', (t) => {
  const program = routines('(defsub store (p x) ((* p) <-> x))');
  t.like(assertReversible(program, { sub: 'store', args: [0x40000000, 5] }), { args: [0x40000000, 0] });
});

test('caught: a violation', (t) => {
  const error = failure(t, compile(BROKEN_LET, { file: 'broken.r' }));
  t.like(error, { check: 'violation', diagnostics: [{ code: 'not-zero', line: 5 }] });
  t.regex(error.message, /^the program is not reversible\n {2}failed check: no violation\nbroken\.r:5:3/);
});

test('caught: with the checks off, the garbage that the violation leads to', (t) => {
  t.is(failure(t, compile(BROKEN_LET, { optimise: false }), { checks: false }).check, 'garbage');
});

test('caught: a number passed as an address, with advice', (t) => {
  t.regex(failure(t, routines(ARRAYS), { sub: 'shift', args: { array: 0 } }).message, /static array by name/);
});

test('caught: a fault', (t) => {
  t.like(failure(t, assemble(pal('START', 'EXCH $3 $4', 'FINISH'))), {
    check: 'violation',
    diagnostics: [{ code: 'exchange-with-code', line: 3 }],
  });
});

for (const [place, lines] of Object.entries({
  '$31 = 1': ['ADDI $31 1'],
  '1 word on the stack': ['ADDI $1 -9', 'ADDI $3 1', 'EXCH $3 $1', 'ADDI $1 9'],
  '1 word emitted': ['EMIT $3'],
})) {
  test(`caught: garbage, ${place}`, (t) => {
    const { check, message } = failure(t, assemble(pal('START', ...lines, 'FINISH')));
    t.is(check, 'garbage');
    t.true(message.includes(`1 word of garbage: ${place}\n`), message);
  });
}

test('caught: a subroutine that forgets its argument', (t) => {
  t.like(failure(t, linked(palRoutine('EMIT $3')), { sub: 'f' }), { check: 'garbage', args: { x: 0 } });
});

/** A program in which `rcall f` runs `g`, as if the compiler had inverted `f` wrongly. */
function withWrongInverse(source) {
  const real = compile(source, { requireMain: false, optimise: false });
  return new Program(real.checked, real.settings, (checked, { routine, reversed }) =>
    real.buildEntry(reversed ? checked.findRoutine('g') : routine),
  );
}

for (const [inverse, difference] of [
  ['(x -= 2) ((a _ 1) --)', '`x` is -1, but was 0'],
  ['(x --)', '`(a _ 1)` is 7, but was 6'],
]) {
  test(`caught: after call and then rcall, ${difference}`, (t) => {
    const program = withWrongInverse(
      `(defarray a 5 6) (defsub f (x) (x ++) ((a _ 1) ++)) (defsub g (x) ${inverse})`,
    );
    t.like(failure(t, program, { sub: 'f' }), {
      check: 'rcall-after-call',
      diagnostics: [{ code: 'not-inverse', message: `after \`call\` and then \`rcall\`, ${difference}` }],
    });
  });
}

test("caught: rcall breaks a rule on the call's results", (t) => {
  const program = withWrongInverse('(defsub f (x) (x ++)) (defsub g (x) (x -> 0))');
  t.like(failure(t, program, { sub: 'f' }), {
    check: 'rcall-after-call',
    diagnostics: [{ code: 'not-zero' }],
  });
});

test('caught: call after rcall, when the other order is sound', (t) => {
  const program = withWrongInverse('(defsub f (x) (x += 100)) (defsub g (x) (x -= 100) (if (x < 0) (x --)))');
  const { check, message } = failure(t, program, { sub: 'f', args: [7] });
  t.is(check, 'call-after-rcall');
  t.regex(message, /after `rcall` and then `call`, `x` is 6, but was 7/);
});

test("an assembly routine's own data is carried from the call to the rcall", (t) => {
  const text = palRoutine('ADDI $0 kept', 'EXCH $3 $0', 'ADDI $0 -kept') + 'kept: DATA 9';
  t.deepEqual(assertReversible(linked(text), { sub: 'f', args: [5] }).args, [9]);
});

test('caught: a run back that does not restore a word, a register or a tape', (t) => {
  const image = assemble(pal('.start main', 'word: DATA 7', 'main: START', 'ADDI $3 1', 'FINISH'));
  const differenceAfter = (meddle, prepare?) => {
    const machine = new Machine(image);
    prepare?.(machine);
    const start = snapshot(machine);
    machine.run();
    meddle(machine);
    return complete(runBackAndCompare({ image }, machine, start));
  };
  const setWord = (value) => (machine) => machine.writeMemory(0, value);
  t.is(differenceAfter(setWord(7)), undefined);
  t.regex(differenceAfter(setWord(8)), /the word at address 0 is 8/);
  t.regex(differenceAfter(setWord(7), setWord(8)), /the word at address 0 is no longer 8/);
  t.regex(
    differenceAfter((machine) => machine.registers[3]++),
    /\$3 is 1/,
  );
});

/** A routine that breaks a rule just when the condition holds. */
const wrongWhen = (parameters, condition) =>
  routines(`(defsub f (${parameters}) (scope x (x += ${condition})))`);

for (const edge of [0, 1, -1, 2 ** 31 - 1, -(2 ** 31)]) {
  test(`${edge} is always drawn`, (t) => {
    t.deepEqual(failure(t, wrongWhen('n', `(n = ${edge})`), { sub: 'f', runs: 1 }).args, { n: edge });
    const many = Array.from({ length: 28 }, (_, index) => `p${index}`).join(' ');
    const hidden = wrongWhen(`${many} n`, `(((n * n) + n) = ${(Math.imul(edge, edge) + edge) | 0})`);
    t.is(failure(t, hidden, { sub: 'f', runs: 1 }).check, 'violation');
  });
}

for (const [condition, smallest] of [
  ['(a > 123456)', { a: 123457, b: 0 }],
  ['((a < -70) && (b >= 1000))', { a: -71, b: 1000 }],
  ['((b % 7) = 5)', { a: 0, b: 5 }],
] as const) {
  test(`a failure when ${condition} shrinks to the smallest case`, (t) => {
    t.deepEqual(failure(t, wrongWhen('a b', condition), { sub: 'f' }).args, smallest);
  });
}

test('draws and shrinking stay within the bounds', (t) => {
  const program = wrongWhen('n', '((n < 5000) || (n > 90000))');
  t.is(assertReversible(program, { sub: 'f', args: [{ min: 5000, max: 90000 }], seed: SEED }).skipped, 0);
  t.deepEqual(failure(t, program, { sub: 'f', args: { n: { min: 400, max: 90000 } } }).args, { n: 400 });
});

test('a small range is tried in full', (t) => {
  const options = { sub: 'f', args: { n: { min: 0, max: 250 } } };
  t.deepEqual(failure(t, wrongWhen('n', '(n = 173)'), options).args, { n: 173 });
});

test('a seed repeats its draws', (t) => {
  const program = routines('(defsub f (n) (assert (n > 10)))');
  const first = assertReversible(program, { sub: 'f', runs: 50 });
  t.deepEqual(assertReversible(program, { sub: 'f', runs: 50, seed: first.seed }), first);
});

test('draws that miss the precondition are skipped and counted', (t) => {
  const args = { a: 0, b: 0, n: { min: -5, max: 50 } };
  t.like(assertReversible(routines(FIB), { sub: 'fib', args }), { passed: 45, skipped: 11, overBudget: 0 });
  t.true(assertReversible(routines(FIB), { sub: 'isqrt', seed: SEED, runs: 20 }).skipped > 0);
});

test('an assert is no precondition once something else has run, or in an inner call', (t) => {
  for (const source of [
    '(defsub f (n) (n ++) (assert (n != 4)))',
    '(defsub f (n) (call g n)) (defsub g (n) (assert (n != 3)))',
    '(defsub f (n) (assert (n != 2)) (if (n = 3) (call f (n - 1))))',
  ]) {
    t.like(failure(t, routines(source), { sub: 'f' }), { check: 'violation', args: { n: 3 } });
  }
});

test('given arguments that miss the precondition fail', (t) => {
  t.is(failure(t, routines(FIB), { sub: 'fib', args: [0, 0, -1] }).diagnostics[0].code, 'assertion');
});

test('nearly all draws skipped is a failure', (t) => {
  const { check, message } = failure(t, routines('(defsub f (n) (assert ((n * n) = 2)))'), {
    sub: 'f',
    runs: 30,
  });
  t.is(check, 'inconclusive');
  t.regex(message, /nearly all draws were skipped.*: (\d+) of \1/);
});

test('a draw past its budget gets a larger one, and past that is no pass', (t) => {
  const program = routines('(defsub f (n sum) (for i = 0 until n (sum += (sum2 ^ i)))) (defword sum2 1)');
  const options = { sub: 'f', maxCycles: 500, runs: 30, seed: SEED };
  t.like(assertReversible(program, { ...options, args: { n: { min: 200, max: 300 } } }), { overBudget: 0 });
  const { check, args, message } = failure(t, program, options);
  t.is(check, 'inconclusive');
  t.true(args.n > 500 && args.sum === 0);
  t.regex(message, /did not finish: n = \d+, sum = 0[^]*`args: \{ n: \{ min: 0, max: 100 \} \}`/);
  t.is(failure(t, program, { ...options, args: [1e6, 0] }).diagnostics[0].code, 'cycle-limit');
});

test('a routine that reads is checked without rcall', (t) => {
  const program = routines('(defsub get (x) (read x))');
  t.deepEqual(assertReversible(program, { sub: 'get', args: [0], input: [4] }).args, [4]);
});

test('options that would check nothing are refused', (t) => {
  t.throws(() => assertReversible(compile(HELLO), { args: [1] }), { message: /no subroutine is named/ });
  t.throws(() => assertReversible(routines(FIB), { sub: 'fib', runs: 0 }), { message: /number of runs/ });
  t.throws(() => assertReversible(routines(FIB)), { message: /no-main/ });
});
