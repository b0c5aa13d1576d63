import { NewFunction, analyseFunctions } from '../analyse/functions.js';
import type { Callee } from '../analyse/summary.js';
import type { Linker } from '../emit/statements.js';
import { emitFunction } from '../emit/function.js';
import { ModuleBuilder } from '../emit/module.js';
import type { Root } from '../graph/explore.js';
import type { TranslationJob } from '../graph/graph.js';
import type { HostFunction } from '../layout.js';
import type { Host } from './host.js';
import type { Translations, Run, TranslatedFunction } from './translations.js';

/**
 * Adds the function for a root, and those that it calls, as one module. `zeroRegisters` are those
 * that may be taken to be 0 at the root. Gives the number of instructions translated.
 */
export function translate(
  job: TranslationJob,
  translations: Translations,
  host: Host,
  root: Root,
  zeroRegisters: number,
): number {
  const functions = analyseFunctions(job, translations, root, zeroRegisters);
  const builder = new ModuleBuilder<Callee | HostFunction>();
  const definitions = new Map(functions.map((fresh) => [fresh, builder.define()]));
  const linker: Linker = {
    functionOf: (target) =>
      target instanceof NewFunction ? definitions.get(target)! : builder.imported(target),
    exitHelper: (parameters) => builder.exitHelper(parameters),
    addExit: (exit) => translations.exits.push({ exit, owner: undefined }) - 1,
    addCounter: (addresses) => translations.counters.push(addresses) - 1,
  };
  const emitted = functions.map((fresh) => {
    const firstExit = translations.exits.length;
    const entries = emitFunction(definitions.get(fresh)!.out, fresh.items, fresh.flow!, linker);
    return { entries, exits: translations.exits.slice(firstExit) };
  });

  const imports = builder.imports.map((target) =>
    typeof target === 'string' ? host.functions[target] : (target as TranslatedFunction).run,
  );
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(builder.finish(host.isShared)), {
    host: { ...Object.fromEntries(imports.entries()), memory: host.memory },
  });

  const made = new Map<Callee, TranslatedFunction>();
  functions.forEach((fresh, index) => {
    const {
      root: { at: start, isRoutine },
      region: { size, isCutOff, guesses },
      summary,
      isPure,
      isRecursive,
      lacksCallee,
    } = fresh;
    const owner: TranslatedFunction = {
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
      isImprovable: lacksCallee,
      effortAfterExits: 0,
    };
    for (const exit of emitted[index]!.exits) exit.owner = owner;
    translations.add(owner, emitted[index]!.entries);
    translations.overrun = Math.max(translations.overrun, fresh.flow!.overrun);
    made.set(fresh, owner);
  });
  for (const fresh of functions) {
    for (const callee of fresh.flow!.callees)
      (made.get(callee) ?? (callee as TranslatedFunction)).callers.add(made.get(fresh)!);
  }
  return functions.reduce((steps, { region }) => steps + region.size, 0);
}
