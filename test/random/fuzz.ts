/** `npm run fuzz`: compares the compiler with the oracle on many random programs, and saves the failures, shrunk. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { VIOLATION_CODES, type ViolationCode } from '../oracle/halt.js';
import { asCase, disagreement, sampleAt, SETTINGS, smallestFailure } from './compare.js';
import { brokenPrograms, programsBreaking, validPrograms } from './programs.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const options = new Command('fuzz')
  .option('--count <n>', 'how many programs; every third one breaks a rule', wholeNumber, 1000)
  .option('--seed <n>', 'the first program; each has its own seed, one more than the last', wholeNumber, 1)
  .addOption(new Option('--only <settings...>', 'which builds to run').choices(Object.keys(SETTINGS)))
  .addOption(
    new Option('--breaking <code>', 'draw only programs that break this rule').choices(VIOLATION_CODES),
  )
  .option('--keep <n>', 'how many failures of each kind to shrink and save', wholeNumber, 1)
  .option('--out <folder>', 'where to save them', join(tmpdir(), 'pendulum-fuzz'))
  .parse()
  .opts<{
    count: number;
    seed: number;
    only?: string[];
    breaking?: ViolationCode;
    keep: number;
    out: string;
  }>();

const settings = Object.entries(SETTINGS).filter(([name]) => options.only?.includes(name) ?? true);
const failures = new Map<string, number[]>();

function programsFor(seed: number) {
  if (options.breaking) return programsBreaking(options.breaking);
  return seed % 3 === 0 ? brokenPrograms : validPrograms;
}

function tryProgram(seed: number): void {
  const programs = programsFor(seed);
  const sample = sampleAt(programs, seed);
  for (const [name, setting] of settings) {
    const found = disagreement(sample, setting);
    if (!found) continue;
    const title = `${name}: ${found.kind}`;
    const seeds = [...(failures.get(title) ?? []), seed];
    failures.set(title, seeds);
    if (seeds.length <= options.keep) {
      const text = asCase(smallestFailure(programs, seed, setting, found.kind), setting);
      const file = join(options.out, `${title.replace(/\W+/g, '-')}-${seed}.r`);
      mkdirSync(options.out, { recursive: true });
      writeFileSync(file, text);
      console.log(`${file}\n${text}`);
    }
    // The later settings would only fail for the same reason.
    return;
  }
}

for (let done = 1; done <= options.count; done++) {
  tryProgram(options.seed + done - 1);
  if (done % 1000 === 0) console.log(`${done} programs, ${[...failures.values()].flat().length} failures`);
}
for (const [title, seeds] of failures)
  console.log(`${seeds.length} × ${title} (seeds ${seeds.slice(0, 6).join(' ')})`);
console.log(`${options.count} programs from seed ${options.seed}: ${failures.size} kinds of failure`);
process.exitCode = failures.size > 0 ? 1 : 0;
