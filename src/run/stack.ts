/**
 * Reads the program's state at any cycle. Between two points the machine steps back to the last one, notes
 * what it finds, and steps forward again, so the values are those from before the statement in progress.
 */
import { instructionAt } from '../../simulator/image.js';
import { STACK_POINTER } from '../../simulator/instructions.js';
import type { Machine } from '../../simulator/machine.js';
import type { Direction, Probe } from '../../simulator/probe.js';
import type { Build } from '../compiler/build.js';
import { number } from '../compiler/debug-info/formulas.js';
import { EXTERN_FRAME_BASE } from '../compiler/debug-info/recorder.js';
import { siteOf, type Site } from '../compiler/debug-info/sites.js';
import { Unwinder } from '../compiler/debug-info/unwinder.js';
import type { CallStack, Frame, FrameVariable, Origin, Point } from '../model/debug-info.js';

const DEFAULT_MAX_FRAMES = 1000;

/** Only assembly and a few routines of the compiler's run longer than this without a point. */
const MOST_SINGLE_STEPS = 1 << 15;

export interface ReadingOptions {
  /** The check or the point that the machine is at, where several share its cycle. */
  readonly site?: Site;
  readonly point?: Point;
  /** The cycle before which the past is not to be trusted. */
  readonly firstCycle?: number;
  /** How far to look for a point. */
  readonly maxCycles?: number;
}

export interface StateReading {
  /** Absent if no point was found, as before the first statement. */
  readonly unwinder?: Unwinder;
  /** The cycle that it is of. Absent within assembly, and if it is too far back for memory to be known. */
  readonly cycle?: number;
  /** The point that it is of. Absent at a check, and within assembly. */
  readonly point?: Point;
  readonly depth: number;
  frame(index: number): Frame | undefined;
  /** The program's value for a word, or undefined if it cannot be told. */
  word(address: number): number | undefined;
  /** Whether a word's value is somewhere else than in memory. */
  isLent(address: number): boolean;
}

/** What was seen at a point. */
interface StateAtPoint {
  readonly cycle?: number;
  readonly point?: Point;
  readonly unwinder?: Unwinder;
  /** The words that have been exchanged since, as they were. Absent if there were too many cycles to follow. */
  readonly words?: ReadonlyMap<number, number>;
}

const isReadable = (point: Point): boolean => siteOf(point) !== undefined;

function pointHere({ debug }: Build, { pc, dir, br }: Machine): Point | undefined {
  return br === 0 ? debug.pointsAt(pc, dir).findLast(isReadable) : undefined;
}

function unwinderAt(build: Build, site: Site, machine: Machine, words: ReadonlyMap<number, number>) {
  const { pc, dir, registers } = machine;
  const readMemory = (address: number) => words.get(address) ?? machine.readMemory(address);
  return new Unwinder(build, site, { pc, dir, registers: registers.slice(), readMemory });
}

const siteProbes = new WeakMap<Build, Probe[]>();

/** Runs back at full speed, so all that it learns of memory is the frame that it finds. */
function runBackToPoint(build: Build, machine: Machine, maxCycles: number): StateAtPoint {
  if (!siteProbes.has(build)) {
    const points = build.debug.points.filter(isReadable);
    siteProbes.set(
      build,
      points.map(({ address, dir }) => ({ address, dir, test: number(1) })),
    );
  }
  machine.runBack({ maxCycles, breakpoints: siteProbes.get(build) });
  const point = pointHere(build, machine);
  if (!point) return {};
  const site = siteOf(point)!;
  const base = machine.registers[STACK_POINTER]! - site.placement.biases[STACK_POINTER]!;
  const slots = [...site.unit.slots.values()].map((slot) => base - 1 - slot);
  return {
    point,
    unwinder: unwinderAt(build, site, machine, new Map(slots.map((at) => [at, machine.readMemory(at)]))),
  };
}

/** Steps to the nearest point in one direction. Undefined if the way there is closed. */
function stepToPoint(
  build: Build,
  machine: Machine,
  time: Direction,
  options: ReadingOptions,
): StateAtPoint | undefined {
  const { firstCycle = 0, maxCycles = Infinity } = options;
  const words = new Map<number, number>();
  for (let steps = 0; steps < MOST_SINGLE_STEPS; steps++) {
    const point = pointHere(build, machine);
    if (point)
      return {
        cycle: machine.cycle,
        point,
        words,
        unwinder: unwinderAt(build, siteOf(point)!, machine, words),
      };
    const { cycle, pc, br, dir, image } = machine;
    if (pc === image.start) return { cycle, words };
    if (time < 0 && cycle <= firstCycle) return undefined;
    const instruction = instructionAt(image, time > 0 ? pc : pc - (br || dir));
    const address = instruction?.kind === 'exchange' ? machine.registers[instruction.right] : undefined;
    if (time > 0) machine.step();
    else machine.stepBack();
    if (machine.cycle === cycle) return undefined;
    if (address !== undefined) words.set(address, machine.readMemory(address));
  }
  return time > 0 ? {} : runBackToPoint(build, machine, Math.min(maxCycles, machine.cycle - firstCycle));
}

function readNearestPoint(build: Build, machine: Machine, options: ReadingOptions): StateAtPoint {
  const { cycle } = machine;
  for (const time of [-1, 1] as const) {
    const found = stepToPoint(build, machine, time, options);
    if (machine.cycle < cycle) machine.run({ maxCycles: cycle - machine.cycle });
    if (machine.cycle > cycle) machine.runBack({ maxCycles: machine.cycle - cycle });
    if (found) return found;
  }
  return {};
}

/** A routine that is run alone has its arguments in memory until it is called. */
function argumentsOf({ entry, argumentAddresses }: Build, word: StateReading['word']): FrameVariable[] {
  return entry.parameters.flatMap((variable, index) => {
    const address = argumentAddresses[index]!;
    const value = word(address);
    return value === undefined ? [] : [{ variable, value, home: { kind: 'word', address } }];
  });
}

/** A frame for code that has no points. */
function bareFrame(
  build: Build,
  { routine, span }: Origin,
  { pc, dir }: Machine,
  word: StateReading['word'],
): Frame {
  const code = build.debug.code.find(({ start, end }) => start <= pc && pc < end)!;
  return {
    routine,
    span,
    reversed: dir < 0,
    code,
    frameBase: routine.extern ? EXTERN_FRAME_BASE : 0,
    address: pc,
    isInlined: false,
    variables: () => (routine === build.entry && !routine.extern ? argumentsOf(build, word) : []),
  };
}

/** It leaves the machine where it was, and holds until the machine moves. */
export function readState(build: Build, machine: Machine, options: ReadingOptions = {}): StateReading {
  const none = new Map<number, number>();
  const site = options.site ?? (options.point && siteOf(options.point));
  const { cycle, point, unwinder, words } = site
    ? {
        cycle: machine.cycle,
        point: options.point,
        unwinder: unwinderAt(build, site, machine, none),
        words: none,
      }
    : readNearestPoint(build, machine, options);
  const word = (address: number) =>
    words && (unwinder ? unwinder.word(address) : (words.get(address) ?? machine.readMemory(address)));
  const origin = site ? undefined : build.debug.originAt(machine.pc);
  const bare =
    origin && (origin.routine.extern || !unwinder) ? bareFrame(build, origin, machine, word) : undefined;
  const added = Number(bare !== undefined);
  return {
    unwinder,
    cycle: bare?.routine.extern ? undefined : cycle,
    point: options.site || bare ? undefined : point,
    get depth() {
      return added + (unwinder?.depth ?? 0);
    },
    frame(index) {
      if (index < added) return bare;
      const frame = unwinder?.frame(index - added);
      // A parameter may stand for a word of memory, which may have changed unseen.
      const variables = () => frame!.variables().filter(({ home }) => home.kind !== 'word');
      return words || !frame ? frame : { ...frame, variables };
    },
    word,
    isLent: (address) =>
      machine.readMemory(address) === 0 &&
      words !== undefined &&
      (word(address) !== 0 || (unwinder?.isLent(address) ?? false)),
  };
}

function innermost(reading: StateReading, maxFrames: number): CallStack {
  const { depth } = reading;
  const frames = Array.from({ length: Math.min(depth, maxFrames) }, (_, index) => reading.frame(index)!);
  return { frames, omitted: depth - frames.length };
}

/** The stack when the machine is exactly at this site. */
export function stackAt(
  build: Build,
  site: Site,
  machine: Machine,
  maxFrames = DEFAULT_MAX_FRAMES,
): CallStack {
  return innermost(readState(build, machine, { site }), maxFrames);
}

/** Works at any cycle, and leaves the machine where it was. */
export function callStack(build: Build, machine: Machine, maxFrames = DEFAULT_MAX_FRAMES): CallStack {
  return innermost(readState(build, machine), maxFrames);
}
