/** On a first visit the slider moves by itself, out and back, until the user does anything. */

const MILLISECONDS = 9000;

/** The opening sample runs itself backward in its second half, which would hide who is turning time round. */
const FURTHEST_SHARE = 0.5;

export class Tour {
  #startedAt: number | undefined;
  #isOver = true;

  constructor(private readonly goTo: (cycle: number) => void) {
    for (const type of ['pointerdown', 'keydown', 'input', 'click'])
      addEventListener(type, () => this.end(), { capture: true });
  }

  /** What it is showing, while it lasts. */
  get caption(): string | undefined {
    if (this.#isOver || this.#startedAt === undefined) return undefined;
    return performance.now() - this.#startedAt < MILLISECONDS / 2
      ? 'a quantum wave swings in its well as the machine runs forward. Drag the slider to take over'
      : 'and now the machine runs backward. Nothing was recorded: each cycle is undone';
  }

  offer(): void {
    this.#isOver = matchMedia('(prefers-reduced-motion: reduce)').matches;
  }

  end(): void {
    this.#isOver = true;
  }

  /** Called with each view of a machine at rest, once the run's length is known. So it goes at the machine's pace. */
  advance(length: number): void {
    if (this.#isOver) return;
    const startedAt = (this.#startedAt ??= performance.now());
    requestAnimationFrame(() => {
      if (this.#isOver) return;
      const progress = Math.min(1, (performance.now() - startedAt) / MILLISECONDS);
      this.#isOver = progress === 1;
      this.goTo(Math.floor(length * FURTHEST_SHARE * (1 - Math.abs(1 - 2 * progress))));
    });
  }
}
