/** Most Janus programs count with `from`, so it must cost about what `iterate` does. */
import test from 'ava';
import { run } from './helpers.js';

const WORK = 'a[i * n + 1] += i * k';

const program = (loop) => `
  procedure fill(int a[], int n, int k) ${loop}
  procedure main() int a[4000] int n int k n += 60 k += 12345 call fill(a, n, k)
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
