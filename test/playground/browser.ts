/** Starts the built playground and a real Chromium. `CHROMIUM` gives the browser's path if it is not on the PATH. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { DEFAULT_SETTINGS } from '../../src/playground/stored/document.js';
import { fragmentOf } from '../../src/playground/stored/link.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export const chromiumPath = [
  process.env.CHROMIUM ?? '',
  ...process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
].find((path) => existsSync(path));

export const launch = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
    ],
  });

export async function startServer() {
  const server = spawn(process.execPath, ['dist/bin/pendulum.js', 'playground', '--port', '0']);
  const [line] = await once(server.stdout, 'data');
  return { server, address: line.toString().trim() };
}

export const linkTo = async (address, document, cycle = 0) =>
  `${address}#${await fragmentOf({ document: { ...DEFAULT_SETTINGS, name: 'shared.r', ...document }, cycle })}`;

/** The page, in the words of its user. */
export function userOf(page) {
  const text = (selector) => page.locator(selector).textContent();
  const sees = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  return {
    page,
    text,
    sees,
    click: (name) => page.getByRole('button', { name, exact: true }).click(),
    cycle: async () => Number(/cycle ([\d,]+)/.exec(await text('#cycle'))[1].replaceAll(',', '')),
    source: () => page.locator('#editor .cm-content').innerText(),
    value: (name) => text(`#variables button:has(.name:text-is("${name}")) .value`),
    async choose(name) {
      await page.locator('#programs').selectOption(name);
      await sees('#status', 'At the start');
    },
    async write(program) {
      await page.locator('#editor .cm-content').click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(program);
    },
    /** Leaves the editor first. */
    async press(...keys) {
      await page.locator('#slider').focus();
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}
