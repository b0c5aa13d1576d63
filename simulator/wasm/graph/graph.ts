import type { Image } from '../../image.js';
import type { Instruction } from '../../instructions.js';
import type { Profile } from '../../interpreter/profile.js';
import type { Place } from '../../place.js';
import type { NumberedProbe, ProbeSet } from '../../probe-set.js';
import type { Direction } from '../../probe.js';

/** What is compiled into the code besides the program. */
export interface Variant {
  readonly time: Direction;
  readonly checks: ProbeSet | undefined;
  readonly breakpoints: ProbeSet;
  readonly counting: boolean;
}

/** All that a translation rests on. */
export interface TranslationJob extends Variant {
  readonly image: Image;
  readonly profile: Profile;
}

/** One cycle, with the probes before it. Its effect on the place is in the graph's shape. */
export interface Execute {
  readonly kind: 'execute';
  readonly at: Place;
  readonly instruction: Instruction;
  /** The checks, then the breakpoints. */
  readonly probes: readonly NumberedProbe[];
  /** Where the graph has one way on and the machine more: 1 or 0 for a branch's test, or a `SWAPBR`'s register. */
  readonly expected: number | undefined;
}

export type Step =
  | Execute
  /** Two short arms that touch only registers: both are computed, and no branch can be mispredicted. */
  | { readonly kind: 'choice'; readonly branch: Instruction; readonly arms: readonly [Step[], Step[]] }
  /** Runs the routine that starts at `at`, until it is back at its `SWAPBR`. */
  | { readonly kind: 'call'; readonly at: Place }
  | { readonly kind: 'return'; readonly at: Place }
  /** Hands the machine back to the host. */
  | { readonly kind: 'leave'; readonly at: Place };

export interface Block {
  readonly at: Place;
  readonly steps: Step[];
  /** The branch that it has ended by executing, if `next` has a block for taken and then one for not taken. */
  fork: Instruction | undefined;
  next: Block[];
  /** Whether it starts where a call comes back. */
  readonly followsCall: boolean;
}

export function newBlock(at: Place, steps: Step[] = [], followsCall = false): Block {
  return { at, steps, fork: undefined, next: [], followsCall };
}

/** The blocks that can be reached from `entry`, each before those that only it leads to. */
export function reachable(entry: Block): Block[] {
  const found = new Set([entry]);
  for (const block of found) for (const next of block.next) found.add(next);
  return [...found];
}

/** Where a routine that starts at a place comes back to its `SWAPBR`. */
export const returnOf = ({ pc, dir }: Place): Place => ({ pc: pc - dir, br: 0, dir });
