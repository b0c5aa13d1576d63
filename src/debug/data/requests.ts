import type { Direction } from '../../../simulator/probe.js';
import type { ValuePlace } from './values.js';

export const MOTIONS = ['instruction', 'statement', 'over', 'out', 'continue'] as const;

export type Motion = (typeof MOTIONS)[number];

/** Every way to move the machine. */
export type MotionRequest =
  /** As in gdb, a count on `continue` passes that many stops. */
  | { readonly kind: 'step'; readonly motion: Motion; readonly direction: Direction; readonly count?: number }
  /** Goes past any stop. An infinite cycle is that end of the run. `settle` goes on to a statement. */
  | { readonly kind: 'goto'; readonly cycle: number; readonly settle?: boolean }
  /** Goes to where a breakpoint could be. If the run is never there, the machine comes back. */
  | { readonly kind: 'until'; readonly where: string; readonly direction: Direction }
  /** Goes to a change of one value, past any other stop. If there is none, the machine comes back. */
  | {
      readonly kind: 'change';
      readonly place: ValuePlace | string;
      readonly frame?: number;
      readonly direction: Direction;
    }
  /** Goes at least this many cycles, and on to a statement. */
  | { readonly kind: 'stride'; readonly cycles: number; readonly direction: Direction }
  /** Goes back to the statement that began a line of output, counted from 0. */
  | { readonly kind: 'unprint'; readonly line: number }
  /** Goes to where the previous session was. */
  | { readonly kind: 'return' };

export function directionOf(request: MotionRequest, cycle: number): Direction {
  if ('direction' in request) return request.direction;
  return request.kind === 'unprint' || (request.kind === 'goto' && request.cycle < cycle) ? -1 : 1;
}
