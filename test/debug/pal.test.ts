import test from 'ava';
import { debug, palOf, debugPal, programText } from './helpers.js';

for (const optimise of [false, true]) {
  test(`the stack of a PAL file is that of the program it came from, at every cycle (optimise: ${optimise})`, (t) => {
    const text = programText('deep.r')
      .replace('100000', '4')
      .replace(/\(printf "bottom.*acc\)/, '(acc ++)');
    const [compiled, pal] = [debug(text, { optimise }), palOf(text, optimise)];
    let deepest = 0;
    while (pal.forward('instruction').reason === 'arrived') {
      const routines = pal.inspect.frames(0, 10).map(({ routine }) => routine);
      t.deepEqual(routines, [...routines.slice(1).map(() => 'down'), 'main']);
      deepest = Math.max(deepest, routines.length);
      compiled.goto(pal.machine.cycle);
      if (!optimise && pal.machine.br === 0) t.true(Math.abs(compiled.inspect.depth - routines.length) <= 1);
    }
    t.true(optimise ? deepest > 1 : deepest === 6);
  });
}

test('stepping out of a recursive PAL routine ends in its own caller, without a pause for each call', (t) => {
  const session = palOf(programText('deep.r').replace('100000', '3000'));
  session.goto(200);
  const { depth } = session.inspect;
  t.true([...session.run({ kind: 'step', motion: 'out', direction: 1 })].length < 5);
  t.is(session.inspect.depth, depth - 1);
  session.goto(session.machine.cycle + 1);
  session.backward('out');
  t.is(session.inspect.depth, depth - 2);
});

test('a breakpoint on a call in PAL tells the return from the call', (t) => {
  const session = debugPal();
  session.addBreakpoint(17);
  const stops = [1, 2].map(() => (session.forward('continue'), session.describe()));
  t.deepEqual(stops, [
    'breakpoint 1 at counter.pal:17',
    'breakpoint 1 at counter.pal:17, on the return from `bump`',
  ]);
});

test("the spare words of a compiled file's data belong to no label", (t) => {
  const session = palOf(
    '(defword a 7)(defword b 0)(defarray c 0 0)(defarray d 1 2 3)(defword e 5)(defmain m)',
  );
  t.deepEqual(
    session.inspect
      .statics()
      .map(({ name, value, array }) => [name, array ? `${array.length} words` : value]),
    [
      ['a', 7],
      ['b', 0],
      ['c', '2 words'],
      ['d', '3 words'],
      ['e', 5],
    ],
  );
});

test('a call through a register is a call too, forward and in reverse', (t) => {
  const session = debugPal(programText('computed-call.pal'));
  session.addBreakpoint(8);
  for (const [reversed, line] of [
    [false, 17],
    [true, 20],
  ]) {
    session.forward('continue');
    t.like(session.stack, [
      { routine: 'method', reversed },
      { routine: 'main', reversed: false, line },
    ]);
    t.is(session.stack.length, 2);
    session.forward('out');
    t.deepEqual([session.stack.length, session.evaluate('$4')], [1, reversed ? 0 : 1]);
  }
  session.stoppoints.clear();
  session.goto(2);
  session.forward('over');
  t.deepEqual([session.position?.line, session.evaluate('$4')], [18, 1]);
  session.backward('over');
  t.is(session.machine.cycle, 2);
});
