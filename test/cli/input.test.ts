import test from 'ava';
import { parseInput } from '../../src/run/input.js';
import { workspace } from './workspace.js';

const read = (text) => parseInput(Buffer.from(text), { file: 'in', format: 'numbers', withLength: false });

const placeOf = ({ line, column }) => `${line}:${column}`;

const silent = {
  '1,2,3': [1, 2, 3],
  '1, 200, 300': [1, 200, 300],
  '3 100\n': [3, 100],
  '1,5\n2,25\n': [1, 5, 2, 25],
  '7,8,9\n100,200,300\n': [7, 8, 9, 100, 200, 300],
  '001,002,010': [1, 2, 10],
  '1,2,\n3,4,\n,,\n': [1, 2, 3, 4],
  '1,2,3,\n4,5,6': [1, 2, 3, 4, 5, 6],
  '"3","4"': [3, 4],
  '−5 7': [-5, 7],
  '3\u00A04': [3, 4],
  '3.0;-4.00': [3, -4],
  '#xFF #\\, #\\; #\\" 0b11': [255, 44, 59, 34, 3],
};

for (const [text, numbers] of Object.entries(silent)) {
  test(`${JSON.stringify(text)} is read with no word said`, (t) => {
    const { words, warnings } = read(text);
    t.deepEqual([...words], numbers);
    t.deepEqual(warnings, []);
  });
}

const doubted = [
  ['250\n12,500', [250, 12, 500], '2:1', /digit groups/],
  ['1,23,456', [1, 23, 456], '1:1', /digit groups/],
  ['1\u00A0500;12\n', [1, 500, 12], '1:1', /digit groups/],
  ['7;12 500\n', [7, 12, 500], '1:3', /digit groups/],
  ['1,5;2,25\n', [1, 5, 2, 25], '1:1', /decimal comma/],
  ['4\t2,25\n', [4, 2, 25], '1:3', /decimal comma/],
  ['1,05\n', [1, 5], '1:1', /decimal comma/],
  ['1,,3\n4,5,6', [1, 3, 4, 5, 6], '1:3', /empty cell/],
  ['1;2;3\n4;5;\n', [1, 2, 3, 4, 5], '2:5', /empty cell/],
  ['\t2\n4\t5\n', [2, 4, 5], '1:1', /empty cell/],
  ['width,height\n3,4', [3, 4], '1:1', /skipped this leading line/],
  ['Readings 2024\n\nx\n3\n4', [3, 4], '1:1', /skipped 2 leading lines/],
];

for (const [text, numbers, place, message] of doubted) {
  test(`${JSON.stringify(text)} is read with a warning`, (t) => {
    const { words, warnings } = read(text);
    t.deepEqual([...words], numbers);
    t.deepEqual(warnings.map(placeOf), [place]);
    t.regex(warnings[0].message, message);
  });
}

const refused = [
  ['12,500\n1,000', '2:1', /digit groups/],
  ['1 000', '1:1', /digit groups/],
  ['"1,500",2', '1:1', /digit groups/],
  ['1.000', '1:1', /digit groups/],
  ['2 "1,5"', '1:3', /decimal comma/],
  ['1.2E+09', '1:1', /exponent/],
  ['a,b\nNaN,2\n3,4', '2:1', /not an integer/],
  ['l0,2,3\n4,5,6', '1:1', /not an integer/],
  ['1\nx\n2', '2:1', /not an integer/],
  ['only words', '1:1', /not an integer/],
];

for (const [text, place, message] of refused) {
  test(`${JSON.stringify(text)} is refused`, (t) => {
    const { diagnostic } = t.throws(() => read(text));
    t.is(placeOf(diagnostic), place);
    t.regex(diagnostic.message, message);
  });
}

test('a doubt goes to standard error, or into the JSON object', async (t) => {
  const { shell, json } = workspace({
    'echo.r': '(defword x 0) (defmain main (read x) (println x))',
    'in.csv': 'width\n3\n',
  });
  const { stdout, stderr, status } = await shell('pendulum run echo.r --input in.csv');
  t.deepEqual([stdout, status], ['3\n', 0]);
  t.regex(stderr, /^in\.csv:1:1: warning\[skipped-line\]/);
  t.like(await json('pendulum run echo.r --input in.csv'), {
    exit: 0,
    diagnostics: [{ code: 'skipped-line' }],
  });
});
