import { once } from 'node:events';
import test from 'ava';
import { ARRAYS, pal } from '../cli/programs.js';
import { resultOf, workspace } from '../cli/workspace.js';
import { faultText } from './helpers.js';

const { json, shell, start } = workspace({
  ...Object.fromEntries(
    ['add-mod.r', 'arrays.r', 'budget.r', 'rare.r'].map((name) => [name, faultText(name)]),
  ),
  'shift.r': ARRAYS,
  'odd.r': '(defsub f (n) (assert (n >= 0)) (scope x (x += (n > 12))))',
  'loop.pal': pal('START', 'ADDI $3 9', 'top: BNE $4 $0 end', 'ADDI $4 1', 'end: BNE $4 $3 top', 'FINISH'),
  // The solver would take hours over this identity.
  'hard.r':
    '(defsub f (a b) (assert (b != 0)) (a ++) (assert (((((a * a) / b) * b) + ((a * a) % b)) = (a * a))))',
  "it's.ja":
    'procedure f(int a[], stack s) push(a[0], s) if top(s) > 3 then a[0] += 1 fi a[0] > 1\nprocedure main() skip',
});

test('verify takes numbers, ranges and arrays, and prints its seed', async (t) => {
  const { stdout, status } = await shell(
    'pendulum verify shift.r --sub shift --arg array=table --arg by=-3..step --arg table=loaded --arg calls=0',
  );
  t.is(status, 0);
  t.regex(stdout, /^`shift` is reversible in every case within the bounds\n[^]*14 draws passed; seed \d+\n$/);
});

test('verify names the failed check and the smallest case', async (t) => {
  t.like(await json('pendulum verify odd.r --sub f --seed 7'), {
    status: 'failed',
    exit: 1,
    seed: 7,
    failedCheck: 'violation',
    arguments: { n: 13 },
    diagnostics: [{ code: 'not-zero' }],
  });
});

test('verify finds the garbage of a PAL file', async (t) => {
  const { stdout, stderr, status } = await shell('pendulum verify loop.pal');
  t.is(status, 1);
  t.regex(stdout, /failed check: no garbage/);
  t.regex(stderr, /^loop\.pal:7:1: error\[garbage\]: .*\$3 = 9, \$4 = 9/);
});

test('static data is drawn even when every argument is fixed, and can be bounded', async (t) => {
  t.like(await json('pendulum verify arrays.r --sub sort2 --arg a=table'), {
    exit: 1,
    failedCheck: 'violation',
    arguments: { a: 'table' },
    statics: { table: [1, 0] },
    debug: 'pendulum debug arrays.r --sub sort2 --arg a=table --arg table=1,0 --continue',
  });
  t.like(await json('pendulum verify arrays.r --sub clamp --arg g=0..100'), {
    exit: 0,
    coverage: 'every',
    passed: 101,
  });
  t.like(await json('pendulum verify arrays.r --sub clamp --arg g=loaded'), { exit: 0, coverage: 'one' });
});

test("a Janus case is shown in Janus's notation, and its command is quoted for the shell", async (t) => {
  const { stdout, status } = await shell(`pendulum verify "it's.ja" --sub f --arg 'a=[any]*2'`);
  t.is(status, 1);
  t.true(stdout.includes('smallest failing case: a = {4, 0}, s = nil\n'), stdout);
  t.true(
    stdout.includes(`pendulum debug 'it'\\''s.ja' --sub f --arg 'a={4,0}' --arg s=nil --continue\n`),
    stdout,
  );
});

test('call takes and prints arrays and stacks as Janus writes them', async (t) => {
  t.like(await shell(`pendulum call "it's.ja" f '{2, 7}' '<1, 0]'`), {
    stdout: 'a = {0, 7}\ns = <2, 1, 0]\n',
    status: 0,
  });
});

test('only a proof exits 0', async (t) => {
  t.like(await json('pendulum verify add-mod.r --sub add-mod --prove'), {
    exit: 0,
    status: 'passed',
    proof: 'proved',
  });
  t.like(await json('pendulum verify rare.r --sub rare --prove'), {
    exit: 1,
    proof: 'refuted',
    arguments: { x: 255 },
  });
  t.like(await json('pendulum verify rare.r --prove --sub rare --no-checks'), { exit: 2, status: 'error' });
});

test('the time limit ends a proof, the draws still run, and the process exits', async (t) => {
  const { exit, proof, reason, passed } = await json(
    'pendulum verify hard.r --sub f --prove --time-limit 1.5',
  );
  t.deepEqual([exit, proof], [1, 'unknown']);
  t.regex(reason, /the time ran out/);
  t.true(passed >= 300);
});

test('Ctrl-C ends a proof', async (t) => {
  const child = start('exec pendulum verify hard.r --sub f --prove --time-limit 600');
  const result = resultOf(child);
  await Promise.race([new Promise((resolve) => setTimeout(resolve, 2500)), once(child, 'close')]);
  child.kill('SIGINT');
  const { status } = await result;
  // On a slow machine the signal may come before the command listens for it.
  t.true(status === 130 || child.signalCode === 'SIGINT');
});
