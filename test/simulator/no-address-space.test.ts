// A refusal holds for the whole process, so this test has one to itself.
import test from 'ava';
import { Machine } from '../../simulator/machine.js';
import { assemble } from '../../src/pal/assemble.js';

const counting = (rounds) =>
  assemble(`ADDI $2 ${rounds}\ntop: BNE $1 $0 end\nADDI $1 1\nend: BNE $1 $2 top\nFINISH`);

test('with no address space, memory is asked for once, and a long run says once why it is slow', (t) => {
  const warnings = [];
  let requests = 0;
  console.warn = (message) => warnings.push(message);
  WebAssembly.Memory = function () {
    requests++;
    throw new RangeError('WebAssembly.Memory(): could not allocate memory');
  };
  const run = (rounds) => {
    const machine = new Machine(counting(rounds));
    t.is(machine.run().reason, 'finished');
    t.is(machine.registers[1], rounds);
  };
  run(10_000);
  t.deepEqual(warnings, []);
  run(2_000_000);
  run(2_000_000);
  t.is(requests, 1);
  t.is(warnings.length, 1);
  t.regex(warnings[0], /ulimit -v/);
});
