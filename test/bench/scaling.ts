import { assemble, compile, Machine } from '../../src/index.js';
import { printTable, times, whole } from './table.js';
import { bestOf, secondsOf } from './workloads.js';

const repeated = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

const routines = (count) => `
${repeated(count, (n) => `(defsub r${n} (a b) (if (a < ${n}) then (b += (a ^ ${n}))) (for i = 0 to 2 (a += (b >> i))))`)}
(defword x 1) (defword y 2)
(defmain main ${repeated(count, (n) => `(call r${n} x y)`)} (printword x))`;

const array = (count) =>
  `(defarray a ${repeated(count, (n) => n % 1000)}) (defmain main (printword (a _ 5)))`;

const longLoop = (instructions, rounds) => `
ADDI $2 ${rounds}
top: BNE $1 $0 bottom
${repeated(instructions / 5, (n) => `ADDI $3 ${n}\nADD $4 $3\na${n}: BLTZ $4 b${n}\nXOR $5 $4\nb${n}: BLTZ $4 a${n}`)}
ADDI $1 1
bottom: BNE $1 $2 top
FINISH`;

export function benchScaling() {
  const rows = [
    ['routines', routines, 300],
    ['numbers in one array', array, 20_000],
  ].map(([name, source, count]) => {
    const timed = (text) => () => ({ ms: 1000 * secondsOf(() => compile(text).pal) });
    const [small, large] = bestOf(timed(source(count)), timed(source(10 * count)));
    return [`${whole(count)} ${name}`, whole(small.ms), whole(large.ms), times(large.ms / small.ms)];
  });
  printTable(
    'Compile time (target: about 10× for ten times the source)',
    ['Source', 'ms', 'Ten times, ms', 'Growth'],
    rows,
  );

  const runs = [1, 100, 10_000].map((rounds) => {
    const image = assemble(longLoop(100_000, rounds));
    // A copy of the image shares nothing with the runs before.
    const timed = (engine) => () => ({
      ms: 1000 * secondsOf(() => new Machine({ ...image }, { engine }).run()),
    });
    return [whole(rounds), ...bestOf(timed('auto'), timed('interpreter')).map(({ ms }) => whole(ms))];
  });
  printTable(
    'A loop of 100,000 instructions (target: starts promptly)',
    ['Rounds', 'auto, ms', 'interpreter, ms'],
    runs,
  );
}
