/** The back end: from a checked program and an entry point to an image with its checks and debug information. */
import type { Image } from '../../simulator/image.js';
import type { Probe } from '../../simulator/probe.js';
import { wideFields } from '../pal/fields.js';
import { link } from '../pal/link.js';
import type { Listing } from '../pal/listing.js';
import { CompileError } from '../text/diagnostic.js';
import { allocate } from './allocate/allocate.js';
import type { LoanSite } from '../model/failures.js';
import type { MemoryMap } from '../model/memory-map.js';
import { createMonitor } from './checks/monitor.js';
import { dropRepeatedChecks } from './checks/repeats.js';
import { Recorder } from './debug-info/recorder.js';
import type { CallSite, CheckSite } from './debug-info/sites.js';
import type { DebugInfo } from '../model/debug-info.js';
import { emit } from './emit/emit.js';
import { generate } from './generate/generate.js';
import { printProcedures } from './ir/print.js';
import { Lowering } from './lower/lower.js';
import { Optimiser } from './optimise/optimise.js';
import { makePortable } from './portable/portable.js';
import { tooDeep } from './too-large.js';
import type { CheckedProgram, Routine, Runtime, StaticData } from '../model/tree.js';

export interface BuildOptions {
  readonly entry: { readonly routine: Routine; readonly reversed?: boolean };
  readonly optimise: boolean;
  readonly portable?: boolean;
  readonly runtime: Runtime;
}

export interface Build {
  readonly program: CheckedProgram;
  readonly entry: Routine;
  readonly optimised: boolean;
  /** The program's static data, by address. */
  readonly statics: readonly StaticData[];
  readonly memory: MemoryMap;
  readonly image: Image;
  readonly listing: Listing;
  readonly debug: DebugInfo;
  /** The words from which a subroutine entry takes its arguments, and to which it returns them. */
  readonly argumentAddresses: readonly number[];
  /** What `callStack` and `explainStop` work from. */
  readonly sites: {
    readonly calls: ReadonlyMap<number, CallSite>;
    readonly checks: readonly CheckSite[];
    readonly loans: readonly LoanSite[];
    /** The checks for going back from a debugger's edit, into a past that has never been run. */
    pastChecks(): { probes: Probe[]; sites: CheckSite[] };
  };
  /** Where free memory starts. It is the same at both levels, and so takes a build at the other. */
  codeEnd(): number;
  irText(): string;
}

/** Throws a `CompileError` if the program is too large or too deep. */
export function build(program: CheckedProgram, options: BuildOptions): Build {
  try {
    return runPasses(program, options);
  } catch (error) {
    const ranOutOfStack = error instanceof RangeError && error.message.includes('call stack');
    throw ranOutOfStack ? tooDeep(options.entry.routine.span) : error;
  }
}

/** A pointer may reach the memory beyond the code, so the code is taken to end where the longer level's does. */
function longestCodeEnd(program: CheckedProgram, options: BuildOptions, ownEnd: number): number {
  try {
    return Math.max(ownEnd, build(program, { ...options, optimise: !options.optimise }).image.size);
  } catch (error) {
    if (error instanceof CompileError) return ownEnd;
    throw error;
  }
}

function runPasses(program: CheckedProgram, options: BuildOptions): Build {
  const {
    entry: { routine, reversed = false },
    optimise,
    portable = false,
  } = options;
  const argumentAddresses = routine.parameters.map((_, index) => program.dataEnd + index);
  const lowering = new Lowering(program, optimise, options.runtime);
  const recorder = new Recorder();

  const isCalled = routine.kind === 'sub' || routine.kind === 'extern';
  const entry = isCalled ? lowering.harness(routine, reversed, argumentAddresses) : lowering.entry(routine);
  const { memory } = lowering;
  const optimiser = new Optimiser(memory.statics);
  if (optimise) dropRepeatedChecks(optimiser.optimise(entry));
  const runtime = (name: string) => optimiser.optimise(lowering.runtime(name));
  const allocated = allocate(entry, generate(entry, runtime, { optimise, portable }), optimise);
  const procedures = allocated.map(({ layout }) => layout.procedure);
  const { listing, origins } = emit(
    program,
    portable ? makePortable(allocated) : allocated,
    argumentAddresses.length,
    recorder,
  );
  const image = link(listing);
  // Our own code fits by now, so only an assembly routine can have a wide field.
  const wide = portable ? wideFields(image, (address) => origins[address]?.span) : [];
  if (wide.length > 0) throw new CompileError(wide);

  const { probes, sites: checks } = recorder.checks();
  let end: number | undefined;
  const codeEnd = () => (end ??= longestCodeEnd(program, options, image.size));
  return {
    program,
    entry: routine,
    optimised: optimise,
    statics: memory.statics,
    memory,
    image: { ...image, checks: { probes, createMonitor: (state) => createMonitor(memory, codeEnd, state) } },
    listing,
    debug: recorder.debugInfo(origins),
    argumentAddresses,
    sites: { calls: recorder.calls, checks, loans: lowering.loans, pastChecks: () => recorder.pastChecks() },
    codeEnd,
    irText: () => printProcedures(procedures),
  };
}
