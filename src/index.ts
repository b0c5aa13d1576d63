/** The library for Node: that of browser.ts, with files and Node's own `AssertionError`. */
import { AssertionError } from 'node:assert';
import { compile as compileText, type CompileOptions, type Program } from './browser.js';
import { startSolver } from './io/solver.js';
import { fileKey, fileLoader } from './io/sources.js';
import { proverWith, reversibilityAssertion } from './testing/assert-reversible.js';

export * from './browser.js';

/** Compiles R or Janus source, or throws a `CompileError`. Unless given a loader, it reads included files from disk. */
export function compile(source: string, options: CompileOptions = {}): Program {
  const { file, loader = fileLoader } = options;
  const key = file !== undefined && loader === fileLoader ? fileKey(file) : undefined;
  return compileText(source, { ...options, key, loader });
}

export const assertReversible = reversibilityAssertion(AssertionError, startSolver);

export const prove = proverWith(startSolver);
