/** The words in use over a run. It runs the program twice more: to measure it, and to stop at the peak. */
import { Machine, type MachineOptions } from '../../simulator/machine.js';
import { diagnosticAtMachine, runForward, type Executable } from '../run/executable.js';
import type { Task } from '../run/task.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { Meter, type Usage } from './meter.js';

/** The most words in use after the sample before, up to and including this cycle. */
export interface Sample {
  readonly cycle: number;
  readonly words: number;
}

/** The peak, where it is first reached, and the run before and after it. */
export interface Space extends Pick<Diagnostic, 'file' | 'line' | 'stack'> {
  readonly peak: number;
  readonly cycle: number;
  readonly text: string;
  readonly parts: Usage;
  /** The words in use before the first cycle and after the last. */
  readonly first: number;
  readonly last: number;
  readonly samples: readonly Sample[];
}

const MOST_SAMPLES = 240;

type RunSettings = Pick<MachineOptions, 'engine' | 'input'>;

const total = ({ data, callStack, localArrays, stacks, garbage }: Usage) =>
  data + callStack + localArrays + stacks + garbage;

function load(meter: Meter, settings: RunSettings) {
  const machine = new Machine(meter.image, { ...settings, keepOutput: false });
  return {
    machine,
    runTo: (cycle: number) => runForward(meter.executable, machine, { maxCycles: cycle - machine.cycle }),
  };
}

/** `cycles` is how far the program ran with its own checks, whether it finished or stopped. */
export function* measureSpace(executable: Executable, cycles: number, settings: RunSettings): Task<Space> {
  const meter = new Meter(executable);
  const { machine, runTo } = load(meter, settings);
  const first = total(meter.usage(machine));
  const samples: Sample[] = [];
  const count = Math.min(MOST_SAMPLES, cycles);
  let last = first;
  for (let index = 1; index <= count; index++) {
    const cycle = Math.round((cycles * index) / count);
    // A probe counts the instruction that is about to run, so the run stops one cycle short.
    yield* runTo(cycle - 1);
    const words = Math.max(last, meter.takeMost(machine));
    samples.push({ cycle, words });
    // The stack pointer may have moved on to a word that holds nothing yet.
    last = Math.min(words, total(meter.usage(machine)));
  }

  const peak = samples.reduce((most, { words }) => Math.max(most, words), first);
  const alarmed = new Meter(executable, peak);
  const atPeak = load(alarmed, settings);
  if (peak > first) yield* atPeak.runTo(cycles);
  const parts = alarmed.usage(atPeak.machine);
  const cycle = peak > first ? atPeak.machine.cycle + 1 : 0;
  const { file, line, stack, excerpt } = diagnosticAtMachine(executable, atPeak.machine, 'peak', '');
  return { peak, cycle, file, line, text: excerpt?.text.trim() ?? '', stack, parts, first, last, samples };
}
