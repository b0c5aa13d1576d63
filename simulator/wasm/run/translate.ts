import { Draft, draftFunctions } from '../analyse/functions.js';
import type { Callee } from '../analyse/summary.js';
import type { Linker } from '../emit/emit-statements.js';
import { emitFunction } from '../emit/emit.js';
import { ModuleBuilder } from '../emit/module.js';
import type { Root } from '../graph/explore.js';
import type { Job } from '../graph/graph.js';
import type { HostFunction } from '../layout.js';
import type { Host } from './host.js';
import type { Library, Run, Translated } from './library.js';

/**
 * Adds to a library the function for a root, and those that it calls, as one module. `zeroRegisters` are those
 * that may be taken to be 0 at the root. Gives the number of instructions translated.
 */
export function translate(job: Job, library: Library, host: Host, root: Root, zeroRegisters: number): number {
  const drafts = draftFunctions(job, library, root, zeroRegisters);
  const builder = new ModuleBuilder<Callee | HostFunction>();
  const definitions = new Map(drafts.map((draft) => [draft, builder.define()]));
  const linker: Linker = {
    functionOf: (target) => (target instanceof Draft ? definitions.get(target)! : builder.imported(target)),
    exitHelper: (parameters) => builder.exitHelper(parameters),
    addExit: (exit) => library.exits.push({ exit, owner: undefined }) - 1,
    addCounter: (addresses) => library.counters.push(addresses) - 1,
  };
  const emitted = drafts.map((draft) => {
    const firstExit = library.exits.length;
    const entries = emitFunction(definitions.get(draft)!.out, draft.items, draft.flow!, linker);
    return { entries, exits: library.exits.slice(firstExit) };
  });

  const imports = builder.imports.map((target) =>
    typeof target === 'string' ? host.functions[target] : (target as Translated).run,
  );
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(builder.finish(host.isShared)), {
    host: { ...Object.fromEntries(imports.entries()), memory: host.memory },
  });

  const made = new Map<Callee, Translated>();
  drafts.forEach((draft, index) => {
    const {
      root: { at: start, isRoutine },
      region: { size, isCutOff, guesses },
      summary,
      isPure,
      isRecursive,
      lacksCallee,
    } = draft;
    const owner: Translated = {
      run: exports[index] as Run,
      start,
      isRoutine,
      size,
      isCutOff,
      guesses,
      summary,
      isPure,
      isRecursive,
      callers: new Set(),
      isFlawed: lacksCallee,
      waste: 0,
    };
    for (const exit of emitted[index]!.exits) exit.owner = owner;
    library.add(owner, emitted[index]!.entries);
    library.overrun = Math.max(library.overrun, draft.flow!.overrun);
    made.set(draft, owner);
  });
  for (const draft of drafts) {
    for (const callee of draft.flow!.callees)
      (made.get(callee) ?? (callee as Translated)).callers.add(made.get(draft)!);
  }
  return drafts.reduce((steps, { region }) => steps + region.size, 0);
}
