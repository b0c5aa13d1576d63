import { instructionCount } from '../../simulator/image.js';
import { compile } from '../../src/index.js';
import { naturalPrograms } from './natural.js';
import { geometricMean, printComparison, printTable, times, whole } from './table.js';
import { benchmarks, builds, cyclesOf, rcomp, runCommand, saved } from './workloads.js';

function againstRcomp() {
  const gains = [];
  const rows = benchmarks.map(({ name, file, source }) => {
    const program = compile(source);
    const cycles = cyclesOf(program);
    const original = rcomp[file];
    gains.push(original.cycles / cycles);
    const counts = [original.cycles, cyclesOf(compile(source, { optimise: false })), cycles].map(whole);
    return [name, ...counts, times(gains.at(-1)), original.instructions, instructionCount(program.image)];
  });
  printTable(
    'Cycles against Rcomp (target: 6× fewer, none under 2.5×, at most twice the instructions)',
    ['Program', 'Rcomp', '-O0', '-O', 'Fewer', 'Rcomp instructions', 'Ours'],
    [...rows, ['geometric mean', '', '', '', times(geometricMean(gains))]],
  );
}

function ofNaturalPrograms() {
  const results = naturalPrograms.map(({ name, source }) => ({
    name,
    plain: cyclesOf(compile(source, { optimise: false })),
    optimised: cyclesOf(compile(source)),
    released:
      builds.release && JSON.parse(runCommand(builds.release, saved(`${name}.r`, source), '--json')).cycles,
  }));
  const count = (heading, key) => ({ heading, figure: (result) => result[key] && whole(result[key]) });
  printComparison(
    'Cycles of the natural programs (target: 1.8× fewer than the release, none more)',
    results,
    [
      count('-O0', 'plain'),
      count('-O', 'optimised'),
      { heading: 'Fewer', gain: ({ plain, optimised }) => plain / optimised },
      count('Release', 'released'),
      { heading: 'Fewer', gain: ({ released, optimised }) => released && released / optimised },
    ],
  );
}

export function benchCycles() {
  againstRcomp();
  ofNaturalPrograms();
}
