import type { Block } from './graph.js';
import { moved, PlaceMap, type Place } from './place.js';

/**
 * One copy of a routine's code. Most calls get a copy of their own, so their return has one place to go.
 * A recursive routine has a single copy, whose returns test the link register.
 */
export interface Frame {
  /** The address of its `SWAPBR` and its direction, or `ROOT` for the code in which the region starts. */
  readonly routine: number;
  readonly caller: Frame | undefined;
  readonly blocks: PlaceMap<Block>;
  /** The landing and the frame for each `BR` that a return may give. */
  readonly returns: Map<number, { readonly landing: Place; readonly frame: Frame }>;
}

const ROOT = -1;

const newFrame = (routine: number, caller?: Frame): Frame => ({
  routine,
  caller,
  blocks: new PlaceMap(),
  returns: new Map(),
});

/** The frames of one attempt to explore a region. */
export class Frames {
  readonly root = newFrame(ROOT);
  /** Whether the attempt found more routines that must have a single copy, and so must be made again. */
  outdated = false;
  readonly #shared: Set<number>;
  readonly #sharedFrames = new Map<number, Frame>();

  readonly #copies = new Map<number, number>();

  /** `shared` lasts from one attempt to the next. */
  constructor(shared: Set<number>) {
    this.#shared = shared;
  }

  /** The frame for a call that has landed on a routine's `SWAPBR`. */
  enter(call: Place, caller: Frame): Frame {
    const routine = 2 * call.pc + Number(call.dir > 0);
    this.#shareIfRecursive(routine, caller);
    let frame = this.#sharedFrames.get(routine);
    if (!frame) {
      frame = newFrame(routine, caller);
      this.#copies.set(routine, (this.#copies.get(routine) ?? 0) + 1);
      if (this.#shared.has(routine)) this.#sharedFrames.set(routine, frame);
    }
    const landing = moved(call.pc, -call.br | 0, call.dir);
    const rival = frame.returns.get(landing.br)?.frame ?? this.root;
    // The link register cannot tell two copies of one caller apart.
    if (rival !== this.root && caller !== this.root && rival !== caller) this.#share(caller.routine);
    if (rival === this.root) frame.returns.set(landing.br, { landing, frame: caller });
    return frame;
  }

  /** One copy for all calls is slower, but better than a region that is cut off. */
  shareCopies(): void {
    for (const [routine, copies] of this.#copies) if (copies > 1) this.#share(routine);
  }

  #shareIfRecursive(routine: number, caller: Frame): void {
    const cycle: number[] = [];
    for (let frame: Frame | undefined = caller; frame; frame = frame.caller) {
      cycle.push(frame.routine);
      if (frame.routine === routine) return cycle.forEach((member) => this.#share(member));
    }
  }

  #share(routine: number): void {
    this.outdated ||= !this.#shared.has(routine);
    this.#shared.add(routine);
  }
}
