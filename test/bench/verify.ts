import { readdirSync, readFileSync } from 'node:fs';
import { assertReversible, compile } from '../../src/index.js';
import { startSolver } from '../../src/io/solver.js';
import { parseNamedChoices } from '../../src/run/named-arguments.js';
import { proverWith } from '../../src/testing/assert-reversible.js';
import { bounds, inputs } from './proofs.js';
import { printTable, whole } from './table.js';

const LIBRARY = 'src/languages/r/library';

const prove = proverWith(startSolver);

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, ms: performance.now() - started };
}

/** Each subroutine that a sample or a file of the library defines, with the program that it is in. */
function* subroutines() {
  const sourcesIn = (folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(r|ja)$/.test(name) && name !== 'runtime.r')
      .sort()
      .map((name) => `${folder}/${name}`);
  for (const path of [LIBRARY, 'samples'].flatMap(sourcesIn)) {
    const program = compile(readFileSync(path, 'utf8'), { file: path, requireMain: false });
    const own = program.checked.routines.filter(
      ({ span, versionOf }) => span.source.name === path && !versionOf,
    );
    for (const { name } of own) yield { file: path.replace(LIBRARY, 'library'), program, sub: name };
  }
}

/** `ONLY=pattern` picks some, by their file and name. */
export async function benchProofs() {
  const rows = [];
  for (const { file, program, sub } of subroutines()) {
    if (!new RegExp(process.env.ONLY ?? '').test(`${file} ${sub}`)) continue;
    const given = bounds[file]?.[sub];
    const { args, statics } = parseNamedChoices(
      program.checked,
      program.checked.findRoutine(sub),
      given?.split(' ') ?? [],
    );
    const options = {
      sub,
      args: Object.fromEntries(args),
      statics: Object.fromEntries(statics),
      input: inputs[sub],
      seed: 1,
    };
    const { result, ms } = await timed(() => prove(program, options));
    if (process.env.ONLY)
      console.log(`${file} ${(ms / 1000).toFixed(1)} s: ${result.proof === 'proved' ? sub : result.message}`);
    rows.push([
      `${file.replace('samples/', '')} \`${sub}\``,
      [given && `\`${given}\``, inputs[sub] && `on the input ${inputs[sub].join(' ')}`]
        .filter(Boolean)
        .join(', '),
      result.proof,
      (ms / 1000).toFixed(1),
    ]);
  }
  const proved = rows.filter(([, , proof]) => proof === 'proved');
  const unbounded = proved.filter(([, given]) => !given).length;
  const title = `Proofs: ${proved.length} of ${rows.length}, ${unbounded} of them with no bounds (target: 70%)`;
  printTable(title, ['Subroutine', 'Bounds', 'Result', 'Seconds'], rows);
}

const DRAWS = [
  ['no static data', '', '(x += y)'],
  ['a million-word `defspace` that it cannot reach', '(defspace big 1000000)', '(x += y)'],
  ['a million-word `defspace` that it changes', '(defspace big 1000000)', '((big _ (x & 1023)) += y)'],
  [
    'a `defarray` of 100,000 words that it cannot reach',
    `(defarray big ${'7 '.repeat(100_000)})`,
    '(x += y)',
  ],
];

export async function benchDraws() {
  const rows = [];
  for (const [name, data, body] of DRAWS) {
    const program = compile(`${data} (defsub f (x y) ${body})`, { requireMain: false });
    const runs = [];
    for (let count = 0; count < 3; count++)
      runs.push(await timed(() => assertReversible(program, { sub: 'f', seed: 1 })));
    rows.push([
      name,
      runs[0].result.passed,
      whole(runs[0].ms),
      whole(runs.map(({ ms }) => ms).sort((a, b) => a - b)[1]),
    ]);
  }
  printTable(
    'Draws of a short routine (target: data that it cannot reach costs nothing)',
    ['Beside', 'Draws', 'First, ms', 'Median, ms'],
    rows,
  );
}
