import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { instructionCount } from '../../simulator/image.js';
import { assemble } from '../../src/pal/assemble.js';
import { MAX_PAL_CHARACTERS, MAX_PAL_DIAGNOSTICS, MAX_PAL_ITEMS } from '../../src/pal/limits.js';
import { parsePal } from '../../src/pal/parse.js';
import { formatInstruction, PAL_HEADER, printPal } from '../../src/pal/print.js';
import { CompileError } from '../../src/text/diagnostic.js';
import { SourceFile, spanLine, spanText } from '../../src/text/source.js';
import { runs, structuredPal, tangledPal } from '../simulator/random-pal.js';

const disassembled = ({ code, data }) =>
  code.map((item, address) => (item ? formatInstruction(item) : data[address]));

const errorsOf = (t, text) =>
  t.throws(() => assemble(text, { file: 'x.pal' }), { instanceOf: CompileError }).diagnostics;

test('PAL is read as people and other compilers write it', (t) => {
  const long = '_A-VERY-LONG.LABEL*OF-MORE-THAN-THIRTY-CHARACTERS';
  const image = assemble(
    [
      '\uFEFF\t.START start  ',
      `${long}:`,
      'first: second:data -second ; comment: with $ and ,',
      '  DATA start',
      'start:\tSTART\t',
      `addi R3, -${long}`,
      'Addi\u00a0$03,+1',
      'XORI r4 0xFFFFFFFF',
      'R3: ADDI $5 010',
      'ADDI $5 R3',
      'BRA 2',
      'ADDI $6 -2147483648\x1a',
    ].join('\r\n'),
  );
  t.deepEqual(disassembled(image), [
    0,
    2,
    'START',
    'ADDI $3 0',
    'ADDI $3 1',
    'XORI $4 -1',
    'ADDI $5 8',
    'ADDI $5 6',
    'BRA 2',
    'ADDI $6 -2147483648',
  ]);
  t.deepEqual([image.start, instructionCount(image)], [2, 8]);
  t.deepEqual([spanLine(image.spans[6]), spanText(image.spans[6])], [9, 'ADDI $5 010']);
});

for (const [text, code, column, said] of [
  ['ADDD $1 $2', 'unknown-instruction', 1, /did you mean `ADD/],
  ['main FINISH', 'unknown-instruction', 1, /end it with `:`/],
  ['.word 5', 'unknown-instruction', 1, /the only one is `.start`/],
  ['RBEZ $1 here', 'unknown-instruction', 1, /12-bit/],
  ['BLTZ $1 $2', 'unknown-instruction', 1, /12-bit/],
  ['BLTZ $1 $2 here', 'unknown-instruction', 1, /12-bit/],
  ['(defmain main)', 'syntax', 1, /looks like R/],
  ['ADD $1', 'syntax', 1, /two operands: register, register/],
  ['FINISH now', 'syntax', 1, /no operands/],
  ['DATA 1 2', 'syntax', 1, /one operand/],
  ['ADD $1 2', 'syntax', 8, /write `\$2`/],
  ['ADDI $1 $2', 'syntax', 9, /a number or a label/],
  ['NEG $32', 'range', 5, /the last is \$31/],
  ['DATA 4294967296', 'range', 6, /32-bit/],
  ['DATA -2147483649', 'range', 6, /32-bit/],
  ['DATA 08', 'syntax', 6, /octal/],
  ['12: START', 'syntax', 1, /no label/],
  ['BRA hear', 'unknown-label', 5, /no label `hear`/],
  ['BRA heree', 'unknown-label', 5, /did you mean `here`/],
  ['ADDI $1 -HERE', 'unknown-label', 10, /case matters/],
  ['DATA here+1', 'unknown-label', 6, /no arithmetic/],
  ['.start there', 'unknown-label', 8, /no label `there`/],
  ['here: START', 'duplicate-label', 1, /first is on line 1/],
]) {
  test(`\`${text}\` is refused`, (t) => {
    const [error, ...others] = errorsOf(t, `here: FINISH\n${text}`);
    t.like(error, { file: 'x.pal', line: 2, column, code });
    t.regex([error.message, error.suggestion, error.notes].join(), said);
    t.deepEqual(others, []);
  });
}

test('errors of all kinds come together, in order, up to a limit', (t) => {
  const codes = errorsOf(t, 'BRA x\nNOP\n.start 0\n.start 0').map(({ code }) => code);
  t.deepEqual(codes, ['unknown-label', 'unknown-instruction', 'syntax']);
  for (const line of ['NOP\n', 'BRA x\n', 'x: START\n'])
    t.is(errorsOf(t, line.repeat(5000)).length, MAX_PAL_DIAGNOSTICS);
});

test('a file with nothing to run is refused', (t) => {
  t.is(errorsOf(t, ' \n')[0].message, 'the file is empty');
  t.is(errorsOf(t, `${PAL_HEADER}\nDATA 1`)[0].message, 'the file has no instructions');
});

test('a destination that is also a source gets a warning', (t) => {
  const { warnings } = assemble('BEQ $3 $3 0\nANDX $3 $4 $3\nANDX $3 $4 $4');
  t.deepEqual(
    warnings.map(({ severity, code, line }) => [severity, code, line]),
    [['warning', 'no-effect', 2]],
  );
});

test('a file may be as long as the limits say, and no longer', (t) => {
  t.is(assemble('FINISH ;'.padEnd(MAX_PAL_CHARACTERS, 'x')).size, 1);
  t.is(errorsOf(t, 'FINISH ;'.padEnd(MAX_PAL_CHARACTERS + 1, 'x'))[0].code, 'limit');
  // The error is at the first item too many, so all before it were taken.
  t.like(errorsOf(t, 'a:\n'.repeat(MAX_PAL_ITEMS + 5))[0], { code: 'limit', line: MAX_PAL_ITEMS + 1 });
});

test('printed PAL assembles to the same image', (t) => {
  const property = fc.property(fc.oneof(tangledPal, structuredPal), (pal) => {
    const [original, printed] = [pal, printPal(parsePal(new SourceFile('x.pal', pal)))].map((text) =>
      assemble(text),
    );
    for (const key of ['start', 'labels', 'code', 'data']) assert.deepEqual(printed[key], original[key]);
  });
  t.notThrows(() => fc.assert(property, runs(60)));
});

test('no comment can break out of its line, or make it too long for PendVM', (t) => {
  const items = ['a\nFINISH\r\x1b[2J', '😀'.repeat(500), ''].map((text) => ({ kind: 'comment', text }));
  const lines = printPal({ items }).split('\n');
  t.deepEqual(lines, [PAL_HEADER, '; a␊FINISH␍␛[2J', `; ${'😀'.repeat(50)}...`, '', '']);
});

test('mangled PAL gives an image or diagnostics, and never another error', (t) => {
  const insertion = fc.oneof(
    fc.constantFrom(...':;,$-\n .0', '0x', '.start', 'DATA'),
    fc.string({ unit: 'binary' }),
  );
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(6), insertion), { minLength: 1, maxLength: 5 });
  let refused = 0;
  const property = fc.property(tangledPal, edits, (pal, changes) => {
    const text = changes.reduce(
      (old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut),
      pal,
    );
    try {
      assemble(text);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      assert.ok(
        error.diagnostics.length > 0 && error.diagnostics.every(({ line, column }) => line > 0 && column > 0),
      );
      refused++;
    }
  });
  fc.assert(property, runs(600));
  t.true(refused > 300);
});
