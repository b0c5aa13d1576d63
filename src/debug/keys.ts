/** The keys that move the machine, which every face shares. Shift turns each round. */
import type { Motion, MotionRequest } from './data/requests.js';

export interface MotionKey {
  readonly key: string;
  readonly motion: Motion;
  readonly does: string;
}

export const MOTION_KEYS: readonly MotionKey[] = [
  { key: 'i', motion: 'instruction', does: 'one instruction' },
  { key: 's', motion: 'statement', does: 'one statement' },
  { key: 'n', motion: 'over', does: 'one statement, over calls' },
  { key: 'f', motion: 'out', does: 'out of the routine' },
  { key: 'c', motion: 'continue', does: 'continue to a stop' },
];

export function requestForKey(pressed: string): MotionRequest | undefined {
  const found = MOTION_KEYS.find(({ key }) => key === pressed.toLowerCase());
  return found && { kind: 'step', motion: found.motion, direction: found.key === pressed ? 1 : -1 };
}
