import type { Image } from '../image.js';
import { REGISTER_COUNT, type Instruction } from '../instructions.js';
import type { NumberedProbe, ProbeSet } from '../probe-set.js';
import type { Direction } from '../probe.js';
import type { Place } from './place.js';
import type { Profile } from './profile.js';

/** Translated code has two registers more: the cycles that it may still run, and a dispatcher's choice. */
export const FUEL = REGISTER_COUNT;
export const ROUTE = REGISTER_COUNT + 1;
export const SLOT_COUNT = REGISTER_COUNT + 2;

/** What is compiled into the code besides the program. */
export interface Variant {
  readonly time: Direction;
  readonly checks: ProbeSet | undefined;
  readonly breakpoints: ProbeSet;
  readonly counting: boolean;
}

/** All that one translation rests on. */
export interface Job extends Variant {
  readonly image: Image;
  readonly profile: Profile;
  readonly entry: Place;
  /** Whether another region takes over at a place. */
  readonly endsAt: (place: Place) => boolean;
  /** Whether to go on, once the number of places is known, and whether the region has no frontier. */
  readonly approve?: (size: number, isWhole: boolean) => boolean;
  /** A bit for each register that may be taken to be 0 on entry. */
  readonly zeroRegisters: number;
  /** The words of the memory window below address 0, and in all. */
  readonly below: number;
  readonly windowWords: number;
}

/**
 * Why translated code hands over. After `surprise` the profile will know better, and so it will after a
 * probe's `odd-load`; `frontier` is where a region was cut off for its size; `plain` leaves the interpreter
 * to do or to report something.
 */
export type ExitCause = 'plain' | 'surprise' | 'odd-load' | 'frontier';

export type Test =
  | { readonly kind: 'taken'; readonly instruction: Instruction }
  | { readonly kind: 'equals'; readonly register: number; readonly value: number };

export type Step =
  /** Exits, before the place's probes, if the fuel has run out; at the region's entry, if only the reserve is left. */
  | { readonly kind: 'budget'; readonly at: Place }
  | {
      readonly kind: 'probe';
      readonly at: Place;
      readonly checks: readonly NumberedProbe[];
      readonly breakpoints: readonly NumberedProbe[];
    }
  /** Exits unless the test has this outcome. */
  | {
      readonly kind: 'require';
      readonly at: Place;
      readonly test: Test;
      readonly outcome: boolean;
      readonly cause: ExitCause;
    }
  /** One cycle's effect on registers, memory and tapes. Its effect on the place is in the graph's shape. */
  | { readonly kind: 'execute'; readonly at: Place; readonly instruction: Instruction }
  /** Two short arms that touch only registers: both are computed, and no branch can be mispredicted. */
  | { readonly kind: 'choice'; readonly fork: Fork; readonly arms: readonly [Step[], Step[]] }
  | { readonly kind: 'route'; readonly value: number }
  | { readonly kind: 'leave'; readonly at: Place; readonly checked: boolean; readonly cause: ExitCause };

export interface Fork {
  readonly at: Place;
  readonly test: Test;
}

export interface Block {
  /** The place where it starts, if other blocks may meet there. */
  readonly at: Place;
  steps: Step[];
  /** With a fork, `next` has the block for a true test and then the one for false. Nothing else leads to them. */
  fork: Fork | undefined;
  next: Block[];
}

export const newBlock = (at: Place, steps: Step[] = [], next: Block[] = []): Block => ({
  at,
  steps,
  fork: undefined,
  next,
});

/** The blocks that can be reached from `entry`, each before those that only it leads to. */
export function reachable(entry: Block): Block[] {
  const found = new Set([entry]);
  for (const block of found) for (const next of block.next) found.add(next);
  return [...found];
}

/** The most cycles that the steps can take. */
export function longestRun(steps: readonly Step[]): number {
  let cycles = 0;
  for (const step of steps) {
    if (step.kind === 'execute') cycles++;
    if (step.kind === 'choice') cycles += Math.max(...step.arms.map(longestRun));
  }
  return cycles;
}
