/** Runs the built command as a user would: by a shell, in a folder of its own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';

const COMMAND = resolve('dist/bin/pendulum.js');

const root = mkdtempSync(join(tmpdir(), 'pendulum-test-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

symlinkSync(COMMAND, join(root, 'pendulum'));
const env = { PATH: [root, dirname(process.execPath), process.env.PATH].join(delimiter), TERM: 'xterm' };

/** Collects what a process prints, until it ends. */
export async function resultOf(child) {
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { stdout, stderr, status };
}

export function workspace(files = {}) {
  const folder = mkdtempSync(join(root, 'work '));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  const start = (line) => spawn('sh', ['-c', line], { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const shell = (line) => resultOf(start(line));
  return {
    path,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    start,
    shell,
    /** Runs a command with `--json`, and gives its object with the exit status as `exit`. */
    async json(line) {
      const { stdout, status } = await shell(`${line} --json`);
      return { ...JSON.parse(stdout), exit: status };
    },
  };
}
