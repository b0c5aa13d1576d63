/**
 * The call stack, from the machine's state alone. A routine's link holds the distance to its call, and
 * the record of that call says where the caller's link and variables were put.
 */
import { evaluate, type MachineState } from '../../simulator/formula.js';
import type { Machine } from '../../simulator/machine.js';
import type { Direction } from '../../simulator/probe.js';
import { STACK_POINTER } from '../compiler/allocate/lines.js';
import type { Build } from '../compiler/build.js';
import { valueIn, type Cell } from '../compiler/generate/code.js';
import { number, valueFormula } from '../compiler/debug-info/formulas.js';
import { EXTERN_FRAME_BASE } from '../compiler/debug-info/recorder.js';
import { locationOf, scopesAt, siteOf, type CallSite, type Site } from '../compiler/debug-info/sites.js';
import type { CallStack, Frame, FrameVariable, Origin } from '../model/debug-info.js';

const DEFAULT_MAX_FRAMES = 1000;

/** A routine's entry follows the branch at its top. */
const ENTRY_OFFSET = 1;

/** One running copy of some emitted code. */
interface Activation {
  readonly site: Site;
  readonly address: number;
  readonly dir: Direction;
  readonly base: number;
  /** The registers as they would be if its callees returned now. */
  readonly state: MachineState;
}

const valueOf = ({ site, state }: Activation, cell: Cell): number =>
  evaluate(valueFormula(valueIn(cell), site.placement, site.unit), state);

/** The address of the call that led to the site. Callees leave a link in a register alone. */
function callAddress(site: Site, base: number, machine: MachineState): number | undefined {
  const { procedure, link, slots } = site.unit;
  if (procedure.role === 'entry' || procedure.role === 'harness') return undefined;
  const register = site.placement.holders.indexOf(link);
  const distance =
    register >= 0 ? machine.registers[register]! : machine.readMemory(base - 1 - slots.get(link)!);
  return site.code.start + ENTRY_OFFSET + distance;
}

function callerOf(build: Build, callee: Activation, machine: MachineState): Activation | undefined {
  const address = callAddress(callee.site, callee.base, machine);
  const site = address === undefined ? undefined : build.sites.calls.get(address);
  if (!site || site.unit.procedure.role === 'harness') return undefined;
  const { signature, parameters } = callee.site.unit;
  const registers = Array.from(callee.state.registers);
  parameters.forEach((cell, index) => (registers[signature.parameters[index]!] = valueOf(callee, cell)));
  registers[STACK_POINTER] = callee.base;
  return {
    site,
    address: address!,
    dir: (site.call.reversed ? -callee.dir : callee.dir) as Direction,
    base: callee.base - site.placement.biases[STACK_POINTER]!,
    state: { registers, readMemory: (at) => machine.readMemory(at) },
  };
}

/** The statement that is running, then the calls that it was inlined through. */
function inlineChain(origin: Origin): Origin[] {
  const chain = [origin];
  for (let { inlined } = origin; inlined; inlined = inlined.at.inlined) chain.push(inlined.at);
  return chain;
}

/** Counts the frames beyond an activation without building them: there may be millions. */
function countOuterFrames(build: Build, innermost: Activation, machine: MachineState): number {
  let count = 0;
  for (let { site, base } = innermost; ;) {
    const caller = build.sites.calls.get(callAddress(site, base, machine) ?? -1);
    if (!caller || caller.unit.procedure.role === 'harness') return count;
    for (let origin: Origin | undefined = caller.origin; origin; origin = origin.inlined?.at) count++;
    site = caller;
    base -= caller.placement.biases[STACK_POINTER]!;
  }
}

/** Follows a parameter outward to the variable that was passed for it. */
function ownerOf(
  activations: readonly Activation[],
  depth: number,
  variable: Cell,
): { cell: Cell; base: number } {
  let cell = variable;
  for (; depth + 1 < activations.length; depth++) {
    const argument = (activations[depth + 1]!.site as CallSite).call.args[
      activations[depth]!.site.unit.parameters.indexOf(cell)
    ];
    if (!argument?.source) break;
    cell = argument;
  }
  return { cell, base: activations[depth]!.base };
}

function framesOf(activations: readonly Activation[], depth: number): Frame[] {
  const { site, address, dir, base, state } = activations[depth]!;
  const scopes = scopesAt(site);
  const chain = inlineChain(site.origin);
  return chain.map(({ routine, span, inlined }, index) => {
    const variables = scopes
      .filter((scope) => scope.inlined === inlined)
      .map((scope): FrameVariable => {
        const { variable, value, address: word } = locationOf(scope, site);
        const owner = ownerOf(activations, depth, scope.value.cell);
        return {
          variable,
          value: evaluate(value, state),
          home: word
            ? { kind: 'word', address: evaluate(word, state) }
            : { kind: 'variable', variable: owner.cell.source ?? variable, frameBase: owner.base },
        };
      });
    const turns = [
      dir < 0,
      site.code.inverted,
      ...chain.slice(index).map((origin) => origin.inlined?.reversed),
    ];
    const reversed = turns.filter(Boolean).length % 2 === 1;
    return { routine, span, reversed, code: site.code, frameBase: base, address, variables: () => variables };
  });
}

/** The stack when the machine is exactly at this site. */
export function stackAt(
  build: Build,
  site: Site,
  machine: Machine,
  maxFrames = DEFAULT_MAX_FRAMES,
): CallStack {
  if (site.unit.procedure.role === 'harness') return { frames: [], omitted: 0 };
  const base = machine.registers[STACK_POINTER]! - site.placement.biases[STACK_POINTER]!;
  const activations: Activation[] = [{ site, address: machine.pc, dir: machine.dir, base, state: machine }];
  while (activations.length < maxFrames) {
    const caller = callerOf(build, activations.at(-1)!, machine);
    if (!caller) break;
    activations.push(caller);
  }
  const frames = activations.flatMap((_, depth) => framesOf(activations, depth));
  const omitted =
    Math.max(0, frames.length - maxFrames) + countOuterFrames(build, activations.at(-1)!, machine);
  return { frames: frames.slice(0, maxFrames), omitted };
}

function bareFrame(build: Build, { routine, span }: Origin, address: number, reversed: boolean): Frame {
  const code = build.debug.code.find(({ start, end }) => start <= address && address < end)!;
  return {
    routine,
    span,
    reversed,
    code,
    frameBase: routine.extern ? EXTERN_FRAME_BASE : 0,
    address,
    variables: () => [],
  };
}

/** Goes back to the last spot where the state can be read, which is at most one statement away. */
function settledStack(build: Build, machine: Machine, maxFrames: number): CallStack {
  const { pc, dir } = machine;
  const origin = build.debug.originAt(pc);
  for (;;) {
    const point = machine.br === 0 ? build.debug.pointsAt(machine.pc, machine.dir).at(-1) : undefined;
    const site = point && siteOf(point);
    if (site) return stackAt(build, site, machine, maxFrames);
    if (point) {
      const calls = [...build.sites.calls].filter(([, { call }]) => call.procedure.role === 'extern');
      const breakpoints = calls.flatMap(([address]) =>
        ([1, -1] as const).map((each) => ({ address, dir: each, test: number(1) })),
      );
      const inside = origin?.routine.extern
        ? bareFrame(build, origin, pc, dir < 0)
        : bareFrame(build, point.origin, machine.pc, machine.dir < 0);
      machine.runBack({ breakpoints });
      const caller = build.sites.calls.get(machine.pc);
      const outer = caller
        ? stackAt(build, caller, machine, Math.max(1, maxFrames - 1))
        : { frames: [], omitted: 0 };
      return { ...outer, frames: [inside, ...outer.frames] };
    }
    if (machine.cycle === 0)
      return { frames: [bareFrame(build, build.debug.originAt(machine.pc)!, machine.pc, false)], omitted: 0 };
    machine.stepBack();
  }
}

/** Works at any cycle, and leaves the machine where it was. */
export function callStack(build: Build, machine: Machine, maxFrames = DEFAULT_MAX_FRAMES): CallStack {
  const { cycle } = machine;
  const stack = settledStack(build, machine, maxFrames);
  if (machine.cycle < cycle) machine.run({ maxCycles: cycle - machine.cycle });
  return stack;
}
