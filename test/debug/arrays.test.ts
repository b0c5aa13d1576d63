import test from 'ava';
import { pictureOf, pictureShape } from '../../src/debug/inspect/picture.js';
import type { DebugSession } from '../../src/debug/session.js';
import { arrayText } from '../../src/debug/inspect/value-text.js';
import { changesOf, debug, programText, stoppedAt } from './helpers.js';

const janus = (optimise = false) => debug(programText('stacks.ja'), { file: 'stacks.ja', optimise });

const written = ({ inspect }: DebugSession, text: string, frame = 0) =>
  arrayText(inspect, inspect.value(text, frame).array!, 'signed', 20);

test("Janus's arrays, rows and stacks are shown as such, with no hidden variable", (t) => {
  const session = stoppedAt(3, 'i = 2', janus());
  t.deepEqual(
    session.inspect.variables().map(({ name }) => name),
    ['row', 's', 'i'],
  );
  t.deepEqual(
    session.inspect.variables(1).map(({ name }) => name),
    ['grid', 'seen', 'total'],
  );
  t.deepEqual(
    ['row', 's', 'grid', 'grid[1]', 'row[1..2]'].map((text) => written(session, text)),
    ['{1, 2, 0}', '<2, 1]', '{{0, 0, 0}, {1, 2, 0}}', '{1, 2, 0}', '{2, 0}'],
  );
  t.like(session.inspect.wordsInUse(), [{ name: 'row[i]', alias: 'grid[1][2]' }]);
  const [, second] = session.inspect.elements(session.inspect.value('grid').array!);
  t.like(session.inspect.elements(second.array!, 1, 1), [{ name: 'grid[1][1]', value: 2 }]);
});

test("expressions are Janus's, and one that has no value says so", (t) => {
  const session = stoppedAt(3, 'i = 2', janus());
  t.deepEqual(
    ['top(s) + size(row)', '-7 / 2', 'i == 2 ? row[1] : 9', '$0 + 1'].map((text) => session.evaluate(text)),
    [5, -4, 2, 1],
  );
  t.throws(() => session.evaluate('row[3]'), { message: 'the index 3 is outside 0 to 2' });
  t.throws(() => session.evaluate('2 ** 40'), { message: /does not fit/ });
  t.throws(() => janus().evaluate('top(seen)'), { message: /has no value here/ });
});

for (const optimise of [false, true]) {
  test(`a stack, a row and a local array can be watched (optimise: ${optimise})`, (t) => {
    const session = janus(optimise);
    const watched = (place: string, way: 'forward' | 'backward') => {
      const id = session.addWatchpoint(place);
      const changes = changesOf(session, way).map(({ name, line, after }) => `${line}: ${name} ${after}`);
      session.remove(id);
      return changes;
    };
    t.deepEqual(watched('seen', 'forward'), ['5: size(seen) 1', '5: size(seen) 2', '5: size(seen) 3']);
    t.deepEqual(watched('grid[1]', 'backward'), ['3: grid[1][2] 3', '3: grid[1][1] 2', '3: grid[1][0] 1']);
    stoppedAt(15, undefined, session);
    t.deepEqual(watched('spare', 'forward'), ['15: spare[2] 3', '17: spare[2] 0']);
  });
}

test("R's local arrays and functions are in view", (t) => {
  const text =
    '(deffun twice (x) (x + x))\n(defsub f (p)\n((p _ 0) ++))\n(defmain m\n(scope ((a 4))\n(call f (a + 2))\n((a _ 2) --)))';
  const session = stoppedAt(3, undefined, debug(text));
  t.like(session.inspect.variables(), [{ name: 'p', pointsTo: { array: { name: 'a' }, offset: 2 } }]);
  session.forward('out');
  t.deepEqual(
    [written(session, 'a'), session.evaluate('twice (length a)'), session.evaluate('1 <<< 33')],
    ['0 0 1 0', 8, 2],
  );
});

test('a picture is made of words or of bits, and adds its arrays up', (t) => {
  const { inspect } = debug('(defarray a 1 2 3 6)\n(defarray b 0 0 1 0)\n(defmain m)');
  const [a, b] = inspect.arrays();
  const rows = (arrays, width?: number, isBits?: boolean) => {
    const { height, cell, ...picture } = pictureOf(inspect, arrays, pictureShape(a, width, isBits));
    return Array.from({ length: height }, (_, y) =>
      Array.from({ length: picture.width }, (_, x) => cell(x, y)).join(''),
    );
  };
  t.deepEqual(rows([a], 2), ['12', '36']);
  t.deepEqual(rows([a, b], 3, true), ['001', '010', '012', '110']);
  t.is(rows([a])[3], `${'0'.repeat(29)}110`);
});
