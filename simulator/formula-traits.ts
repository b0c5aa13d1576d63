/** What the engines need to know of a formula as a whole. It is asked often, and a check may have many parts. */
import { partsOf, type Formula } from './formula.js';

export interface Traits {
  /** A bit for each register that it reads. */
  readonly registers: number;
  /** Whether it depends on those alone, and has no effect. */
  readonly isPure: boolean;
  readonly readsTags: boolean;
  readonly asks: boolean;
  /** Roughly, the operations that it takes. */
  readonly size: number;
}

const known = new WeakMap<Formula, Traits>();

type Tally = { -readonly [Key in keyof Traits]: Traits[Key] };

function addTo(tally: Tally, formula: Formula): void {
  const { kind } = formula;
  if (kind === 'register') tally.registers |= 1 << formula.index;
  if (kind === 'register' || kind === 'constant') return;
  tally.size += kind === 'lookup' ? formula.table.starts.length : 1;
  tally.isPure &&= kind === 'binary' || kind === 'select' || kind === 'lookup';
  tally.readsTags ||= kind === 'tag';
  tally.asks ||= kind === 'ask';
  const parts = partsOf(formula);
  for (let index = 0; index < parts.length; index++) addTo(tally, parts[index]!);
}

export function traitsOf(formula: Formula): Traits {
  let traits = known.get(formula);
  if (traits) return traits;
  addTo((traits = { registers: 0, isPure: true, readsTags: false, asks: false, size: 0 }), formula);
  known.set(formula, traits);
  return traits;
}

/**
 * Whether a select passes a check by a quick test, and otherwise goes on to slower ones that may end with
 * the monitor. Those are seldom needed, and would be most of the translated code.
 */
export function hasFallback({ then, else: rest }: Formula & { kind: 'select' }): boolean {
  return then.kind === 'constant' && then.value === 0 && traitsOf(rest).asks;
}
