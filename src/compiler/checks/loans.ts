/**
 * Watches the words that running calls have as arguments and may also reach in another way. A loan is kept
 * in its word's tag, so formulas handle all but a word that several calls have at once.
 */
import type { CheckedState, Formula } from '../../../simulator/formula.js';
import { askMonitor, combine, number, select, setTag, tagAt } from './formulas.js';

const REACHED = 1;
const CHANGED = 2;
const BROKEN = REACHED | CHANGED;
const SEVERAL = 4;

/** The bits above the flags name the oldest of the calls, counting from 1. */
const SITE_SHIFT = 3;

const flagsOfUse = { read: REACHED, write: BROKEN, 'write-parameter': CHANGED };

export type LoanQuery = keyof typeof flagsOfUse | 'lend' | 'give-back';

export function loanFormula(query: LoanQuery, address: Formula, site: Formula): Formula {
  const tag = tagAt(address);
  if (query === 'lend') {
    const fresh =
      site.kind === 'constant' ? number(site.value << SITE_SHIFT) : combine('<<', site, number(SITE_SHIFT));
    return select(tag, askMonitor(query, address, site), setTag(address, fresh));
  }
  if (query === 'give-back')
    return select(combine('&', tag, number(SEVERAL)), askMonitor(query, address), setTag(address, number(0)));
  const marked = combine('|', tag, number(flagsOfUse[query]));
  const isBroken = combine('=', combine('&', marked, number(BROKEN)), number(BROKEN));
  return select(tag, select(isBroken, combine('>>', tag, number(SITE_SHIFT)), setTag(address, marked)));
}

const hasZeroByte = (word: number): boolean => [0, 8, 16, 24].some((shift) => ((word >> shift) & 255) === 0);

/** The monitor's side. It may start in mid-run, so a word may be given back that it never saw lent. */
export function loanAnswers(state: CheckedState) {
  const laterBorrowers = new Map<number, number>();

  function touch(address: number, flags: number): number {
    const tag = state.readTag(address);
    if (tag === 0) return 0;
    state.writeTag(address, tag | flags);
    return ((tag | flags) & BROKEN) === BROKEN ? tag >>> SITE_SHIFT : 0;
  }

  return {
    lend(address: number, site: number): number {
      if (state.readTag(address) === 0) {
        state.writeTag(address, site << SITE_SHIFT);
        return 0;
      }
      laterBorrowers.set(address, (laterBorrowers.get(address) ?? 0) + 1);
      return touch(address, REACHED | SEVERAL);
    },
    'give-back'(address: number): number {
      const later = laterBorrowers.get(address) ?? 0;
      if (later > 1) laterBorrowers.set(address, later - 1);
      else {
        laterBorrowers.delete(address);
        state.writeTag(address, later === 1 ? state.readTag(address) & ~SEVERAL : 0);
      }
      return 0;
    },
    read: (address: number) => touch(address, flagsOfUse.read),
    write: (address: number) => touch(address, flagsOfUse.write),
    'write-parameter': (address: number) => touch(address, flagsOfUse['write-parameter']),
    'read-string'(start: number, length: number): number {
      for (let address = start; address < start + length; address++) {
        const site = touch(address, REACHED);
        if (site || hasZeroByte(state.readMemory(address))) return site;
      }
      return 0;
    },
  };
}
