/**
 * The call stack, from the machine's state alone. A routine's link holds the distance to its call, and the
 * record of that call says where the caller's link and variables were put. The stack may be millions deep, so
 * it is walked only as far as it is asked about, and only a few activations are kept.
 */
import type { MachineState } from '../../../simulator/formula.js';
import { STACK_POINTER } from '../../../simulator/instructions.js';
import type { Direction } from '../../../simulator/probe.js';
import {
  type DebugInfo,
  type Frame,
  type FrameVariable,
  type Home,
  inlineDepth,
  type Origin,
} from '../../model/debug-info.js';
import type { Scope } from '../generate/code.js';
import { Activation, LentMemory } from './activation.js';
import { type CallSite, scopesAt, type Site } from './sites.js';

/** A routine's entry follows the branch at its top. */
const ENTRY_OFFSET = 1;

const ACTIVATIONS_PER_CHECKPOINT = 256;
const HOMES_REMEMBERED = 32;

export interface Unwindable {
  readonly debug: DebugInfo;
  readonly sites: { readonly calls: ReadonlyMap<number, CallSite> };
}

/** The machine's state when it is exactly at a site. */
export interface StateAtSite extends MachineState {
  readonly pc: number;
  readonly dir: Direction;
}

/** Where a variable's value is kept. A register holds the value plus its bias. */
export type Storage =
  | { readonly kind: 'register'; readonly index: number; readonly bias: number }
  | { readonly kind: 'word'; readonly address: number };

interface IndexedActivation {
  readonly activation: Activation;
  /** The frames that lie further in. */
  readonly framesBefore: number;
}

const frameCountAt = ({ unit, origin }: Site): number =>
  unit.procedure.role === 'harness' ? 0 : 1 + inlineDepth(origin.inlined);

export class Unwinder {
  readonly #memory: LentMemory;
  readonly #checkpoints: IndexedActivation[];
  /** The outermost activation so far. Memory knows the loans up to it. */
  #reached: IndexedActivation;
  #count = 1;
  #isWhole = false;
  #latest: IndexedActivation;
  #depth: number | undefined;
  /** By the frame's base. The nearest frames share the far end of their walks. */
  readonly #homes = new Map<number, Map<Scope, Home>>();

  constructor(
    private readonly build: Unwindable,
    site: Site,
    private readonly state: StateAtSite,
  ) {
    this.#memory = new LentMemory((address) => state.readMemory(address));
    const registers = Array.from(state.registers);
    const base = (registers[STACK_POINTER]! - site.placement.biases[STACK_POINTER]!) | 0;
    const activation = new Activation(site, state.pc, state.dir, base, registers, this.#memory);
    this.#checkpoints = [(this.#latest = this.#reached = { activation, framesBefore: 0 })];
    activation.declareLoans();
  }

  get depth(): number {
    if (this.#depth !== undefined) return this.#depth;
    let { site, base } = this.#reached.activation;
    let depth = this.#reached.framesBefore + frameCountAt(site);
    for (let caller; (caller = this.#callSite(site, base)); site = caller) {
      base -= caller.placement.biases[STACK_POINTER]!;
      depth += frameCountAt(caller);
    }
    return (this.#depth = depth);
  }

  /** Whether the machine is between two outermost statements, with no value outside static data. */
  get holdsNothing(): boolean {
    const { unit, placement, origin } = this.#checkpoints[0]!.activation.site;
    return unit.procedure.role === 'entry' && !origin.inlined && placement.holders.every((cell) => !cell);
  }

  /** The program's value for a word, wherever it is lent. */
  word(address: number): number | undefined {
    const value = this.state.readMemory(address) || this.#withLoansOf(address).read(address);
    return Number.isNaN(value) ? undefined : value;
  }

  isLent(address: number): boolean {
    return this.state.readMemory(address) === 0 && this.#withLoansOf(address).lent.has(address);
  }

  /** Counted from the innermost. */
  frame(index: number): Frame | undefined {
    const indexed = this.#activationOf(index);
    if (!indexed) return undefined;
    const { activation, framesBefore } = indexed;
    const { site, address, dir, base } = activation;
    let origin: Origin = site.origin;
    for (let skipped = framesBefore; skipped < index; skipped++) origin = origin.inlined!.at;
    let reversed = dir < 0 !== site.code.inverted;
    for (let { inlined } = origin; inlined; inlined = inlined.at.inlined)
      reversed = reversed !== inlined.reversed;
    const { routine, span, inlined } = origin;
    let known: FrameVariable[] | undefined;
    const variables = () =>
      (known ??= scopesAt(site)
        .filter((scope) => scope.inlined === inlined)
        .map((scope) => this.#variable(indexed, scope))
        .filter(({ value }) => !Number.isNaN(value)));
    const { code } = site;
    return { routine, span, reversed, code, frameBase: base, address, isInlined: !!inlined, variables };
  }

  /** The value of a variable of any frame: null if it does not exist now, undefined if it cannot be told. */
  valueAt(home: Extract<Home, { kind: 'variable' }>): number | null | undefined {
    const isNotBeyond = ({ activation }: IndexedActivation) => activation.base <= home.frameBase;
    this.#reachWhile(isNotBeyond);
    const first =
      this.#checkpoints.findLast(({ activation }) => activation.base < home.frameBase) ??
      this.#checkpoints[0];
    for (let indexed = first; indexed && isNotBeyond(indexed); indexed = this.#next(indexed)) {
      const { activation } = indexed;
      if (activation.base < home.frameBase) continue;
      const scope = scopesAt(activation.site).find(
        ({ local, inlined }) => local.source === home.variable && inlineDepth(inlined) === home.depth,
      );
      const value = scope && this.#variable(indexed, scope).value;
      if (value !== undefined) return Number.isNaN(value) ? undefined : value;
    }
    return null;
  }

  /** Follows a variable inward to the callee that has it now. Only for code that is not optimised. */
  storageOf(index: number, variable: FrameVariable['variable']): Storage | undefined {
    const { activation } = this.#activationOf(index)!;
    const { local, value } = scopesAt(activation.site).findLast((scope) => scope.local.source === variable)!;
    if (local.holdsAddress) {
      const address = activation.valueOf(value);
      return this.isLent(address) ? undefined : { kind: 'word', address };
    }
    let [holder, cell] = [activation, value.cell];
    for (const callee of this.#activationsWithin(index).reverse()) {
      const position = (holder.site as CallSite).call.args.indexOf(cell);
      if (position < 0) break;
      [holder, cell] = [callee, callee.site.unit.parameters[position]!];
    }
    const { placement, unit, loans } = holder.site;
    if (loans?.some(({ home }) => home === cell)) return undefined;
    const register = placement.holders.indexOf(cell);
    return register >= 0
      ? { kind: 'register', index: register, bias: placement.biases[register]! }
      : { kind: 'word', address: holder.slotOf(unit.slots.get(cell)!) };
  }

  #activationsWithin(index: number): Activation[] {
    return Array.from({ length: index }, (_, each) => this.#activationOf(each)!.activation);
  }

  #variable(indexed: IndexedActivation, scope: Scope): FrameVariable {
    const held = indexed.activation.valueOf(scope.value);
    const { source, holdsAddress } = scope.local;
    const findHome = (): Home =>
      holdsAddress ? { kind: 'word', address: held } : this.#homeOf(indexed, scope);
    let home: Home | undefined;
    return {
      variable: source!,
      value: holdsAddress && !Number.isNaN(held) ? (this.word(held) ?? NaN) : held,
      get home() {
        return (home ??= findHome());
      },
    };
  }

  /** Follows a parameter outward to the variable or the word that was passed for it. */
  #homeOf(indexed: IndexedActivation, own: Scope): Home {
    let { site, base } = indexed.activation;
    let [scope, frames] = [own, indexed.framesBefore];
    let home: Home | undefined;
    const passed: [base: number, scope: Scope][] = [];
    for (;;) {
      if (passed.length < HOMES_REMEMBERED) {
        passed.push([base, scope]);
        if ((home = this.#homes.get(base)?.get(scope))) break;
      }
      const position = scope.inlined ? -1 : site.unit.procedure.parameters.indexOf(scope.local);
      const caller = position < 0 ? undefined : this.#callSite(site, base);
      if (!caller || caller.call.offsets?.[position]) break;
      frames += frameCountAt(site);
      const cell = caller.call.args[position]!;
      const address = caller.loans && this.#activationOf(frames)?.activation.wordHeldBy(cell);
      if (address !== undefined) home = { kind: 'word', address };
      const outer = scopesAt(caller).findLast(
        ({ value, local }) => value.cell === cell && local.source === cell.source,
      );
      if (home || !outer || outer.value.offset !== 0 || outer.local.holdsAddress) break;
      site = caller;
      scope = outer;
      base -= caller.placement.biases[STACK_POINTER]!;
    }
    home ??= {
      kind: 'variable',
      variable: scope.local.source!,
      frameBase: base,
      depth: inlineDepth(scope.inlined),
    };
    for (const [at, each] of passed) this.#homes.set(at, (this.#homes.get(at) ?? new Map()).set(each, home));
    return home;
  }

  /** Callees leave a link in a register alone. */
  #callAddress({ unit, placement, code }: Site, base: number): number {
    const register = placement.holders.indexOf(unit.link);
    const distance =
      register >= 0
        ? this.state.registers[register]!
        : this.state.readMemory(base - 1 - unit.slots.get(unit.link)!);
    return code.start + ENTRY_OFFSET + distance;
  }

  #callSite(site: Site, base: number): CallSite | undefined {
    const { procedure } = site.unit;
    if (procedure.role === 'entry' || procedure.role === 'harness') return undefined;
    const caller = this.build.sites.calls.get(this.#callAddress(site, base));
    // An edit can spoil a link.
    return caller?.call.procedure === procedure ? caller : undefined;
  }

  #callerOf(callee: Activation): Activation | undefined {
    const site = this.#callSite(callee.site, callee.base);
    if (!site) return undefined;
    const { signature, parameters } = callee.site.unit;
    const address = this.#callAddress(callee.site, callee.base);
    const registers = callee.registers.slice();
    parameters.forEach((cell, index) => (registers[signature.parameters[index]!] = callee.cellValue(cell)));
    const dir = (site.call.reversed ? -callee.dir : callee.dir) as Direction;
    const base = (callee.base - site.placement.biases[STACK_POINTER]!) | 0;
    return new Activation(site, address, dir, base, registers, this.#memory);
  }

  #next({ activation, framesBefore }: IndexedActivation): IndexedActivation | undefined {
    const caller = this.#callerOf(activation);
    return caller && { activation: caller, framesBefore: framesBefore + frameCountAt(activation.site) };
  }

  #reachWhile(goesOn: (outermost: IndexedActivation) => boolean): void {
    while (!this.#isWhole && goesOn(this.#reached)) {
      const next = this.#next(this.#reached);
      if (!next) return void (this.#isWhole = true);
      next.activation.declareLoans();
      this.#reached = next;
      if (this.#count++ % ACTIVATIONS_PER_CHECKPOINT === 0) this.#checkpoints.push(next);
    }
  }

  #activationOf(index: number): IndexedActivation | undefined {
    this.#reachWhile(({ framesBefore }) => framesBefore <= index);
    let indexed: IndexedActivation | undefined = this.#latest;
    if (index < indexed.framesBefore || index > indexed.framesBefore + ACTIVATIONS_PER_CHECKPOINT)
      indexed = this.#checkpoints.findLast(({ framesBefore }) => framesBefore <= index);
    while (indexed && index >= indexed.framesBefore + frameCountAt(indexed.activation.site))
      indexed = this.#next(indexed);
    if (indexed) this.#latest = indexed;
    return indexed;
  }

  #withLoansOf(address: number): LentMemory {
    const mayBeLent = () =>
      this.build.debug.lentAtCalls.some((word) => (word.address ?? address) === address);
    if (!this.#isWhole && mayBeLent()) this.#reachWhile(() => true);
    return this.#memory;
  }
}
