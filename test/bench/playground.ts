import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { chromiumPath, launch, startServer, userOf } from '../playground/browser.js';
import { lengthened, naturalPrograms } from './natural.js';
import { printTable, whole } from './table.js';
import { here, saved, secondsOf } from './workloads.js';

const PROGRAMS = ['bst', 'fft', 'floyd', 'queens'];
const RUNS = 3;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** From switching the optimiser on, so that it counts the compiler as the time of the command does. */
async function secondsInPage(browser, address, file) {
  const page = await browser.newPage({ reducedMotion: 'reduce' });
  const { sees, click } = userOf(page);
  await page.goto(address);
  await page.locator('#file').setInputFiles(file);
  await sees('#programs', 'long.r');
  await sees('#status', 'At the start');
  // Both clicks are made in the page, since the driver's own delays would be a large part of the time.
  const milliseconds = await page.evaluate(`new Promise((resolve) => {
    const [status, started] = [document.getElementById('status'), performance.now()];
    new MutationObserver(() => /Finished/.test(status.textContent) && resolve(performance.now() - started))
      .observe(status, { childList: true });
    document.getElementById('optimise').click();
    document.querySelector('#forward .continue').click();
  })`);
  await click('Stop');
  await page.close();
  return milliseconds / 1000;
}

export async function benchPlayground() {
  const folder = here('../../dist/playground/');
  const bytes = readdirSync(folder).reduce(
    (sum, name) => sum + gzipSync(readFileSync(folder + name)).length,
    0,
  );
  printTable(
    "The playground's size (target: under 500 KB)",
    ['Files', 'KB, by gzip'],
    [['all', whole(bytes / 1000)]],
  );
  if (!chromiumPath) return console.log('\nThe playground is not timed: install Chromium, or set CHROMIUM.');
  const [{ server, address }, browser] = await Promise.all([startServer(), launch()]);
  const rows = [];
  try {
    for (const { name, source } of naturalPrograms.filter(({ name }) => PROGRAMS.includes(name))) {
      const file = saved('long.r', lengthened(source));
      const [command, page] = [[], []];
      for (let run = 0; run < RUNS; run++) {
        command.push(
          secondsOf(() => execFileSync(process.execPath, [here('../../dist/bin/pendulum.js'), 'run', file])),
        );
        page.push(await secondsInPage(browser, address, file));
      }
      rows.push([
        name,
        whole(1000 * median(command)),
        whole(1000 * median(page)),
        (median(command) / median(page)).toFixed(2),
      ]);
    }
  } finally {
    server.kill();
    await browser.close();
  }
  printTable(
    "Long runs in the playground (target: half the command's speed)",
    ['Program', 'Command, ms', 'Page, ms', 'Speed'],
    rows,
  );
}
