/** The library, with nothing of Node. It reads no files: includes come through a `loader`. */
import { compile as compileText, type CompileOptions } from './run/compile.js';
import type { Program } from './run/program.js';
import { CompileError } from './text/diagnostic.js';

export type { Image } from '../simulator/image.js';
export { Machine, type MachineOptions } from '../simulator/machine.js';
export type { Stop } from '../simulator/stop.js';
export { DebugError } from './debug/data/errors.js';
export type { Halt } from './debug/data/halt.js';
export type { Motion, MotionRequest as DebugRequest } from './debug/data/requests.js';
export { DebugSession, type DebugOptions, type SourcePosition } from './debug/session.js';
export type { Entry } from './debug/target/debug-target.js';
export { drive } from './run/task.js';
export type { Loader } from './model/analysis.js';
export { assemble } from './pal/assemble.js';
export type { CallOptions } from './run/call.js';
export { RunError } from './run/executable.js';
export { assertReversible, prove, type ProofResult, type Verified } from './testing/assert-reversible.js';
export type { ProveOptions } from './testing/proof/prove.js';
export type { VerifyOptions } from './testing/verdict.js';
export type { Diagnostic } from './text/diagnostic.js';
export { CompileError, type CompileOptions, type Program };

/** Compiles R or Janus source, or throws a `CompileError`. */
export function compile(source: string, options: CompileOptions = {}): Program {
  if (typeof source !== 'string') throw new TypeError('compile takes the source as a string');
  try {
    return compileText(source, options);
  } catch (error) {
    if (error instanceof CompileError && error.diagnostics[0]?.code === 'no-main') {
      error.message += '; to use only subroutines, pass `requireMain: false`';
    }
    throw error;
  }
}
