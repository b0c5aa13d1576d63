/** `npm run fuzz`: compares the compiler with the oracle on many random programs, and saves the failures, shrunk. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { asCase, disagreement, sampleAt, SETTINGS, smallestFailure } from './compare.js';
import { BREAKABLE, type Breakable } from './generate/faults.js';
import { addressPrograms, brokenPrograms, programsBreaking, validPrograms } from './programs.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function range(text: string): [number, number] {
  const [first, last = first, ...more] = text.split('-').map(wholeNumber);
  if (more.length > 0 || last! < first!)
    throw new InvalidArgumentError('It must be a seed, or a range such as 1-500.');
  return [first!, last!];
}

const options = new Command('fuzz')
  .option('--count <n>', 'how many programs; every third one breaks a rule', wholeNumber, 1000)
  .option('--seed <n>', 'the first program; each has its own seed, one more than the last', wholeNumber, 1)
  .addOption(
    new Option('--seeds <first-last>', 'the programs to try').argParser(range).conflicts(['count', 'seed']),
  )
  .addOption(new Option('--only <settings...>', 'which builds to run').choices(Object.keys(SETTINGS)))
  .addOption(new Option('--breaking <code>', 'draw only programs that break this rule').choices(BREAKABLE))
  .addOption(
    new Option('--addresses', 'draw only small programs that compute addresses').conflicts('breaking'),
  )
  .option('--keep <n>', 'how many failures of each kind to shrink and save', wholeNumber, 1)
  .option('--out <folder>', 'where to save them', join(tmpdir(), 'pendulum-fuzz'))
  .parse()
  .opts<{
    count: number;
    seed: number;
    seeds?: [number, number];
    only?: string[];
    breaking?: Breakable;
    addresses?: boolean;
    keep: number;
    out: string;
  }>();

const settings = Object.entries(SETTINGS).filter(([name]) => options.only?.includes(name) ?? true);
const failures = new Map<string, number[]>();

function programsFor(seed: number) {
  if (options.addresses) return addressPrograms;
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

const [first, last] = options.seeds ?? [options.seed, options.seed + options.count - 1];
for (let done = 1; done <= last - first + 1; done++) {
  tryProgram(first + done - 1);
  if (done % 1000 === 0) console.log(`${done} programs, ${[...failures.values()].flat().length} failures`);
}
for (const [title, seeds] of failures)
  console.log(`${seeds.length} × ${title} (seeds ${seeds.slice(0, 6).join(' ')})`);
console.log(`seeds ${first} to ${last}: ${failures.size} kinds of failure`);
process.exitCode = failures.size > 0 ? 1 : 0;
