import test from 'ava';
import fc from 'fast-check';
import { Machine } from '../../simulator/machine.js';
import { outputModes } from '../../simulator/output.js';
import { trackLine } from '../../src/debug/program/line-tracking.js';
import { OutputLines } from '../../src/debug/inspect/output-lines.js';
import { compile } from '../../src/run/compile.js';

const printer = compile(
  '(defmain m (for i = 0 to 4000 (print i) (print "é") (if ((i & 3) = 0) then (println))))',
);

test('any lines of the output read the same as in the whole text, as time goes both ways', (t) => {
  const visits = fc.array(fc.tuple(fc.nat(90_000), fc.nat()), { minLength: 8 });
  const property = fc.property(fc.constantFrom(...outputModes), visits, (outputMode, visits) => {
    const machine = new Machine(printer, { outputMode });
    const output = new OutputLines(machine, outputMode);
    for (const [cycle, pick] of visits) {
      if (cycle > machine.cycle) machine.run({ maxCycles: cycle - machine.cycle });
      else machine.runBack({ maxCycles: machine.cycle - cycle });
      const lines = machine.output.split('\n');
      if (lines.at(-1) === '') lines.pop();
      t.is(output.count, lines.length);
      for (const first of [pick % (lines.length + 1), Math.max(0, lines.length - 30)]) {
        t.deepEqual(output.slice(first, Math.min(lines.length, first + 30)), lines.slice(first, first + 30));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a line is followed through an edit', (t) => {
  const track = (after: string, line: number) =>
    trackLine('a\nx\nb\nx\nc', after.replaceAll(' ', '\n'), line);
  t.is(track('a x b x c new', 4), 4, 'an addition below');
  t.is(track('new new a x b x c', 4), 6, 'an addition above');
  t.is(track('b x c', 4), 2, 'the removal of its twin');
  t.is(track('new a x b edited c', 4), 5, 'an edit of the line itself');
  t.is(track('new a x b x c new new', 2), 3, 'edits on both sides');
  t.is(track('z', 5), 1, 'a new text');
});
