/** Assembly as other compilers and other people write it. */
import test from 'ava';
import { workspace } from './workspace.js';

const { shell, json } = workspace({
  'subi.pal': 'SUBI $3 5\nSUBI $4 -end\nend: FINISH',
  'no-start.pal': 'slot: DATA 0\nbegin: START\nFINISH',
  'old.pal': 'ADDI $3 7\nADDI $4 1\nSHOW $0\nSHOW $3\nSHOW $4\nFINISH',
  'result.pal': `.start go
    answer: DATA 0
    same: DATA 5
    table: DATA 1
    DATA 2
    go: ADDI $3 42
    EXCH $3 $4
    ADDI $4 3
    EXCH $3 $4
    FINISH`,
  'result.r':
    '(defword n 1) (defword m 1) (defspace a 5000) (defmain main (print 7) (n --) ((a _ 4000) += 9))',
  'result.ja':
    'procedure main() int x int m[2][2] stack s\n x += 1 push(x, s) x += 2 push(x, s) m[1][0] += 5',
  'line.r':
    '(defword apples 0) (defword oranges 0)\n(defmain m\n  (apples += 100) (oranges += 200) (apples <=< 3) (oranges ^= 7))',
});

test('SUBI adds the negation', async (t) => {
  t.deepEqual((await json('pendulum run subi.pal')).registers.slice(3, 5), [-5, 2]);
});

test('a program that starts on data is told of .start', async (t) => {
  t.regex((await shell('pendulum run no-start.pal')).stderr, /help: .*`\.start begin`/);
});

test("the first compiler's stream is recognised", async (t) => {
  t.regex((await shell('pendulum run old.pal')).stderr, /`--output 1997`/);
  t.like(await shell('pendulum run old.pal --output 1997'), { stdout: '7\n', stderr: '' });
});

test('--dump shows the words that changed, by name', async (t) => {
  t.like(await shell('pendulum run result.pal --dump'), { stdout: 'answer = 42\ntable+1 = 0\n' });
  t.like(await shell('pendulum run result.r --dump --round-trip'), { stdout: '7\nn = 0\n(a _ 4000) = 9\n' });
  t.regex((await shell('pendulum run result.ja --dump')).stdout, /\nm\[1\]\[0\] = 5\ns = <2, 1\]\n$/);
  t.deepEqual((await json('pendulum run result.pal --dump')).data, { answer: 42, 'table+1': 0 });
});

test('each comment starts at its own statement', async (t) => {
  const { stdout } = await shell('pendulum compile line.r -O0');
  const starts = [...stdout.matchAll(/^; 3: (.*?\))/gm)].map(([, statement]) => statement);
  t.deepEqual(starts, ['(apples += 100)', '(oranges += 200)', '(apples <=< 3)', '(oranges ^= 7)']);
});
