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

const FILES = {
  R: { name: 'long.r', text: `(defspace table 16)\n${repeated(rRoutine)}` },
  Janus: { name: 'long.ja', text: `${repeated(janusRoutine)}procedure main()\n    skip\n` },
  PAL: { name: 'long.pal', text: repeated(palBlock) },
};

/** Each with some text in the middle of the file, and what the edits change it to and back from. */
const MISTAKES = [
  ['R', 'a misspelt name', 'call mix-50', 'call mix-50x'],
  ['R', 'an unclosed form', '(call mix-50', '(if (call mix-50'],
  ['Janus', 'a misspelt name', 'call mix50', 'call mix50x'],
  ['Janus', 'an unclosed form', 'call mix50', 'if sum then call mix50'],
  ['PAL', 'a misspelt name', '$0 end50', '$0 end50x'],
];

/** What editors ask for after every edit. */
const AFTER_EACH_EDIT = ['semanticTokens/full', 'documentSymbol'];

async function measure({ name, text }, right, wrong, folder) {
  const server = await startLanguageServer(folder);
  await server.open(name, text);
  const askForTheRest = () => Promise.all(AFTER_EACH_EDIT.map((method) => server.ask(method, name)));
  await askForTheRest();
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const breaks = edit % 2 === 0;
    const started = performance.now();
    const errors = breaks ? server.replace(name, right, wrong) : server.replace(name, wrong, right);
    const rest = askForTheRest();
    const found = await errors;
    times.push(performance.now() - started);
    await rest;
    if (found.some(({ severity }) => severity === 1) !== breaks)
      throw new Error(`${name}: ${JSON.stringify(found)}`);
  }
  await server.stop();
  const sorted = times.toSorted((a, b) => a - b);
  return [sorted[EDITS >> 1], sorted.at(-1)].map((time) => time.toFixed(0));
}

export async function benchEditor() {
  const folder = mkdtempSync(join(tmpdir(), 'pendulum-bench-'));
  const rows = [];
  for (const [language, mistake, right, wrong] of MISTAKES)
    rows.push([`${language}, ${mistake}`, ...(await measure(FILES[language], right, wrong, folder))]);
  rmSync(folder, { recursive: true });
  printTable(
    `Milliseconds from an edit to its errors, ${EDITS} edits of ${LINES} lines (target: ${TARGET})`,
    ['Edit', 'Median', 'Worst'],
    rows,
  );
}
