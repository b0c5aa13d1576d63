/** The routines that compiled code calls, whatever its language. They are written in R, in library/runtime.r. */
import type { Runtime } from '../../model/tree.js';
import { runtimeLibrary } from './library/index.js';
import { resolveLibrary } from './resolve/library.js';

/** A routine is parsed when it is first asked for. */
export function createRuntime(): Runtime {
  const library = resolveLibrary(runtimeLibrary);
  return (name) => {
    const routine = library.routine(name);
    if (!routine) throw new Error(`the runtime library has no routine called ${name}`);
    return routine;
  };
}
