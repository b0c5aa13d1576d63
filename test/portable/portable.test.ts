import { readdirSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { Machine } from '../../simulator/machine.js';
import { narrow } from '../../src/compiler/portable/narrow.js';
import { assemble, compile, CompileError } from '../../src/index.js';
import { observe } from '../conformance/observe.js';
import { linesUnfitForPendVm } from '../conformance/pendvm.js';
import { caseAt, casesIn } from '../oracle/cases.js';
import { strainingPrograms } from './programs.js';

/** Worked out here from the text, apart from the compiler's own idea of the fields. */
function unportableLines(pal) {
  const { code } = assemble(pal);
  const isWide = ({ mnemonic, number, label }, address) => {
    if (/^(RL|RR|S..X)$/.test(mnemonic)) return number < 0 || number > 31;
    const value = /^B(?!RA)/.test(mnemonic) ? label - address : number;
    return value < -32768 || value > 32767;
  };
  const unfit = code.filter(
    (each, address) => each && (each.mnemonic.startsWith('SRL') || isWide(each, address)),
  );
  return [...linesUnfitForPendVm(pal), ...unfit];
}

test('ordinary assembly is not portable, and the check sees it', (t) => {
  t.not(unportableLines(compile('(defmain m (println "hello"))').pal).length, 0);
});

const word = fc.oneof(
  fc.integer(),
  fc.tuple(fc.integer({ min: -40_000, max: 40_000 }), fc.nat(31)).map(([number, shift]) => number << shift),
  fc.nat(31).map((shift) => (-1 >>> shift) | 0),
);

const wideLine = fc.oneof(
  fc.tuple(fc.constantFrom('ADDI', 'XORI'), fc.constant([]), word),
  fc.tuple(fc.constant('ANDIX'), fc.constantFrom([4], [0]), word),
  fc.tuple(
    fc.constantFrom('SRLX', 'SLLX', 'SRAX'),
    fc.constantFrom([4], [0]),
    fc.integer({ min: -40, max: 40 }),
  ),
  fc.tuple(fc.constant('SRLVX'), fc.constantFrom([4, 5], [4, 4], [4, 0], [0, 5])),
);

test('each replacement does what its instruction does, in both directions', (t) => {
  const text = ({ mnemonic, changed, sources, number }) =>
    [mnemonic, ...[changed, ...sources].map((index) => `$${index}`), number ?? ''].join(' ');
  function registersAfter(lines, values, call) {
    const setup = values.map((value, index) => `XORI $${index + 3} ${value}`);
    const pal = [
      ...setup,
      `${call} f`,
      'FINISH',
      'top: BRA end',
      'f: SWAPBR $2',
      'NEG $2',
      ...lines.map(text),
      'end: BRA top',
    ];
    const machine = new Machine(assemble(pal.join('\n')), { engine: 'interpreter' });
    t.is(machine.run({ maxCycles: 100 }).reason, 'finished');
    return [...machine.registers];
  }
  const nearness = fc.constantFrom(undefined, 0, 7, -32768, 32768);
  const property = fc.property(
    wideLine,
    fc.tuple(word, word, word),
    nearness,
    ([mnemonic, sources, number], values, near) => {
      const line = { kind: 'instruction', mnemonic, changed: 3, sources, number };
      const held =
        mnemonic === 'SRLX'
          ? (-1 >>> number) | 0
          : (((number ?? 0) + (near ?? 0)) * (values[0] & 1 ? 1 : -1)) | 0;
      const lines = narrow(line, new Map(near === undefined ? [] : [[6, held]]));
      t.deepEqual(unportableLines([';; pendulum pal file', 'START', ...lines.map(text)].join('\n')), []);
      for (const call of ['BRA', 'RBRA'])
        t.deepEqual(
          registersAfter(lines, [...values, held], call),
          registersAfter([line], [...values, held], call),
        );
    },
  );
  fc.assert(property, { numRuns: 2000, seed: 1 });
});

const samples = readdirSync('samples').filter((name) => /\.(r|ja)$/.test(name));
const cases = ['core', 'additions', 'violations'].flatMap((name) => casesIn(`test/conformance/${name}`));

test('a portable program is fit for both PendVMs, and ends as the ordinary one does', (t) => {
  for (const { file, text, input } of [...cases, ...samples.map((name) => caseAt(`samples/${name}`))]) {
    const optimise = text.length % 3 > 0;
    const [plain, portable] = [false, true].map((portable) => compile(text, { file, optimise, portable }));
    t.deepEqual(unportableLines(portable.pal), [], file);
    const [wanted, seen] = [plain, portable].map((program) => observe(program, { engine: 'auto', input }));
    t.deepEqual({ ...seen, cycles: 0 }, { ...wanted, cycles: 0 }, file);
  }
});

for (const [name, { text, output }] of Object.entries(strainingPrograms)) {
  test(`portable: ${name}`, (t) => {
    const program = compile(text, { portable: true, optimise: text.length < 100_000 });
    t.deepEqual(unportableLines(program.pal), []);
    t.like(observe(program, { engine: 'interpreter', input: [] }), { output, litter: [], unrestored: [] });
  });
}

test('a wide field in an assembly routine is an error at its line', (t) => {
  const pal = 'top: BRA end\nf: SWAPBR $2\nNEG $2\nADDI $3 32767\nADDI $3 32768\nRL $3 32\nend: BRA top';
  const loader = (name) => ({ name, key: name, bytes: Buffer.from(pal) });
  const text = '(defextern f (x) "f.pal") (defword x 0) (defmain m (call f x))';
  t.notThrows(() => compile(text, { loader }));
  const { diagnostics } = t.throws(() => compile(text, { loader, portable: true }), {
    instanceOf: CompileError,
  });
  t.deepEqual(
    diagnostics.map(({ file, line, code }) => [file, line, code]),
    [
      ['f.pal', 5, 'range'],
      ['f.pal', 6, 'range'],
    ],
  );
  t.throws(() => assemble(pal, { portable: true }), {
    message: /:5:1: .*-32768 to 32767, but this is 32768/,
  });
});
