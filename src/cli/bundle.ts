/**
 * Parsing JavaScript takes longer than compiling and running a small program. So the build puts the
 * commands in one script, and saves V8's bytecode for it. Another Node has no cache and parses the script.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as CommandLine from './command-line.js';

/** The script's value, as build.config.js wraps it. */
type Bundle = (require: NodeJS.Require, moduleUrl: string) => typeof CommandLine;

/** The same commands as ordinary modules, which the bundle stands in for. */
export const unbundledUrl = (folder: string): string =>
  pathToFileURL(join(folder, '../src/cli/main.js')).href;

export function loadBundle(folder: string) {
  const filename = join(folder, 'commands.js');
  const cache = join(folder, `commands-${process.version}-${process.platform}-${process.arch}.cache`);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  const { commandLine } = (script.runInThisContext() as Bundle)(
    createRequire(filename),
    unbundledUrl(folder),
  );
  return { commandLine, saveCache: () => writeFileSync(cache, script.createCachedData()) };
}
