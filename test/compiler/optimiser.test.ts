/** Cycle counts are exact, so they can be asserted where times cannot. */
import test from 'ava';
import { readFileSync } from 'node:fs';
import { instructionCount } from '../../simulator/image.js';
import { Machine } from '../../simulator/machine.js';
import { compile } from '../../src/run/compile.js';
import { spanLine } from '../../src/text/source.js';
import { run } from './helpers.js';

const read = (name) => readFileSync(`test/bench/programs/${name}`, 'utf8');

const mnemonicsOf = ({ image }) => image.code.filter(Boolean).map(({ mnemonic }) => mnemonic);

const countOf = (program, mnemonic) => mnemonicsOf(program).filter((each) => each === mnemonic).length;

test("the benchmarks take far fewer cycles than the original compiler's, in at most twice the code", (t) => {
  const ratios = Object.entries(JSON.parse(read('rcomp.json'))).map(([name, { cycles, instructions }]) => {
    const { program, machine, stop } = run(read(name));
    t.is(stop.reason, 'finished');
    t.true(instructionCount(program.image) <= 2 * instructions, name);
    t.true(cycles / machine.cycle >= 2.5, name);
    return cycles / machine.cycle;
  });
  t.true(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length) >= 6);
});

test('natural programs take at most these cycles', (t) => {
  const limits = { bst: 27e6, fft: 9e6, floyd: 14e6, queens: 3.2e6, digest: 12e6, 'stack-machine': 6e6 };
  for (const [name, limit] of Object.entries(limits)) {
    const { machine, stop } = run(read(`natural/${name}.r`));
    t.is(stop.reason, 'finished');
    t.true(machine.cycle <= limit, `${name} takes ${machine.cycle}`);
  }
});

/** The cycles that one more round of the body takes, in a loop of unknown length on the counter `i`. */
function cyclesOfRound(data, body) {
  const cycles = (rounds) =>
    run(`${data} (defword n ${rounds}) (defmain m (for i = 0 until n ${body}))`).machine.cycle;
  const LOOP = 3;
  return (cycles(128) - cycles(64)) / 64 - LOOP;
}

test('a bit that the counter picks takes two branches and a rotation', (t) => {
  for (const bit of ['((w >> i) & 1)', '(w & (1 << i))', '((w & (1 << (31 - i))) != 0)'])
    t.is(cyclesOfRound('(defword w 0) (defword ones 0)', `(if ${bit} then (ones ++))`), 3, bit);
});

test('the two ends of a branch share their flag', (t) => {
  const data = '(defword x 0) (defword y 6) (defword modulus 6)';
  t.is(cyclesOfRound(data, '(x += y) (if (x >= modulus) then (x -= modulus) fi (x < y))'), 7);
});

test('a word that a condition has loaded is still there for the `let` after it', (t) => {
  const { program } = run(`(defarray code 3 4 0) (defword sum 0)
    (defmain m (scope pc (with
      (from (pc = 0) loop (let (op <- (code _ pc)) (sum += op) (sum <=< op)) (pc ++) until ((code _ pc) = 0)))))`);
  const firstLoop = program.pal.slice(program.pal.indexOf('BNE'), program.pal.indexOf('RLV'));
  t.is(firstLoop.match(/EXCH/g).length, 1);
});

test('arguments whose distance depends on a size that is passed need no loan', (t) => {
  const { build } = compile(`(defspace grid 100)
    (defsub add (x y) (x += y))
    (defsub sum-down (width) (for i = 1 to 9 (call add (grid _ (i * width)) (grid _ ((i - 1) * width)))))
    (defmain m (call sum-down 10))`);
  t.deepEqual(build.sites.loans, []);
});

const constants = [7, -3, 0, 12, 1, 2, 40, 5, -9, 3, 100, 4];
const arms = constants.map((value, index) => `(if (op = ${value}) then (result += ${index + 1})`);
const choices = {
  'a run of `if`s': { text: arms.map((arm) => `${arm})`).join(' '), otherwise: 0 },
  'a chain of `else`s': {
    text: `${arms.join(' else ')} else (result --)${')'.repeat(arms.length)}`,
    otherwise: -1,
  },
};

for (const [title, { text, otherwise }] of Object.entries(choices)) {
  test(`${title} on one value is searched by halves`, (t) => {
    const program = compile(`(defsub choose (op result) ${text})`, { requireMain: false });
    t.regex(program.buildEntry(program.checked.findRoutine('choose')).irText(), /if \(\(op \+ -4\) < 0\)/);
    for (const op of [...constants, 6, -4, 101, 2 ** 31 - 1, -(2 ** 31)]) {
      const result = constants.indexOf(op) + 1 || otherwise;
      t.deepEqual(program.call('choose', [op, 0]), [op, result]);
      t.deepEqual(program.rcall('choose', [op, result]), [op, 0]);
    }
  });
}

test('static data is never taken for a constant', (t) => {
  const program = compile(`(defword n 3) (defarray a 1 2 3) (defword sum 0)
    (defmain m (for i = 0 to 2 (sum += (n * (a _ i)))) (println sum))`);
  const machine = new Machine(program);
  machine.writeMemory(program.image.labels.get('n'), 10);
  machine.writeMemory(program.image.labels.get('a'), 5);
  machine.run();
  t.is(machine.output, '100\n');
});

test('a product is added in place, even through a `let`', (t) => {
  const program = compile(`(defword a 3) (defword b 4) (defword x 0)
    (defmain m (x += (a */ b)) (let (term <- (b */ a)) (x += term)))`);
  t.is(program.pal.match(/ BRA fraction$/gm).length, 2);
  t.is(countOf(program, 'RBRA'), 0);
});

test('a constant multiplier or a power-of-two divisor needs no routine', (t) => {
  const { program, machine } = run(
    '(defword a -37) (defmain m (printf "%d %d %d" (a * 1000) (a / 8) (a % 8)))',
  );
  t.is(machine.output, '-37000 -4 -5');
  t.is(countOf(program, 'SWAPBR'), 0);
});

test('a loop computes once what it never changes, and keeps its sum out of memory', (t) => {
  const cycles = (rounds) =>
    run(`(defword a 77777) (defword b 13) (defword n ${rounds}) (defword sum 0)
      (defmain m (for i = 1 to n (sum += (a * b))))`).machine.cycle;
  t.is((cycles(2000) - cycles(1000)) / 1000, 4);
});

test('calls outside recursion leave the stack alone', (t) => {
  const { program, machine } = run(
    `(defsub inner (x y) (x += y)) (defsub outer (x y) (let (z <- (y + 1)) (call inner x z)))
     (defmain m (scope (p q) (with ((q <- 4) (call outer p q)) (println p))))`,
    { optimise: false },
  );
  t.is(machine.output, '5\n');
  t.notRegex(program.pal, /\$1\b/);
});

test('inlined and unrolled code keeps its lines and its routines', (t) => {
  const { build } = compile(read('cipher.r'), { file: 'cipher.r' });
  const origins = build.image.code.flatMap((instruction, address) =>
    instruction?.mnemonic === 'RL' || instruction?.mnemonic === 'RR' ? [build.debug.originAt(address)] : [],
  );
  t.true(origins.length > 20);
  for (const { routine, span, inlined } of origins) {
    t.is(routine.name, 'mix');
    t.regex(span.source.lineText(spanLine(span)), />=>|<=</);
    t.is(inlined.at.routine.name, 'encrypt');
  }
});
