/** Runs a Janus program in the oracle and compiled, and says how they differ. */
import { isDeepStrictEqual } from 'node:util';
import { compile } from '../../../src/run/compile.js';
import { observe } from '../../conformance/observe.js';
import { interpret } from '../oracle/interpret.js';
import type { RandomProgram } from './program.js';

const MAX_CYCLES = 2e7;

export interface Comparison {
  /** `finished`, `too-long`, or the code of a violation. */
  readonly ending: string;
  readonly difference?: string;
}

/** Throws a `CompileError` if the program does not compile. */
export function compare({ text, wrap }: RandomProgram): Comparison {
  const programs = [false, true].map((optimise) => compile(text, { file: 'random.ja', wrap, optimise }));
  const { output, violation, isEndless } = interpret(text, wrap);
  let ending = 'too-long';
  for (const [level, program] of isEndless ? [] : programs.entries()) {
    const [seen, translated] = (['interpreter', 'wasm'] as const).map((engine) =>
      observe(program, { engine, input: [], maxCycles: MAX_CYCLES }),
    );
    if (seen!.ending === 'cycle-limit') return { ending: 'too-long' };
    ending = seen!.ending;
    const differ = (difference: string) => ({
      ending,
      difference: `at ${level ? '-O' : '-O0'}, ${difference}`,
    });
    if (!isDeepStrictEqual(seen, translated)) return differ('the engines differ');
    if (
      violation ? !violation.codes.includes(ending) || seen!.line !== violation.line : ending !== 'finished'
    )
      return differ(
        `it ends with ${ending} on line ${seen!.line}, and not ${violation ? `${violation.codes} on line ${violation.line}` : 'finished'}`,
      );
    if (seen!.output !== output) return differ(`it prints\n${seen!.output}and not\n${output}`);
    if (seen!.litter.length + seen!.unrestored.length > 0)
      return differ(`it leaves ${[...seen!.litter, ...seen!.unrestored]}`);
  }
  return { ending };
}
