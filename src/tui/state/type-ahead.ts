/** Keys that come this soon after a motion were typed before it could be seen to take long. */
const GRACE_MS = 300;

/** Input that waits for a motion to end. */
export class TypeAhead {
  #waiting: { readonly act: () => void; readonly isLate: boolean }[] = [];
  #isTogether = false;

  /** Whatever else arrives in this turn of the event loop was sent together with it, as by a paste or a script. */
  noteIdleInput(): void {
    this.#isTogether = true;
    queueMicrotask(() => (this.#isTogether = false));
  }

  /** Gives false if the motion, which is this old, has been on the screen, so that the input is for now or never. */
  hold(act: () => void, age: number): boolean {
    if (!this.#isTogether && age > GRACE_MS) return false;
    this.#waiting.push({ act, isLate: !this.#isTogether });
    return true;
  }

  /** What was typed during a motion that then took long is dropped. */
  expire(age: number): void {
    if (age > GRACE_MS) this.#waiting = this.#waiting.filter(({ isLate }) => !isLate);
  }

  clear(): void {
    this.#waiting = [];
  }

  /** Acts on the waiting input until another motion holds it up. */
  release(isHeldUp: () => boolean): void {
    while (this.#waiting.length > 0 && !isHeldUp()) this.#waiting.shift()!.act();
  }
}
