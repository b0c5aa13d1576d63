import { setImmediate as nextTurn } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { COMMAND_GROUPS } from '../../src/tui/commands/index.js';
import { KEY_GROUPS } from '../../src/tui/commands/keys.js';
import { Store } from '../../src/tui/input/store.js';
import { lineWidth, plainText } from '../../src/tui/text/line.js';
import { COUNTER_PAL, TOUR } from '../debug/helpers.js';
import { folderWith } from './harness.js';

/** These would leave the program, or write a file. */
const LEFT_OUT = ['o', 'open', 'write'];

const key = fc.constantFrom(
  ...Object.values(KEY_GROUPS).flatMap((group) => group.flatMap(({ keys }) => keys)),
  'escape',
  'ctrl-c',
);
const name = fc.constantFrom(
  ...Object.values(COMMAND_GROUPS).flatMap((group) => group.map(({ names }) => names[0])),
);
const word = fc.constantFrom(
  ...'0 1 4 17 -3 1e9 *9 $3 if ( ) _ / off end main.r add a total squares table bump count gray word price grid seen bits 日本'.split(
    ' ',
  ),
);
const mouse = fc.record({
  x: fc.nat(120),
  y: fc.nat(40),
  wheel: fc.constantFrom(undefined, undefined, 1, -1),
});
const action = fc.oneof(
  { weight: 1, arbitrary: mouse.map((each) => [each]) },
  {
    weight: 3,
    arbitrary: key.filter((each) => !LEFT_OUT.includes(each) && !':/'.includes(each)).map((each) => [each]),
  },
  {
    weight: 1,
    arbitrary: fc
      .tuple(
        name.filter((each) => !LEFT_OUT.includes(each)),
        fc.array(word, { maxLength: 3 }),
      )
      .map((parts) => [':', ...parts.flat().join(' '), 'enter']),
  },
);
const size = fc.record({
  width: fc.integer({ min: 36, max: 180 }),
  height: fc.integer({ min: 10, max: 60 }),
});

const boxesOf = (screen) => ('parts' in screen ? screen.parts.flatMap(boxesOf) : [screen]);

test('no keys, clicks or commands break the UI, or draw outside a pane', async (t) => {
  const path = folderWith(t, {
    'main.r': TOUR,
    'counter.pal': COUNTER_PAL,
    'leap.pal': 'ADDI $1 -5\nBRA 40',
    'errors.r': '(defmain m\n\t(frob 語))',
    'library.r': '(defarray squares 1 2)\n(defsub add (a) (a += (7 / a)))',
  });
  const files = [
    ...['main.r', 'counter.pal', 'leap.pal', 'errors.r', 'library.r'].map(path),
    'test/debug/programs/stacks.ja',
    'samples/gray-code.r',
    'samples/planted-bug.r',
  ];
  const host = {
    runCommand: async () => ({ text: 'a report', passed: true }),
    quit() {},
    suspend() {},
    repaint() {},
    useMouse() {},
  };

  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    fc.boolean(),
    size,
    fc.array(action, { minLength: 40, maxLength: 60 }),
    async (file, optimise, size, actions) => {
      const store = new Store({ file, optimise }, host, size);
      try {
        for (const keys of actions) {
          store.press(keys);
          await nextTurn();
          for (const { width, leaf } of boxesOf(store.screen())) {
            const fault = leaf.lines.find(
              (line) => lineWidth(line) > width || /internal error|undefined|NaN/.test(plainText(line)),
            );
            if (fault) throw new Error(plainText(fault));
          }
        }
      } finally {
        store.close();
      }
    },
  );
  await t.notThrowsAsync(fc.assert(property, { seed: 2, numRuns: 16 }));
});
