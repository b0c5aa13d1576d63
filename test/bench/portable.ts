import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { compile, Machine } from '../../src/index.js';
import { strainingPrograms } from '../portable/programs.js';
import { geometricMean, printTable, whole } from './table.js';
import { benchmarks, cyclesOf, here, saved } from './workloads.js';

const extra = (ratio) => `${((ratio - 1) * 100).toFixed(1)}%`;

export function benchPortable() {
  const ratios = [];
  const rows = benchmarks.map(({ name, source }) => {
    const [plain, portable] = [false, true].map((portable) => cyclesOf(compile(source, { portable })));
    ratios.push(portable / plain);
    return [name, whole(plain), whole(portable), extra(ratios.at(-1))];
  });
  printTable(
    'Cycles with --portable (target: at most 15% more)',
    ['Program', '-O', '-O --portable', 'More'],
    [...rows, ['geometric mean', '', '', extra(geometricMean(ratios))]],
  );
}

function programsIn(folder) {
  return readdirSync(here(folder), { recursive: true })
    .filter((name) => /\.(r|ja)$/.test(name) && !/^(parts|refused)/.test(name))
    .map((name) => join(here(folder), name))
    .map((file) => ({ file, text: readFileSync(file, 'utf8') }));
}

/** Undefined for a program that is refused, reads, or stops early. */
function finishedRun({ file, text }, optimise) {
  try {
    const program = compile(text, { file, optimise, portable: true });
    const machine = new Machine(program, { outputMode: 'pendvm' });
    if (machine.run({ maxCycles: 1e9 }).reason !== 'finished' || /^[^;]*\bREAD\b/m.test(program.pal))
      return undefined;
    return { pal: program.pal, output: machine.output, work: machine.cycle * program.image.size };
  } catch (error) {
    if (error.name === 'CompileError') return undefined;
    throw error;
  }
}

/** PendVM searches a list of all its words in each cycle, so its time goes as cycles times size. */
const MOST_WORK = Number(process.env.PENDVM_WORK ?? 2e9);

/** `paths` are PendVM binaries, separated as in PATH. Each must print what our machine prints. */
export function comparePendvms(paths) {
  const programs = [
    ...programsIn('../../samples'),
    ...programsIn('../conformance'),
    ...Object.entries(strainingPrograms).map(([file, { text }]) => ({ file, text })),
  ];
  const runs = programs.flatMap((program) =>
    [true, false].map((optimise) => ({ ...finishedRun(program, optimise), file: program.file })),
  );
  const finished = runs.filter(({ pal }) => pal);
  const tried = finished.filter(({ work }) => work <= MOST_WORK);
  const rows = paths.split(delimiter).map((path) => {
    const verdicts = tried.map(({ file, pal, output }) => {
      const options = { encoding: 'utf8', maxBuffer: 1e8, timeout: MOST_WORK / 1e5 };
      const { stdout, error } = spawnSync(path, [saved('portable.pal', pal)], options);
      // The 2016 one shows its registers even after a clean finish.
      const isSame = stdout?.replace(/\n\$00=[^]*MEM\(PC\): FINISH[^]*$/, '') === output;
      const verdict = error?.code === 'ETIMEDOUT' ? 'timed out' : isSame ? 'same' : 'different';
      if (verdict !== 'same') console.error(`${path} on ${file}: ${verdict}`);
      return verdict;
    });
    const count = (wanted) => verdicts.filter((verdict) => verdict === wanted).length;
    return [path, count('same'), count('different'), count('timed out'), finished.length - tried.length];
  });
  printTable(
    'Portable assembly on PendVM, at both levels',
    ['Binary', 'Same', 'Different', 'Timed out', 'Too long to try'],
    rows,
  );
}
