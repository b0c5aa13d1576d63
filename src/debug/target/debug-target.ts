import type { Image } from '../../../simulator/image.js';
import { Machine, type MachineOptions } from '../../../simulator/machine.js';
import type { Checks } from '../../../simulator/probe.js';
import type { Build } from '../../compiler/build.js';
import type { Routine } from '../../model/tree.js';
import type { AssembledImage } from '../../pal/assemble.js';
import { type Argument, findNamed, suggestAmong } from '../../run/arguments.js';
import { type Call, passArguments, prepareCall, writeWords } from '../../run/call.js';
import { Program } from '../../run/program.js';
import { type Statics, staticWords } from '../../run/statics.js';
import { CompiledMap } from '../compiled/compiled-map.js';
import { DebugError } from '../data/errors.js';
import { PalMap } from '../pal/pal-map.js';
import type { ProgramMap } from '../program/program-map.js';

/** What to run in place of the main routine. */
export type Entry =
  | {
      readonly sub: string;
      readonly args: readonly Argument[];
      readonly reverse?: boolean;
      readonly statics?: Statics;
    }
  | { readonly test: string };

/** The code that a session runs, whichever language and entry it came from. */
export interface DebugTarget {
  readonly image: Image;
  readonly build?: Build;
  readonly routine?: Routine;
  readonly call?: Call;
  /** A fresh machine at cycle 0, with these checks in place of the program's own. */
  load(options: MachineOptions, checks?: Checks): Machine;
  mapOf(machine: Machine): ProgramMap;
}

const machineFor = (image: Image, options: MachineOptions, checks: Checks | undefined) =>
  checks ? new Machine({ ...image, checks }, { ...options, checks: true }) : new Machine(image, options);

function compiled(program: Program, entry: Entry | undefined): DebugTarget {
  const { tests, main } = program.checked;
  const sub = entry && 'sub' in entry ? entry : undefined;
  const call = sub && prepareCall(program, sub.sub, sub.args, sub.reverse ?? false);
  const statics = staticWords(program.checked, sub?.statics);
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
    load(options, checks) {
      const machine = machineFor(build.image, options, checks);
      if (call) passArguments(machine, call);
      writeWords(machine, statics);
      return machine;
    },
    mapOf: (machine) => new CompiledMap(machine, build, routine),
  };
}

export function debugTargetOf(program: Program | AssembledImage, entry: Entry | undefined): DebugTarget {
  if (program instanceof Program) return compiled(program, entry);
  if (entry) throw new DebugError('a PAL program has no subroutines or tests to run alone');
  return {
    image: program,
    load: (options, checks) => machineFor(program, options, checks),
    mapOf: (machine) => new PalMap(machine, program),
  };
}
