import { AssertionError } from 'node:assert';
import { reversibilityAssertion } from './testing/assert-reversible.js';
import { compile as compileWithLoader, type CompileOptions } from './run/compile.js';
import type { Program } from './run/program.js';
import { fileKey, fileLoader } from './io/sources.js';
import { CompileError } from './text/diagnostic.js';

export { Machine, type MachineOptions } from '../simulator/machine.js';
export type { Image } from '../simulator/image.js';
export type { Stop } from '../simulator/stop.js';
export type { Loader } from './model/analysis.js';
export { DebugError, type Halt } from './debug/halt.js';
export type { Motion } from './debug/navigator.js';
export { DebugSession, type DebugOptions, type SourcePosition } from './debug/session.js';
export type { Entry } from './debug/subject.js';
export { assemble } from './pal/assemble.js';
export type { CallOptions } from './run/call.js';
export { RunError } from './run/executable.js';
export type { Verified } from './testing/assert-reversible.js';
export type { VerifyOptions } from './testing/verdict.js';
export type { Diagnostic } from './text/diagnostic.js';
export { CompileError, type CompileOptions, type Program };

/** Compiles R source, or throws a `CompileError`. Unless given a loader, it reads included files from disk. */
export function compile(source: string, options: CompileOptions = {}): Program {
  if (typeof source !== 'string') throw new TypeError('compile takes the source as a string');
  const { file, loader = fileLoader } = options;
  const key = file !== undefined && loader === fileLoader ? fileKey(file) : undefined;
  try {
    return compileWithLoader(source, { ...options, key, loader });
  } catch (error) {
    if (error instanceof CompileError && error.diagnostics[0]?.code === 'no-main') {
      error.message += '; to use only subroutines, pass `requireMain: false`';
    }
    throw error;
  }
}

export const assertReversible = reversibilityAssertion(AssertionError);
