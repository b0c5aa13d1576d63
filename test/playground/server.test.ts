import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import test from 'ava';
import { workspace } from '../cli/workspace.js';
import { startServer } from './browser.js';

const { server, address } = await startServer();
const { hostname, port } = new URL(address);

test.after.always(() => server.kill());

/** `fetch` would tidy the path first. */
async function statusOf(path, method = 'GET') {
  const [response] = await once(request({ hostname, port, path, method }).end(), 'response');
  response.resume();
  return response.statusCode;
}

test('the server is on loopback, and gives out only its own files', async (t) => {
  t.is(hostname, '127.0.0.1');
  for (const path of ['/', '/?x=1', '/worker.js']) t.is(await statusOf(path), 200, path);
  for (const path of [
    '/../package.json',
    '/../bin/run.js',
    '/%2e%2e/bin/run.js',
    '//page.js',
    '/constructor',
    '/%',
  ])
    t.is(await statusOf(path), 404, path);
  t.is(await statusOf('/', 'POST'), 405);
});

test('a port that is taken, and a folder that cannot be made, get a message', async (t) => {
  const { shell } = workspace({ file: '' });
  const taken = await shell(`pendulum playground --port ${port}`);
  t.regex(taken.stderr, /port \d+ is in use/);
  const unwritable = await shell('pendulum playground --out file/site');
  t.regex(unwritable.stderr, /cannot make this folder/);
  t.deepEqual([taken.status, unwritable.status], [2, 2]);
});

test('--out writes the files, and keeps the others in the folder', async (t) => {
  const { shell, path } = workspace({ 'site/notes.txt': 'mine' });
  t.like(await shell('pendulum playground --out site'), { status: 0 });
  t.deepEqual(readdirSync(path('site')), [
    'icon.svg',
    'index.html',
    'notes.txt',
    'page.css',
    'page.js',
    'worker.js',
  ]);
});
