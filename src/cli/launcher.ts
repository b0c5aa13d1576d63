#!/usr/bin/env node
/** The installed command. It is built as CommonJS, which Node starts sooner than a module. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadScript } from './code-cache.js';
import type * as CommandLine from './command-line.js';

/** The value of a bundle's script, as build.config.js wraps it. */
type Bundle = (require: NodeJS.Require, moduleUrl: string) => typeof CommandLine;

/** The bundle that has each command. The others use libraries that are modules, which a script cannot load. */
function bundleFor([command = '', ...rest]: readonly string[]): string | undefined {
  if (/^(run|call|compile|check|test|profile|help|--help|-h|--version|-V)$/.test(command)) return 'run';
  return /^(verify|format|invert)$/.test(command) && !rest.includes('--prove') ? 'tools' : undefined;
}

const LATER_TIERS = '--invocation-count-for-maglev=5000 --invocation-count-for-turbofan=50000';

/** For the V8 of Node 20, 22 and 24. It complains of a flag that it does not know, so other versions get none. */
const FLAGS: Partial<Record<string, string>> = {
  '11.3': '--interrupt-budget=1000000',
  '12.4': LATER_TIERS,
  '13.6': LATER_TIERS,
};

/**
 * V8 optimises a function once it has run for a moment. The compiler and the translator run once and the hot loops
 * are WebAssembly, so that work costs a short run a tenth of its time and gains nothing.
 */
function optimiseLater(): void {
  const flags = FLAGS[process.versions.v8.split('.', 2).join('.')];
  if (!flags) return;
  // After a change of flags V8 refuses saved bytecode, so Node's own modules for the streams are loaded first.
  void [process.stdout, process.stderr];
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

const args = process.argv.slice(2);
const bundle = bundleFor(args);
const modulesUrl = pathToFileURL(join(__dirname, '../src/cli/main.js')).href;
if (bundle) {
  const filename = join(__dirname, `${bundle}.js`);
  const { commandLine } = (loadScript(filename).runInThisContext() as Bundle)(
    createRequire(filename),
    modulesUrl,
  );
  optimiseLater();
  void commandLine(args).then((status) => (process.exitCode = status));
} else {
  void import(modulesUrl);
}
