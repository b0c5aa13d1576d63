import { readFileSync } from 'node:fs';
import test from 'ava';
import { assemble, compile, Machine } from '../../src/index.js';
import { spaceChart } from '../../src/profile/chart.js';
import { measureSpace } from '../../src/profile/space.js';
import { executableOf } from '../../src/run/executable.js';
import { complete } from '../../src/run/task.js';
import { pal } from '../cli/programs.js';
import { workspace } from '../cli/workspace.js';

function measure(executable, engine?) {
  const machine = new Machine(executable, { keepOutput: false });
  machine.run();
  return { cycles: machine.cycle, ...complete(measureSpace(executable, machine.cycle, { engine })) };
}

const spaceOf = (source, options = {}) => measure(executableOf(compile(source, options).build));

const FILL = `(defspace a 1000000) (defarray table 1 0 3)
(defmain m
  (with (for i = 1 to 500
          ((a _ i) += i))
    (printword (a _ (table _ 2)))))`;

for (const optimise of [false, true]) {
  const level = optimise ? '-O' : '-O0';

  test(`static data counts while it is not 0, ${level}`, (t) => {
    t.like(spaceOf(FILL, { optimise }), { peak: 502, first: 2, last: 2, line: 4, parts: { data: 502 } });
  });

  test(`a local array counts whole, and each call has its own, ${level}`, (t) => {
    const source = `(defsub f (n) (if (n > 0) then (scope ((a 100)) (with ((a _ n) ++) (call f (n - 1)) (printword (a _ 1))))))
      (defmain m (call f 7))`;
    const { parts, peak, last } = spaceOf(source, { optimise });
    t.is(parts.localArrays, 700);
    t.true(parts.callStack > 0);
    t.deepEqual([peak, last], [700 + parts.callStack, 0]);
  });

  test(`a Janus stack counts its items, zeros too, ${level}`, (t) => {
    const source = `procedure fill(stack s, int n)
        iterate int i = 1 to n local int zero = 0 push(zero, s) delocal int zero = 0 end
      procedure main() stack s
        local stack t = nil
          call fill(s, 30) call fill(t, 200) show(t) uncall fill(t, 200)
        delocal stack t = nil`;
    t.like(spaceOf(source, { optimise }).parts, { stacks: 230, localArrays: 0 });
  });
}

test('the peak is the true one, at every cycle and on both engines', (t) => {
  const executable = executableOf(compile(readFileSync('samples/sort.r', 'utf8')).build);
  const machine = new Machine(executable);
  const words = (changed) =>
    changed.reduce(
      (sum, { address, loaded, value }) =>
        address < 0 ? sum : sum + Number(value !== 0) - Number(loaded !== 0),
      0,
    );
  const first = machine.image.data.filter((word) => word !== 0).length;
  let [peak, cycle] = [first, 0];
  for (
    let wasExchange;
    (wasExchange = machine.image.code[machine.pc].kind === 'exchange'), machine.step().reason === 'stepped';
  ) {
    const now = first + words(machine.changedWords()) - machine.registers[1];
    if (wasExchange && now > peak) [peak, cycle] = [now, machine.cycle];
  }
  t.like(measure(executable, 'interpreter'), { peak, cycle });
  t.deepEqual(measure(executable, 'wasm'), measure(executable, 'interpreter'));
});

test("a peak inside the library is at the user's line", (t) => {
  const source = '(defspace s 9) (defword depth 0)\n(defmain m (scope x (x <- 5)\n(call push x s depth)))';
  t.like(spaceOf(source, { optimise: false }), { file: '<source>', line: 3 });
});

test('assembly has data and garbage', (t) => {
  const image = assemble(pal('START', 'ADDI $3 1', 'ADDI $4 900', 'EXCH $3 $4', 'EMIT $4', 'FINISH'));
  t.like(measure({ image }), { peak: 2, line: 6, parts: { data: 1, garbage: 1 } });
});

test("each of Bennett's three settings takes less space and more time", (t) => {
  const source = readFileSync('samples/bennett-trade.r', 'utf8');
  const settings = [...source.matchAll(/\(call show \d+ \d+\)/g)].map(([call]) => call);
  const runs = settings.map((kept) =>
    spaceOf(settings.reduce((text, each) => text.replace(each, each === kept ? each : '()'), source)),
  );
  t.deepEqual(
    runs.map(({ parts }) => Math.round(parts.data / 32) - 2),
    [63, 14, 6],
  );
  t.true(runs[0].cycles < runs[1].cycles && runs[1].cycles < runs[2].cycles);
});

test('the chart fits the terminal, and its top row shows the peak', (t) => {
  const space = spaceOf(FILL);
  const rows = spaceChart(space, space.cycles, 40).split('\n').slice(1, 13);
  t.true(rows.every((row) => row.length <= 40));
  t.regex(rows[0], /^502 ┤ +\S*█\S*$/);
});

test('the command gives it as JSON, also for a run that reads standard input and then stops', async (t) => {
  const { json } = workspace({ 'r.r': '(defspace a 9) (defmain m (for i = 0 to 5 (read (a _ i))))' });
  const { space, exit, status, cycles } = await json('echo 4 0 6 | pendulum profile r.r --space --input -');
  t.deepEqual([exit, status, space.peak], [1, 'fault', 2]);
  t.deepEqual(space.samples.at(-1), { cycle: cycles, words: 2 });
});
