import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Machine } from '../../simulator/machine.js';
import { headers, OutputDecoder, outputModes, outputText } from '../../simulator/output.js';
import { assemble } from '../../src/pal/assemble.js';
import { runs } from './random-pal.js';

const { signed, unsigned, hex, string, lineBreak } = headers;

for (const [title, mode, words, text] of [
  [
    'numbers are spaced',
    'text',
    [signed, -1, unsigned, -1, hex, -1, lineBreak, signed, 2],
    '-1 4294967295 ffffffff\n2',
  ],
  ['0x11 is hex too', 'text', [0x11, 255], 'ff'],
  ['numbers are not spaced', 'pendvm', [signed, 1, signed, 2, lineBreak], '12\n'],
  [
    'a string runs through a word whose top byte is 0',
    'text',
    [string, 0x64636261, 0x65, signed, 1],
    'abcde1',
  ],
  ['an empty string separates numbers', 'text', [signed, 1, string, 0, signed, 2], '12'],
  ['a string ends at its first zero byte', 'text', [string, 0x64630061, 0x65, lineBreak], 'a\n'],
  ['a character may span two words', 'text', [string, 0xc3636261, 0xa9], 'abcé'],
  ['an unknown header turns to words', 'text', [signed, 5, 42, 0, lineBreak], '5\n42\n0\n65280\n'],
  ['a header alone shows nothing yet', 'text', [signed], ''],
  ['1 is a line break', '1997', [0, 1, 0, 0, 1, 0, -3], '1 0\n-3'],
  ['one a line', 'words', [0, -7], '0\n-7\n'],
  ['the low byte', 'bytes', [0x141, 0x42], 'AB'],
  ['lowest byte first', 'binary', [0x44434241], 'ABCD'],
]) {
  test(`${mode}: ${title}`, (t) => t.is(outputText(words, mode), text));
}

test('a copy of a decoder goes on as the original would have', (t) => {
  const words = fc.array(
    fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...Object.values(headers)) }, fc.integer()),
  );
  const property = fc.property(fc.constantFrom(...outputModes), words, words, (mode, first, second) => {
    const decoder = new OutputDecoder(mode);
    const pieces = [...decoder.decode(first), ...decoder.clone().decode(second)];
    assert.deepEqual(pieces, [...new OutputDecoder(mode).decode([...first, ...second])]);
  });
  t.notThrows(() => fc.assert(property, runs(500)));
});

for (const keepOutput of [true, false]) {
  test(`output that is ${keepOutput ? 'kept' : 'not kept'} is streamed once, however time moves`, (t) => {
    let streamed = '';
    const onOutput = (bytes) => (streamed += Buffer.from(bytes));
    const machine = new Machine(assemble('ADDI $3 7\nSHOW $0\nSHOW $3\nSHOW $3\nFINISH'), {
      onOutput,
      keepOutput,
    });
    machine.run({ maxCycles: 3 });
    t.deepEqual([streamed, machine.unknownHeader], ['7', undefined]);
    machine.runBack();
    machine.run();
    t.deepEqual([streamed, machine.unknownHeader], ['7\n7\n', 7]);
    t.is(machine.output, keepOutput ? streamed : '');
  });
}

test('the stream of 1997 is told from the protocol and from bare words', (t) => {
  const looksLike1997 = (words, mode) => {
    const decoder = new OutputDecoder(mode);
    decoder.decode(words);
    return decoder.looksLike1997;
  };
  t.true(looksLike1997([0, 7, 1, 0, 7, 1]));
  t.true(looksLike1997([0, 7, 1]));
  t.false(looksLike1997([0, 7, 1], '1997'));
  t.false(looksLike1997([0, 7, 0, 8]));
  t.false(looksLike1997([0, 7, lineBreak]));
  t.false(looksLike1997([42, 1]));
});
