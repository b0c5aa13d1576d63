import { instructionCount } from '../../simulator/image.js';
import { compile } from '../../src/index.js';
import { geometricMean, printTable, times, whole } from './table.js';
import { benchmarks, cyclesOf, rcomp } from './workloads.js';

export function benchCycles() {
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
    'Cycles against Rcomp (target: 3.5× fewer, none under 1.5×, at most twice the instructions)',
    ['Program', 'Rcomp', '-O0', '-O', 'Fewer', 'Rcomp instructions', 'Ours'],
    [...rows, ['geometric mean', '', '', '', times(geometricMean(gains))]],
  );
}
