/**
 * `tsx test/janus/random/fuzz.ts FIRST COUNT` compares that many random programs, and shrinks those that differ.
 * Given a formatted `.ja` file instead, it does the same with that.
 */
import { readFileSync } from 'node:fs';
import { CompileError } from '../../../src/text/diagnostic.js';
import { compare, type Comparison } from './compare.js';
import { randomProgram, type RandomProgram } from './program.js';

function judge(program: RandomProgram): Comparison {
  try {
    return compare(program);
  } catch (error) {
    const ending =
      error instanceof CompileError ? `refused as ${error.diagnostics[0]!.code}` : `crashed with ${error}`;
    return { ending, difference: (error as Error).stack };
  }
}

/** Texts with one line gone, one compound statement gone or unwrapped, or one part in parentheses made 1. */
function* smaller(text: string): Generator<string> {
  const lines = text.split('\n');
  const depthOf = (at: number) => lines[at]!.search(/\S|$/);
  for (let first = lines.length - 1; first >= 0; first--) {
    let last = first + 1;
    while (last < lines.length - 1 && (depthOf(last) > depthOf(first) || /^ *(else|loop)/.test(lines[last]!)))
      last++;
    if (last > first + 1) yield lines.toSpliced(first, last - first + 1).join('\n');
    if (last > first + 1) yield lines.toSpliced(last, 1).toSpliced(first, 1).join('\n');
    yield lines.toSpliced(first, 1).join('\n');
  }
  for (const [part] of text.matchAll(/(?<!\w)\([^()]*(\([^()]*\)[^()]*)*\)/g))
    yield text.replaceAll(part, '1');
}

function shrink(program: RandomProgram, ending: string): RandomProgram {
  let [best, skipped] = [program, 0];
  for (let hasShrunk = true; hasShrunk;) {
    const candidates = [...smaller(best.text)];
    const ordered = [...candidates.slice(skipped), ...candidates.slice(0, skipped)];
    const found = ordered.findIndex((text) => {
      const result = judge({ ...program, text });
      return result.difference && result.ending === ending;
    });
    hasShrunk = found >= 0;
    if (hasShrunk)
      [best, skipped] = [{ ...program, text: ordered[found]! }, (skipped + found) % candidates.length];
  }
  return best;
}

const endings = new Map<string, number>();

function examine(name: string, program: RandomProgram): void {
  const { ending, difference } = judge(program);
  endings.set(ending, (endings.get(ending) ?? 0) + 1);
  if (!difference) return;
  console.log(`${name}${program.wrap ? ', with --wrap,' : ''} differs`);
  const small = shrink(program, ending);
  console.log(`${judge(small).difference}\n${small.text}`);
  process.exitCode = 1;
}

const [subject = '0', count = '1000'] = process.argv.slice(2);
if (subject.endsWith('.ja')) examine(subject, { text: readFileSync(subject, 'utf8'), wrap: false });
for (let seed = Number(subject); seed < Number(subject) + Number(count); seed++)
  examine(`seed ${seed}`, randomProgram(seed));
console.log(endings);
