/** Drives the page in real Chromium, from the files that `--out` writes, under a path of their own. */
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import ava from 'ava';
import { workspace } from '../cli/workspace.js';
import { chromiumPath, launch, linkTo, userOf } from './browser.js';
import { DOCUMENT, DRAFTS, LINKS } from './versions.js';

const test = chromiumPath ? ava.serial : ava.skip;
if (!chromiumPath)
  console.warn('The tests of the playground are skipped: install Chromium, or set CHROMIUM.');

const SUM = '(defword x 0)\n(defmain main\n  (for i = 1 to 10\n    (x += i))\n  (println x))\n';
const ENDLESS = '(defword x 0)\n(defmain main (for i = 1 to 2000000000 (for j = 1 to 2000000000 (x += j))))';

const site = workspace();
await site.shell('pendulum playground --out course/week-3');
const host = createServer(({ url }, response) => {
  const path = site.path(url.replace(/\/$/, '/index.html'));
  const type = { html: 'text/html', css: 'text/css', js: 'text/javascript', svg: 'image/svg+xml' }[
    path.split('.').at(-1)
  ];
  if (existsSync(path)) response.writeHead(200, { 'Content-Type': type }).end(readFileSync(path));
  else response.writeHead(404).end();
});
await once(host.listen(0, '127.0.0.1'), 'listening');
const address = `http://127.0.0.1:${host.address().port}/course/week-3/`;
const browser = chromiumPath && (await launch());

ava.after.always(async () => {
  await browser?.close();
  host.close();
});

function storageWith(stored) {
  const localStorage = Object.entries(stored).map(([name, value]) => ({ name, value }));
  return { cookies: [], origins: [{ origin: new URL(address).origin, localStorage }] };
}

/** Opening on a small draft saves each test the sample's long run. */
const RETURNING_USER = storageWith({
  'pendulum-r/draft/small': JSON.stringify({
    version: 1,
    savedAt: 1,
    name: 'small.r',
    text: '(defword x 1) (defmain small (println x))',
    input: '',
  }),
});

/** Every test also holds that nothing is thrown, and that nothing is loaded from elsewhere. */
async function visit(t, url = address, options = {}) {
  const context = await browser.newContext({
    storageState: RETURNING_USER,
    viewport: { width: 1400, height: 900 },
    ...options,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
  const mishaps = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  context.on('request', (request) => request.url().startsWith(address) || mishaps.push(request.url()));
  t.teardown(async () => {
    await context.close();
    if (mishaps.length > 0) throw new Error(mishaps.join('\n'));
  });
  await page.goto(url);
  const user = userOf(page);
  await user.sees('#cycle', 'cycle');
  return user;
}

const drawing = (page) => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());

test('it opens on a wave that moves by itself, and the slider moves it there and back', async (t) => {
  const { page, sees, cycle, value } = await visit(t, address, { storageState: undefined });
  await sees('#status', 'runs forward');
  await sees('#status', 'runs backward');
  const { x, y, width, height } = await page.locator('#slider').boundingBox();
  async function dragTo(share) {
    await page.mouse.move(x + width / 4, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width * share, y + height / 2, { steps: 5 });
    await page.mouse.up();
  }
  await dragTo(0);
  await sees('#status', 'At the start');
  await page.locator('#slider').fill('300000');
  await sees('#cycle', /cycle 300,\d\d\d /);
  const early = { drawing: await drawing(page), words: await value('density') };
  await dragTo(1);
  await sees('#output', '160 steps in reverse');
  await dragTo(0.4);
  await page.locator('#output', { hasText: 'in reverse' }).waitFor({ state: 'detached' });
  t.true((await cycle()) > 400_000);
  t.not(await drawing(page), early.drawing);
  await dragTo(0);
  await sees('#status', 'At the start');
  await page.locator('#slider').fill('300000');
  await sees('#cycle', /cycle 300,\d\d\d /);
  t.is(await value('density'), early.words);
});

test("the terminal's keys step both ways, and a breakpoint in the gutter stops both ways", async (t) => {
  const { page, write, press, sees, value, text } = await visit(t);
  await write(SUM);
  await page.locator('#editor .cm-lineNumbers .cm-gutterElement', { hasText: /^4$/ }).click();
  await press('c');
  await sees('#status', 'Breakpoint');
  await press('c');
  await sees('#variables button', /^i2$/);
  await press('c');
  await sees('#variables button', /^i3$/);
  t.is(await value('x'), '3');
  await press('s');
  await sees('#variables button', /^x6$/);
  await press('Shift+S');
  await sees('#variables button', /^x3$/);
  await press('Shift+C');
  await sees('#variables button', /^i2$/);
  t.regex(await text('#editor .here'), /\(x \+= i\)/);

  await page.locator('#editor .cm-line').nth(4).click();
  t.regex((await page.locator('#assembly .related').allTextContents()).join(), /SHOW/);
  await page.locator('#assembly .here').click();
  await sees('#editor .related', '(x += i)');
});

test('a violation stops on its line, and one click goes back to its cause', async (t) => {
  const { choose, click, sees, text } = await visit(t);
  await choose('planted-bug.r');
  await click('Continue forward');
  await sees('#editor .failed', '(price -> 250)');
  await click('Go back to its cause');
  await sees('#status', 'from 220 to 223');
  t.regex(await text('#editor .here'), /\(price \+= 3\)/);
  t.regex(await text('#stack'), /hold-sale day=45/);
});

test('errors show as they are typed, in R, Janus and PAL, and the inverse is a click away', async (t) => {
  const { page, write, sees, click, text } = await visit(t);
  await write('; 😀\n(defword count 0)\n(defmain main (cuont += 1))');
  await sees('.cm-lintRange-error', /^cuont$/);
  await sees('#status', 'did you mean count?');
  await write('procedure grow(int x)\n    x += 2\n\nprocedure main()\n    int x\n    call grow(x)\n');
  await sees('#language', 'Janus');
  await sees('#editor .token-keyword', 'procedure');
  await click('Inverse');
  await sees('#inverse', 'x -= 2');
  await click('Go to the end');
  await sees('#output', 'x = 2');
  await write(';; pendulum pal file\nADDI $3 4\nSHOW $0\nSHOW $3\nFINSH');
  await sees('.cm-lintRange-error', 'FINSH');
  await page.keyboard.press('Backspace');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('ISH');
  await click('Continue forward');
  await sees('#output', /^4$/);
  await sees('#status', 'Finished');
  t.is(await text('#language'), 'Pendulum assembly');
});

test('Stop ends an endless run, also after a million lines of output', async (t) => {
  const { write, click, sees, text, cycle } = await visit(t);
  await write(
    '(defword x 0)\n(defmain main (for i = 1 to 1000000 (println i)) (call spin))\n' +
      ENDLESS.replace('(defword x 0)\n(defmain main', '(defsub spin ()'),
  );
  await click('Continue forward');
  await sees('#output-note', '1,000,000 lines');
  await click('Stop');
  await sees('#status', 'Interrupted');
  t.regex(await text('#output'), /\n1000000$/);
  t.true((await cycle()) > 3e6);
});

test('a draft survives a reload, a sample and a link', async (t) => {
  const { page, write, choose, sees, source } = await visit(t);
  await write('(defmain mine (println 7))');
  await page.locator('#input').fill('1 2');
  await page.reload();
  await sees('#editor', 'mine');
  t.is(await page.locator('#input').inputValue(), '1 2');
  await choose('hello.r');
  await write('(defmain second (println 8))');
  await page.goto(await linkTo(address, { text: SUM }));
  await sees('#editor', '(x += i)');
  await page.goto(address);
  await sees('#editor', 'second');
  await page.locator('#programs').selectOption({ index: 1 });
  t.is(await source(), '(defmain mine (println 7))');
});

test('a shared link opens the same program at the same cycle', async (t) => {
  const { page, write, click, press, sees, cycle } = await visit(t);
  await write(SUM);
  await press('s', 's', 's', 's', 's', 's', 's', 's');
  await sees('#variables button', /^x[1-9]/);
  await click('Stop');
  await click('Share');
  await sees('#notice', 'link');
  const other = await visit(t, await page.locator('#link').inputValue());
  t.is(await other.cycle(), await cycle());
  t.regex(await other.source(), /\(x \+= i\)/);
});

test('links and drafts of every version open', async (t) => {
  for (const fragment of Object.values(LINKS)) {
    const { click, sees, cycle } = await visit(t, `${address}#${fragment}`);
    t.is(await cycle(), 12);
    await click('Continue forward');
    await sees('#output', '😀 \n67');
  }
  for (const stored of Object.values(DRAFTS)) {
    const { source } = await visit(t, address, { storageState: storageWith(stored) });
    t.is((await source()).trim(), DOCUMENT.text.trim());
  }
});

test("a damaged link gets a message, and a link's program a budget", async (t) => {
  const { page, sees, click, cycle } = await visit(t, `${address}#${LINKS.v1.slice(0, -9)}`);
  await sees('#notice', 'This link is damaged');
  await page.goto(await linkTo(address, { text: ENDLESS }, 1e15));
  await sees('#status', 'budget of 100,000,000 cycles');
  t.true((await cycle()) < 2e8);
  await click('Run ten times as far');
  await sees('#status', 'budget of 1,000,000,000 cycles');
});

test("a link's name, program, output and messages are only text", async (t) => {
  const markup = '<img src=x onerror=alert(1)>';
  const text = `(defword x 0) (defmain main (println "${markup}") (assert x "${markup}"))`;
  const array = { names: [markup], style: 'plot', width: 0 };
  const { page, click, sees } = await visit(t, await linkTo(address, { name: markup, text, array }));
  await click('Continue forward');
  for (const selector of ['#output', '#status', '#programs']) await sees(selector, markup);
  t.is(await page.locator('img[src=x]').count(), 0);
});

test('files open and download, whatever their encoding', async (t) => {
  const { page, sees, click } = await visit(t);
  const text = '(defmain größe (println "é"))\r\n';
  await page
    .locator('#file')
    .setInputFiles({ name: 'a.r', mimeType: 'text/plain', buffer: Buffer.from(`\uFEFF${text}`, 'utf16le') });
  await sees('#editor', 'größe');
  const [download] = await Promise.all([page.waitForEvent('download'), click('Download')]);
  t.is(download.suggestedFilename(), 'a.r');
  t.is(readFileSync(await download.path(), 'utf8'), text.replace('\r', ''));
});

test('it fits a phone, follows a dark theme, names every control, and traps no keyboard', async (t) => {
  const { page } = await visit(t, address, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  t.is(await page.evaluate('document.documentElement.scrollWidth'), 360);
  t.is(await page.evaluate('getComputedStyle(document.body).backgroundColor'), 'rgb(15, 19, 25)');
  const unnamed = /^\s*- (button|combobox|slider|textbox|checkbox|spinbutton|region)(?! ")/m;
  t.notRegex(await page.locator('body').ariaSnapshot(), unnamed);
  const reached = new Set();
  for (let presses = 0; presses < 50; presses++) {
    await page.keyboard.press('Tab');
    reached.add(await page.evaluate('document.activeElement.closest("[id]")?.id'));
  }
  for (const id of ['programs', 'forward', 'slider', 'editor', 'assembly', 'variables', 'output', 'input'])
    t.true(reached.has(id), id);
});
