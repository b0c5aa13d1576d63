import test from 'ava';
import { BROKEN_LET, pal } from '../cli/programs.js';
import { workspace } from '../cli/workspace.js';

const PROFILED = `(defword sum 0)
(defsub work (n)
  (for i = 1 to n
    (sum += ((i >> 2) ^ (i & sum2)))))
(defword sum2 3)
(defmain main
  (call work 500)
  (println sum))
`;

const FRACTIONS = `(defword a 0.7) (defword b 0.3) (defword sum 0)
(defmain main
  (for i = 1 to 300 (sum += ((a + i) */ b)))
  (for i = 1 to 100 (sum += ((a - i) */ b))))
`;

const { shell, json } = workspace({
  'broken.r': BROKEN_LET,
  'profiled.r': PROFILED,
  'fractions.r': FRACTIONS,
  'loop.pal': pal('START', 'ADDI $3 9', 'top: BNE $4 $0 end', 'ADDI $4 1', 'end: BNE $4 $3 top', 'FINISH'),
});

const total = (costs) => costs.reduce((sum, { cycles }) => sum + cycles, 0);

for (const level of ['-O0', '-O']) {
  test(`a profile at ${level} accounts for every cycle`, async (t) => {
    const { cycles, routines, lines } = await json(`pendulum profile profiled.r ${level}`);
    t.deepEqual([total(routines), total(lines)], [cycles, cycles]);
    const cyclesOf = (wanted) => routines.find(({ name }) => name === wanted).cycles;
    t.true(cyclesOf('work') > 500 && cyclesOf('main') < 500);
    t.like(lines[0], { file: 'profiled.r', line: 4, text: '(sum += ((i >> 2) ^ (i & sum2)))))' });
  });

  test(`a profile at ${level} charges a library routine to the lines that use it`, async (t) => {
    const { cycles, routines, lines } = await json(`pendulum profile fractions.r ${level}`);
    const cyclesOn = (wanted) => lines.find(({ line }) => line === wanted).cycles;
    t.is(total(lines), cycles);
    t.true(lines.every(({ file }) => file === 'fractions.r'));
    t.true(routines[0].file !== 'fractions.r' && routines[0].cycles > cycles / 2);
    t.is(Math.round(cyclesOn(3) / cyclesOn(4)), 3);
  });
}

test('a profile of PAL goes by labels, with bars', async (t) => {
  const { stdout } = await shell('pendulum profile loop.pal');
  t.regex(stdout, /^29 cycles\n[^]*\n +18 +62\.1% ███████▌ +top +loop\.pal:4\n[^]*loop\.pal:5 +ADDI \$4 1\n/);
});

test('a run that stops early has a profile up to there', async (t) => {
  const { status, exit, cycles, lines } = await json('pendulum profile broken.r');
  t.deepEqual([status, exit, total(lines)], ['violation', 1, cycles]);
});
