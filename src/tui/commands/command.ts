import { DebugError } from '../../debug/data/errors.js';
import type { UiState } from '../state/ui-state.js';

export interface Command {
  /** The full name first. */
  readonly names: readonly string[];
  /** What may follow the name. */
  readonly usage: string;
  readonly does: string;
  readonly run: (ui: UiState, rest: string) => void;
}

export const command = (names: string, usage: string, does: string, run: Command['run']): Command => ({
  names: names.split(' '),
  usage,
  does,
  run,
});

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

const SCALES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

/** A whole number, as the screen writes it (`12,000`) or for short (`12k`, `1.5M`, `1e9`). */
export function parseCount(text: string, least = 0): number {
  const [, digits, scale = ''] = /^(\d+(?:\.\d+)?(?:e\d+)?)([kmg]?)$/i.exec(text.replace(/[,_]/g, '')) ?? [];
  const count = Number((Number(digits) * SCALES[scale.toLowerCase()]!).toFixed(3));
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw new DebugError(`expected a whole number from ${least} up${text ? `, not \`${text}\`` : ''}`);
}

export function required(text: string, what: string): string {
  if (text === '') throw new DebugError(`${what} is missing`);
  return text;
}
