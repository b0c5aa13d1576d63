/**
 * The run through an edited state. Its future is checked by the machine, but its past has never happened, so
 * going back makes the checks of each statement's inverse, and looks for the start wherever that may be. Checks
 * that remember something, such as the words that calls have, work only forward: they are made from that start.
 */
import { contains, evaluate, type Formula } from '../../../simulator/formula.js';
import { instructionAt } from '../../../simulator/image.js';
import type { Machine } from '../../../simulator/machine.js';
import type { Direction, Probe } from '../../../simulator/probe.js';
import { FIRST_FREE } from '../../compiler/allocate/lines.js';
import type { Build } from '../../compiler/build.js';
import { combine } from '../../compiler/debug-info/formulas.js';
import { type Site, siteOf } from '../../compiler/debug-info/sites.js';
import { diagnosticHere } from '../../run/explain.js';
import type { DebugTask } from '../data/halt.js';
import {
  ALWAYS,
  constant,
  fires,
  firing,
  NO_PROBES,
  probeAt,
  range,
  register,
  union,
} from '../program/probes.js';
import type { ExplainedFailure, ProgramMap } from '../program/program-map.js';
import { runToward } from '../target/run-toward.js';
import type { SecondMachine } from '../target/second-machine.js';

/** The registers that hold nothing at a site, and are not its callers'. */
function freeRegisters({ placement, unit: { signature, procedure } }: Site): number[] {
  const own = procedure.role === 'entry' ? -1 : signature.clobbers;
  return [0, ...range(FIRST_FREE, 32).filter((index) => (own >>> index) & 1 && !placement.holders[index])];
}

const remembers = (test: Formula): boolean => contains(test, 'ask', 'tag', 'set-tag');

/** The probes that an edited run needs. They are the same for every edit. */
export class EditProbes {
  /** The compiler proves that it clears its copies, so it has no check for one that an edit has outdated. */
  readonly leftovers: readonly Probe[];
  readonly pastChecks: readonly Probe[];
  /** All the checks of the past, by which those that are made are numbered. */
  readonly numbered: readonly Probe[];
  readonly backward: readonly Probe[];
  /** Whether some of the checks work only forward. */
  readonly remember: boolean;

  constructor({ image }: Machine, build: Build | undefined) {
    const points = build && !build.optimised ? build.debug.points.filter(siteOf) : [];
    const anyOf = (indices: number[]) =>
      indices.reduce<Formula>((others, index) => combine('|', others, register(index)), constant(0));
    this.leftovers = points.map((point) => probeAt(point, anyOf(freeRegisters(siteOf(point)!))));
    this.numbered = build?.sites.pastChecks().probes ?? NO_PROBES;
    this.pastChecks = this.numbered.filter(({ test }) => !remembers(test));
    this.remember = this.pastChecks.length < this.numbered.length;
    const reads = range(0, image.size).filter((address) => image.code[address]?.kind === 'read');
    const landmarks = [image.start, ...reads].map((address): Probe => ({ address, dir: 1, test: ALWAYS }));
    this.backward = union(union(landmarks, this.pastChecks), this.leftovers);
  }
}

/** A loop whose counter has been set off its course, with the ends of its rounds. */
export interface RunawayLoop {
  readonly probes: readonly Probe[];
  readonly message: string;
}

export interface EditedRunParts {
  readonly runaways: readonly RunawayLoop[];
  readonly map: ProgramMap;
  /** Absent for PAL, and with the checks off. */
  readonly build: Build | undefined;
  readonly probes: EditProbes;
  readonly second: SecondMachine;
  /** The machine's own input tape. */
  readonly input: Int32Array;
  /** Told whenever time has gone back. */
  onBackward(): void;
}

export class EditedRun {
  readonly #machine: Machine;
  readonly #editCycle: number;
  /** What each `READ` of the unedited run found in its register. */
  readonly #beforeReads: number[] = [];
  readonly #runaways: readonly Probe[];
  #start: 'unknown' | 'sound' | 'unsound' = 'unknown';

  constructor(private readonly parts: EditedRunParts) {
    this.#machine = parts.map.machine;
    this.#runaways = parts.runaways.flatMap(({ probes }) => probes);
    this.#editCycle = parts.map.firstCycle = this.#machine.cycle;
  }

  get isAtStart(): boolean {
    const { pc, br, dir, image, cycle } = this.#machine;
    return pc === image.start && br === 0 && dir > 0 && cycle <= this.parts.map.firstCycle;
  }

  /** The cycle of the start, once the whole past is known to keep the rules. */
  get soundStart(): number | undefined {
    return this.#start === 'sound' ? this.parts.map.firstCycle : undefined;
  }

  /** Stops at the first rule that the way from here to the edit breaks, if there is one, and else stays here. */
  *arriveAtStart(): DebugTask<ExplainedFailure | undefined> {
    const { map, probes, onBackward } = this.parts;
    const machine = this.#machine;
    machine.clearOutput();
    onBackward();
    if (this.#start !== 'unknown') return undefined;
    if (probes.remember) {
      machine.diverge();
      const stop = yield* runToward(machine, 1, this.#editCycle - machine.cycle);
      if (stop.reason === 'violation') return ((this.#start = 'unsound'), map.explain(stop, 1));
      yield* runToward(machine, -1, machine.cycle - map.firstCycle);
    }
    this.#start = 'sound';
    return undefined;
  }

  probes(direction: Direction): readonly Probe[] {
    const { leftovers, backward } = this.parts.probes;
    return union(direction > 0 ? leftovers : backward, this.#runaways);
  }

  /** What keeps time from going on in this direction. */
  barrier(direction: Direction): ExplainedFailure | undefined {
    const { map, probes } = this.parts;
    const machine = this.#machine;
    const check = direction < 0 ? firing(probes.pastChecks, machine) : undefined;
    if (check) {
      const stop = {
        reason: 'violation',
        index: probes.numbered.indexOf(check),
        result: evaluate(check.test, machine),
      } as const;
      return map.explain(stop, -1);
    }
    const runaway = this.parts.runaways.find((each) => fires(each.probes, machine));
    if (runaway) return this.#failure('runaway-loop', runaway.message);
    const isBeyondEdit = (machine.cycle - this.#editCycle) * direction > 0;
    if (!isBeyondEdit || !fires(probes.leftovers, machine)) return undefined;
    // A check of the program's own says more.
    return direction > 0 && machine.run({ maxCycles: 0 }).reason === 'violation'
      ? undefined
      : this.#leftover();
  }

  /** To be called when time has gone back. */
  noteBackward(): void {
    const { map, onBackward } = this.parts;
    onBackward();
    if (this.#machine.cycle >= map.firstCycle) return;
    map.firstCycle = this.#machine.cycle;
    map.forgetState();
  }

  /** To be called before that, in case the machine is at a `READ` of the new past for the first time. */
  *undoRead(): DebugTask<void> {
    const { cycle, image, pc, br, dir } = this.#machine;
    const instruction = instructionAt(image, pc);
    if (cycle < this.parts.map.firstCycle && instruction?.kind === 'read' && br === 0 && dir > 0)
      yield* this.#giveBackToInput(instruction.changed);
  }

  /** A `READ` xors, so an edit could have come from the input or from the register. It is put down to the input. */
  *#giveBackToInput(index: number): DebugTask<void> {
    const { registers, inputPosition, image } = this.#machine;
    const known = this.#beforeReads;
    if (registers[index] === 0) return;
    if (known.length === 0) {
      const reads = range(0, image.size).filter((address) => image.code[address]?.kind === 'read');
      const probes = reads.map((address) => ({ address, test: register(image.code[address]!.changed) }));
      const found: number[] = [];
      yield* this.parts.second.visit(
        probes,
        Math.max(0, this.#editCycle),
        (value) => found.push(value) > inputPosition,
      );
      found.forEach((value, position) => (known[position] = value));
    }
    const original = known[inputPosition] ?? 0;
    this.parts.input[inputPosition]! ^= registers[index]! ^ original;
    registers[index] = original;
  }

  #leftover(): ExplainedFailure {
    const { build } = this.parts;
    const { pc, dir, registers } = this.#machine;
    const sites = build!.debug.pointsAt(pc, dir).flatMap((point) => siteOf(point) ?? []);
    const index = sites.flatMap(freeRegisters).find((each) => registers[each] !== 0)!;
    const message =
      `the edit leaves ${registers[index]} in $${index}, which must be 0 here: ` +
      'a value that was computed before it could not be uncomputed';
    return this.#failure('not-zero', message);
  }

  #failure(code: string, message: string): ExplainedFailure {
    return { diagnostic: diagnosticHere(this.parts.build!, this.#machine, code, message), suspects: [] };
  }
}
