import test from 'ava';
import { parseNamedArguments } from '../../src/run/named-arguments.js';
import { janus, routines } from './helpers.js';

const R = routines(`(defconst n 3) (defword g 5) (defarray table 1 2 3) (defspace big 5000)
  (defsub f (a x) ((a _ 0) += x) ((big _ x) ++))
  (defsub bump (p) ((* p) ++))
  (defmain m (call bump (& g)))`);

const JANUS = janus(`procedure f(int m[][], stack s) push(m[1][size(m)], s)
  procedure pair(int a[2]) a[0] <=> a[1]`);

test('a list is an array of its own, with bounds', (t) => {
  t.deepEqual(R.call('f', [[7, 8], 2]), [[9, 8], 2]);
  t.deepEqual(R.rcall('reverse', [[1, 2, 3], 3]), [[3, 2, 1], 3]);
  t.throws(() => R.call('reverse', [[1, 2], 3]), { message: /out-of-bounds.*element 2 of `array`/ });
  t.throws(() => R.call('f', [[1], 5000]), { message: /out-of-bounds.*`big`/ });
});

test('a static word goes by reference, or by its address where one is wanted', (t) => {
  t.deepEqual(R.call('mult', [2, 3, 'g']), [2, 3, 11]);
  t.deepEqual(R.call('bump', ['g']), [6]);
  t.throws(() => R.call('f', ['g', 1]), { message: /static word, not an array/ });
});

test('a matrix keeps its rows, and a stack has its top first', (t) => {
  t.deepEqual(
    JANUS.call('f', [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [8, 9],
    ]),
    [
      [
        [1, 2, 3],
        [4, 5, 0],
      ],
      [6, 8, 9],
    ],
  );
});

test('an argument of the wrong shape is refused', (t) => {
  t.throws(() => JANUS.call('f', [[1, 2], []]), { message: /`m` must be an array of 2 dimensions/ });
  t.throws(() => JANUS.call('f', [[[1], [2, 3]], []]), { message: /rows of `m`/ });
  t.throws(() => JANUS.call('f', [[[1]], 0]), { message: /`s` must be a stack, but is a number/ });
  t.throws(() => JANUS.call('pair', [[1, 2, 3]]), { message: /size/ });
  t.throws(() => R.call('f', [[1.5], 0]), { message: /each word of `a` must be an integer/ });
});

test('a name that is both a parameter and static data is the parameter first', (t) => {
  const { checked } = routines('(defword g 0) (defarray a 1) (defarray b 2) (defsub f (g a) ())');
  t.deepEqual(parseNamedArguments(checked, 'f', ['g=1', 'a=b', 'g=2', 'a=[3]']), {
    args: [1, 'b'],
    statics: { g: 2, a: [3] },
  });
});

test('arguments and static data are read by name', (t) => {
  const read = (...texts) => parseNamedArguments(R.checked, 'f', texts);
  t.deepEqual(read('a=table', 'a=4,#x10', 'G=n'), { args: ['table', 0], statics: { table: [4, 16], g: 3 } });
  t.deepEqual(read('a=[1,2]*2', 'big[4000]=7', 'big[9]=-1').args, [[1, 2, 1, 2], 0]);
  t.deepEqual(read('a=[0]*3', 'a[1]=5').args, [[0, 5, 0], 0]);
  t.deepEqual(read('big[4000]=7', 'big[9]=-1').statics, { big: { 4000: 7, 9: -1 } });
  t.deepEqual(parseNamedArguments(JANUS.checked, 'f', ['m={{1, 2}, {3, 4}}', 's=<5, 6]']).args, [
    [
      [1, 2],
      [3, 4],
    ],
    [5, 6],
  ]);
  t.deepEqual(parseNamedArguments(JANUS.checked, 'f', ['s=nil']).args[1], []);
  for (const [text, message] of Object.entries({
    'x=1..3': /one value here/,
    'a=1,,2': /cannot read/,
    'a=[0]*99999999': /at most/,
    'tabel=1': /did you mean `table`/,
    x: /cannot read/,
  })) {
    t.throws(() => read(text), { message });
  }
});
