/** Programs that break what an optimiser might take for granted. Both levels must print and stop alike. */
import test from 'ava';
import { levels, run } from './helpers.js';

const routine = (...body) =>
  [';; pendulum pal file', 'top: BRA bottom', 'f: SWAPBR $2', 'NEG $2', ...body, 'bottom: BRA top', ''].join(
    '\n',
  );

const exchange = ['XOR $1 $3', 'XOR $3 $1', 'XOR $1 $3'];

const cases = {
  'an assembly routine that reaches data through the stack pointer': {
    source: `(defextern f (address) "f.pal") (defword g 0)
      (defmain m (for i = 1 to 20 (g += 100) (call f (& g))) (print g))`,
    files: { 'f.pal': routine(...exchange, 'EXCH $4 $1', 'RL $4 1', 'EXCH $4 $1', ...exchange) },
    gives: '209715000',
  },
  'a pointer that is the xor of two addresses and one of them': {
    source: `(defarray a 1 2) (defarray b 3 4) (defword link 0)
      (defmain m (link ^= (a ^ b)) (for i = 1 to 20 ((b _ 1) += i) (((link ^ a) _ 1) <=< 1)) (print (b _ 1)))`,
    gives: '8388564',
  },
  'a word that a loop reads by name and changes through its address': {
    source: `(defword n 1) (defword p (& n)) (defword sum 0)
      (defmain m (for i = 1 to 30 (sum += (n * 3)) ((* p) ++)) (print sum))`,
    gives: '1395',
  },
  'an index that wraps round into its array': {
    source: `(defarray a 5 6 7 8) (defword big #x40000000)
      (defmain m (for i = 0 to 3 (print (a _ ((big * 4) + i)))))`,
    gives: '5 6 7 8',
  },
  'an address whose parts cancel': {
    source: `(defarray a 5 6 7) (defword k 9) (defword one 1)
      (defmain m (print (* ((k + ((a + 1) - k)) + one))))`,
    gives: '7',
  },
  'a counter that ends at the largest word': {
    source: `(defword count 0)
      (defmain m (for i = 2147483600 to 2147483647 (if ((i + 1) > i) then (count ++))) (print count))`,
    gives: '47',
  },
  'a shift by a counter that passes 32': {
    source: `(defword w 5) (defword count 0)
      (defmain m (for i = -40 to 70 (if ((w >> i) & 1) then (count += i))) (print count))`,
    gives: '136',
  },
  'an invariant load that its condition never lets run': {
    source: `(defarray a 1) (defword k 3) (defword sum 0)
      (defmain m (for i = 1 to 50 (if (k < 1) then (sum += (a _ k)))) (print sum))`,
    gives: '0',
  },
  'an invariant quotient that its condition never lets run': {
    source: `(defword k 0) (defword sum 7)
      (defmain m (for i = 1 to 50 (if k then (sum += (100 / k)))) (print sum))`,
    gives: '7',
  },
  'an invariant load from a row whose index is out of bounds': {
    file: 'test.ja',
    source: `procedure add(int row[], int s) s += row[0]
      procedure main() int m[3][4] int s int k
        k += 5
        iterate int i = 0 to 50 call add(m[k], s) end`,
    gives: 'out-of-bounds',
  },
  'a local that a pointer changes the source of': {
    source: `(defarray a 1 2) (defword p a)
      (defmain m (let (x <- (a _ 1)) ((p _ 1) ++) (print x)))`,
    gives: '2 not-zero',
  },
  'a branch entered backward where its first condition is false': {
    source: `(defword x 9) (defword y 1)
      (defmain m (undo (if (x < 5) then (print (x / 8)) fi y)))`,
    gives: '1 condition-changed',
  },
  'an argument that is changed through a computed address': {
    source: `(defarray a 1 2) (defword gap 1)
      (defsub f (x) (((a + gap) _ 0) ++) (print x))
      (defmain m (call f (a _ 0)) (call f (a _ 1)))`,
    gives: '1 alias',
  },
};

for (const [title, { source, gives, ...options }] of Object.entries(cases)) {
  test(title, (t) => {
    for (const { optimise, level } of levels) {
      const { machine, problem } = run(source, { ...options, optimise });
      t.is([machine.output, problem?.code].filter(Boolean).join(' '), gives, level);
    }
  });
}
