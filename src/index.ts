import { compile as compileWithLoader, type CompileOptions } from './compiler/compile.js';
import type { Program } from './compiler/program.js';
import { fileKey, fileLoader } from './io/sources.js';

export { Machine, type MachineOptions } from '../simulator/machine.js';
export type { Image } from '../simulator/image.js';
export type { Stop } from '../simulator/stop.js';
export type { Loader } from './compiler/analyse.js';
export { assemble } from './pal/assemble.js';
export type { CallOptions } from './run/call.js';
export { RunError } from './run/executable.js';
export { assertReversible, type Verified } from './testing/assert-reversible.js';
export type { VerifyOptions } from './testing/verify.js';
export { CompileError, type Diagnostic } from './text/diagnostic.js';
export type { CompileOptions, Program };

/** Compiles R source, or throws a `CompileError`. Unless given a loader, it reads included files from disk. */
export function compile(source: string, options: CompileOptions = {}): Program {
  if (typeof source !== 'string') throw new TypeError('compile takes the source as a string');
  if (options.loader) return compileWithLoader(source, options);
  const key = options.file === undefined ? undefined : fileKey(options.file);
  return compileWithLoader(source, { ...options, key, loader: fileLoader });
}
