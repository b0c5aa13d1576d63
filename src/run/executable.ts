import type { Image } from '../../simulator/image.js';
import type { Machine, RunOptions } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import type { Build } from '../compiler/build.js';
import { diagnosticHere, explainStop } from './explain.js';
import { unplaced } from '../text/usage-error.js';
import type { LinkedImage } from '../pal/link.js';
import { diagnosticAt, headline, type Diagnostic } from '../text/diagnostic.js';
import type { Span } from '../text/source.js';
import { inSlices, type Task } from './task.js';

/** An image to run, with the build that explains it if it came from R. */
export interface Executable {
  readonly image: Image & Partial<Pick<LinkedImage, 'spans'>>;
  readonly build?: Build;
}

export const executableOf = (build: Build): Executable => ({ image: build.image, build });

/** Thrown when a call made through the library stops at a violation, a fault or its cycle limit. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(headline).join('\n'));
  }
}

/** Once `PC` has left the program, the instruction that took it there is the place to look. */
function lastPlace({ spans }: Executable['image'], machine: Machine): Span | undefined {
  if (machine.cycle === 0) return spans?.find((span) => span);
  machine.stepBack();
  const span = spans?.[machine.pc];
  machine.step();
  return span;
}

/** A message at the line that the machine has reached. */
export function diagnosticAtMachine(
  { image, build }: Executable,
  machine: Machine,
  code: string,
  message: string,
): Diagnostic {
  if (build) return diagnosticHere(build, machine, code, message);
  const span = image.spans?.[machine.pc] ?? lastPlace(image, machine);
  const { cycle } = machine;
  return span ? diagnosticAt(span, code, message, { cycle }) : { ...unplaced('', code, message), cycle };
}

/** The program most likely begins at its `START`, or else at its first instruction. */
function startAdvice({ code, labels }: Image): string {
  const start = code.findIndex((instruction) => instruction?.kind === 'start');
  const address = start >= 0 ? start : code.findIndex((instruction) => instruction);
  const label = [...labels].find(([, at]) => at === address)?.[0];
  return `say where the program begins with \`.start ${label ?? address}\``;
}

/** Why a forward run did not finish; undefined if it did. */
export function explain(executable: Executable, machine: Machine, stop: Stop): Diagnostic | undefined {
  if (stop.reason === 'cycle-limit') {
    const message = `still running after the limit of ${machine.cycle} cycles`;
    return diagnosticAtMachine(executable, machine, 'cycle-limit', message);
  }
  if (executable.build) return explainStop(executable.build, machine, stop);
  if (stop.reason !== 'fault') return undefined;
  const fault = diagnosticAtMachine(executable, machine, stop.code, stop.message);
  const startedOnData = stop.code === 'executed-data' && machine.cycle === 0;
  return startedOnData ? { ...fault, suggestion: startAdvice(executable.image) } : fault;
}

function progressOf(executable: Executable, machine: Machine, backward: boolean) {
  const here = (code: string, message: string) => diagnosticAtMachine(executable, machine, code, message);
  return () => ({ cycle: machine.cycle, backward, here });
}

export type RunLimits = Pick<RunOptions, 'maxCycles' | 'counts'>;

export function runForward(executable: Executable, machine: Machine, options: RunLimits = {}): Task<Stop> {
  const { maxCycles = Infinity, counts } = options;
  const runSlice = (limits: RunOptions) => machine.run({ ...limits, counts });
  return inSlices(machine, maxCycles, runSlice, progressOf(executable, machine, false));
}

export function runToStart(executable: Executable, machine: Machine): Task<Stop> {
  const runSlice = (limits: RunOptions) => machine.runBack(limits);
  return inSlices(machine, Infinity, runSlice, progressOf(executable, machine, true));
}
