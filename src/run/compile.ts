import { analyse, type Loader } from '../languages/r/analyse.js';
import { build } from '../compiler/build.js';
import { Program } from './program.js';

export interface CompileOptions {
  /** The name that messages use, and that included paths are relative to. */
  readonly file?: string;
  /** True unless given. */
  readonly optimise?: boolean;
  /** False allows a source with no `defmain`, whose subroutines can still be called and tested. */
  readonly requireMain?: boolean;
  readonly loader?: Loader;
  /** @internal The loader's key for this file, so that an include which leads back to it is seen. */
  readonly key?: string;
}

/**
 * Source text to a program, in two halves. `analyse` parses and resolves it, and finds every error.
 * `build` lowers, optimises and emits what one entry routine reaches, so it runs once for each entry.
 */
export function compile(source: string, options: CompileOptions = {}): Program {
  const { file, key, loader, optimise = true, requireMain = true } = options;
  const checked = analyse(source, { file, key, loader, requireMain });
  const program = new Program(checked, (entry) => build(checked, { entry, optimise }));
  if (requireMain) program.buildMain();
  return program;
}
