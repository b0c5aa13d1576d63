import type { Formula } from '../../formula.js';
import type { Profile } from '../../interpreter/profile.js';

/** The events that one function takes never to happen. Its code tests each, and exits if one does. */
export class Guesses {
  readonly #profile: Profile;
  readonly #absent = new Map<number, number>();
  readonly #absentFallbacks = new Set<Formula>();

  constructor(profile: Profile) {
    this.#profile = profile;
  }

  /** Whether the interpreter has since seen one happen, so that a new translation would know better. */
  get areOutdated(): boolean {
    for (const [address, bits] of this.#absent) if (this.hasSeen(address, bits)) return true;
    return [...this.#absentFallbacks].some((select) => this.#profile.fallbacks.has(select));
  }

  hasSeen(address: number, bits: number): boolean {
    return this.#profile.hasSeen(address, bits);
  }

  rulesOutFallback(select: Formula): boolean {
    if (this.#profile.fallbacks.has(select)) return false;
    this.#absentFallbacks.add(select);
    return true;
  }

  /** Guesses that none of these events happens at an address, unless one has. Gives whether it guessed so. */
  rulesOut(address: number, bits: number): boolean {
    if (this.hasSeen(address, bits)) return false;
    this.#absent.set(address, (this.#absent.get(address) ?? 0) | bits);
    return true;
  }
}
