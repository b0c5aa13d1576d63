import { Machine } from '../../simulator/machine.js';
import { explainStop } from '../../src/run/explain.js';
import { compile } from '../../src/run/compile.js';

export const levels = [
  { optimise: false, level: '-O0' },
  { optimise: true, level: '-O' },
];

/** Runs a program to its end or its first violation. `files` are what it may include or link. */
export function run(source, { optimise = true, file = 'test.r', files = {} } = {}) {
  const loader = (name) => ({ name, key: name, bytes: new TextEncoder().encode(files[name]) });
  const program = compile(source, { file, optimise, loader });
  const machine = new Machine(program);
  const stop = machine.run({ maxCycles: 2e9 });
  return { program, machine, stop, problem: explainStop(program.build, machine, stop) };
}
