/** Most Janus programs count with `from`, and set their sizes with `n += 60`. Neither may make them slow. */
import test from 'ava';
import { debug } from '../debug/helpers.js';
import { run } from './helpers.js';

const WORK = 'a[i * n + 1] += i * k';

const program = (loop) => `
  procedure fill(int a[], int n, int k) ${loop}
  procedure main() int a[4000] int n int k int given[] = {60, 12345} n += given[0] k += given[1] call fill(a, n, k)
    printf("%d %d", a[61], a[3541]) uncall fill(a, n, k)`;

const COUNTING = [
  `local int i = 0 from i = 0 loop ${WORK} i += 1 until i = n delocal int i = n`,
  `local int i = 0 from i = 0 do ${WORK} i += 1 until i >= n delocal int i = n`,
  `local int i = 0 from i = 0 do ${WORK} loop i += 1 until i = n - 1 delocal int i = n - 1`,
  `local int i = n from i = n loop i -= 1 ${WORK} until i = 0 delocal int i = 0`,
];

test('a `from` that counts does not multiply by its counter in each round', (t) => {
  const [counted, idle] = [`iterate int i = 0 to n - 1 ${WORK} end`, 'skip'].map((loop) =>
    run(program(loop)),
  );
  t.true(counted.output.startsWith('12345 728355\n'));
  for (const loop of COUNTING) {
    const seen = run(program(loop));
    t.like(seen, { ending: 'finished', output: counted.output, litter: [], unrestored: [] }, loop);
    t.true(seen.cycles - idle.cycles < 2 * (counted.cycles - idle.cycles), `${loop}: ${seen.cycles} cycles`);
  }
});

test('a `from` whose counter moves by other means too is left as it is', (t) => {
  const loop = `local int i = 0 from i = 0 loop ${WORK} i += 1
    if i = 2 then i += 57 fi i = 59 until i = n delocal int i = n`;
  t.like(run(program(loop)), { output: run(program(loop), { optimise: false }).output, litter: [] });
});

const hashing = (modulus, setting) => `
  procedure hash(int h[], int q) iterate int i = 1 to 99 h[i] += (h[i - 1] * 256 + i) % ${modulus} end
  procedure main() int h[100] int half int q ${setting} call hash(h, q) q -= 1`;

test('a number that `main` has set costs no more than a literal', (t) => {
  const setting = 'half += 504 q += 2 * half q ^= 1';
  const [passed, written] = ['q', '1009'].map((modulus) => run(hashing(modulus, setting)));
  t.is(passed.output, written.output);
  t.true(passed.cycles <= written.cycles + 10);
});

test('a number of `main` is not taken as known where it may have changed', (t) => {
  const cases = {
    'iterate int i = 1 to 3 x += n n += 1 end': 18,
    'if x = 0 then n += 2 fi n = 7 x += n': 7,
    'call double(n) n += 1 x += n': 11,
    'n *= 3 x += n': 15,
    'n <=> x n += 1 x += n': 6,
    'local int t = n n += 1 x += n + t delocal int t = n - 1': 11,
    'skip ancilla int t = n n += 1 t += 1 x += n + t': 12,
    'call add(n, n, x)': 6,
  };
  for (const [statements, expected] of Object.entries(cases)) {
    const text = `procedure double(int n) n *= 2 procedure add(int a, int b, int sum) b += 1 sum += a
      procedure main() int n int x n += 5 ${statements}`;
    t.regex(run(text).output, new RegExp(`^x = ${expected}$`, 'm'), statements);
  }
});

test('the debugger sets such a number only where the code would follow', (t) => {
  const [plain, optimised] = [false, true].map((optimise) =>
    debug('procedure main() int n = 2 int x x += n', { file: 'set.ja', optimise }),
  );
  t.throws(() => optimised.set('n', 3), { message: /has the value of `n` built in/ });
  plain.set('n', 3);
  plain.forward('continue');
  t.is(plain.evaluate('x'), 3);
});
