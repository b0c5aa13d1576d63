/** How soon the language server answers an edit of a 1,000-line file with its errors. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startLanguageServer } from '../editor/language-client.js';
import { printTable } from './table.js';

const LINES = 1000;
const EDITS = 41;
const TARGET = 100;

const rRoutine = (n) => `;; Mixes the table into sum.
(defsub mix-${n} (sum count)
  (for i = 0 until count
    (let (word <- (table _ ((i + ${n}) & 15)))
      (if ((word & 1) = 0) then
        (sum += (word * 3))
       else
        (sum ^= (word >> 2)))))
  (call mix-${Math.max(0, n - 1)} sum (count - 1)))
`;

const janusRoutine = (n) => `// Mixes the table into sum.
procedure mix${n}(int sum, int table[])
    iterate int i = 0 to size(table) - 1
        if (table[i] & 1) = 0 then
            sum += table[(i + ${n}) & 15] * 3
        fi (table[i] & 1) = 0
    end
    call mix${Math.max(0, n - 1)}(sum, table)
    sum ^= table[0] >> 2
`;

const palBlock = (n) =>
  `top${n}: BNE $3 $0 end${n}\n${' ADDI $3 1\n ADD $5 $3\n'.repeat(3)}end${n}: BNE $3 $4 top${n}\n ; next\n`;

const repeated = (part) => Array.from({ length: LINES / 10 }, (_, n) => part(n)).join('\n');

/** Each with a name in its middle, which the edits misspell and mend. */
const FILES = {
  R: { name: 'long.r', text: `(defspace table 16)\n${repeated(rRoutine)}`, word: 'call mix-50' },
  Janus: {
    name: 'long.ja',
    text: `${repeated(janusRoutine)}procedure main()\n    skip\n`,
    word: 'call mix50',
  },
  PAL: { name: 'long.pal', text: repeated(palBlock), word: '$0 end50' },
};

async function measure({ name, text, word }, folder) {
  const server = await startLanguageServer(folder);
  await server.open(name, text);
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const breaks = edit % 2 === 0;
    const started = performance.now();
    const found = await (breaks
      ? server.replace(name, word, `${word}x`)
      : server.replace(name, `${word}x`, word));
    times.push(performance.now() - started);
    if (found.some(({ severity }) => severity === 1) !== breaks)
      throw new Error(`${name}: ${JSON.stringify(found)}`);
  }
  await server.stop();
  const sorted = times.toSorted((a, b) => a - b);
  return [times[0], sorted[EDITS >> 1], sorted.at(-1)].map((time) => time.toFixed(0));
}

export async function benchEditor() {
  const folder = mkdtempSync(join(tmpdir(), 'pendulum-bench-'));
  const rows = [];
  for (const [language, file] of Object.entries(FILES))
    rows.push([language, ...(await measure(file, folder))]);
  rmSync(folder, { recursive: true });
  printTable(
    `Milliseconds from an edit to its errors, ${EDITS} edits of ${LINES} lines (target: ${TARGET})`,
    ['Language', 'First edit', 'Median', 'Worst'],
    rows,
  );
}
