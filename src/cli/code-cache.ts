/**
 * Parsing JavaScript takes longer than compiling and running a small program. So the first run saves V8's
 * bytecode in the user's cache folder. V8 trusts what it is given, so a cache is used only if it is the user's
 * own, was made from this very script, and is whole. Whatever goes wrong, the script is simply parsed.
 */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

/** The script's checksum, then the bytecode's. */
const HEADER_BYTES = 8;
const WRITABLE_BY_OTHERS = 0o022;
const KEPT_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** One file for each installation and each way of starting Node, since V8 takes only its own bytecode. */
function cachePath(filename: string): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA, NODE_OPTIONS } = process.env;
  const key = crc32([filename, process.arch, NODE_OPTIONS, ...process.execArgv].join('\n'));
  const folder = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
  return join(folder, 'pendulum-r', `${process.version}-${key.toString(16)}.bytecode`);
}

function readCache(path: string, checksum: number): Buffer | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.size <= HEADER_BYTES) return undefined;
  if (process.getuid && (stats.uid !== process.getuid() || stats.mode & WRITABLE_BY_OTHERS)) return undefined;
  const bytes = fs.readFileSync(path);
  const bytecode = bytes.subarray(HEADER_BYTES);
  return bytes.readUInt32LE(0) === checksum && bytes.readUInt32LE(4) === crc32(bytecode)
    ? bytecode
    : undefined;
}

function removeOldCaches(folder: string): void {
  for (const path of fs.readdirSync(folder).map((name) => join(folder, name))) {
    if (Date.now() - fs.statSync(path).mtimeMs > KEPT_MILLISECONDS) fs.rmSync(path, { force: true });
  }
}

function compileAndSave(text: string, filename: string, path: string, checksum: number): Script {
  const draft = `${path}.${process.pid}`;
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // This fails before the slow part where nothing can be saved.
  fs.writeFileSync(draft, '', { mode: 0o600, flag: 'wx' });
  try {
    // V8 would compile, and save, only the functions that have been called.
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--no-lazy');
    const script = new Script(text, { filename });
    setFlagsFromString('--lazy');
    const bytecode = script.createCachedData();
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(checksum, 0);
    header.writeUInt32LE(crc32(bytecode), 4);
    fs.writeFileSync(draft, Buffer.concat([header, bytecode]));
    fs.renameSync(draft, path);
    removeOldCaches(dirname(path));
    return script;
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** The script must be ASCII. */
export function loadScript(filename: string): Script {
  const bytes = fs.readFileSync(filename);
  const text = bytes.toString('latin1');
  try {
    const [path, checksum] = [cachePath(filename), crc32(bytes)];
    const cachedData = readCache(path, checksum);
    return cachedData
      ? new Script(text, { filename, cachedData })
      : compileAndSave(text, filename, path, checksum);
  } catch {
    return new Script(text, { filename });
  }
}
