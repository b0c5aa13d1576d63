import type { Image } from '../../simulator/image.js';
import { Machine, type MachineOptions } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import { Program } from '../run/program.js';
import type { Routine } from '../model/tree.js';
import type { AssembledImage } from '../pal/assemble.js';
import { type Argument, findNamed, suggestAmong } from '../run/arguments.js';
import { type Call, passArguments, prepareCall } from '../run/call.js';
import type { Guide } from './guide.js';
import { DebugError } from './halt.js';
import { PalGuide } from './pal-guide.js';
import { RGuide } from './r-guide.js';

/** What to run in place of the main routine. */
export type Entry =
  | { readonly sub: string; readonly args: readonly Argument[]; readonly reverse?: boolean }
  | { readonly test: string };

/** The code that a session runs, whichever language and entry it came from. */
export interface Subject {
  readonly image: Image;
  readonly build?: Build;
  readonly routine?: Routine;
  readonly call?: Call;
  /** A fresh machine at cycle 0. */
  load(options: MachineOptions): Machine;
  guide(machine: Machine): Guide;
}

function compiledSubject(program: Program, entry: Entry | undefined): Subject {
  const { tests, main } = program.checked;
  const call =
    entry && 'sub' in entry ? prepareCall(program, entry.sub, entry.args, entry.reverse ?? false) : undefined;
  const test = entry && 'test' in entry ? findNamed(tests, entry.test) : undefined;
  if (entry && 'test' in entry && !test) {
    throw new DebugError(`there is no test \`${entry.test}\``, suggestAmong(tests, entry.test));
  }
  const build = call?.build ?? (test ? program.buildEntry(test) : program.build);
  const routine = call?.routine ?? test ?? main;
  return {
    image: build.image,
    build,
    routine,
    call,
    load(options) {
      const machine = new Machine(build.image, options);
      if (call) passArguments(machine, call);
      return machine;
    },
    guide: (machine) => new RGuide(machine, build, routine),
  };
}

export function subjectOf(program: Program | AssembledImage, entry: Entry | undefined): Subject {
  if (program instanceof Program) return compiledSubject(program, entry);
  if (entry) throw new DebugError('a PAL program has no subroutines or tests to run alone');
  return {
    image: program,
    load: (options) => new Machine(program, options),
    guide: (machine) => new PalGuide(machine, program),
  };
}
