import { CompiledMap } from '../compiled/compiled-map.js';
import { DebugError } from '../data/errors.js';
import type { DebugTask } from '../data/halt.js';
import type { ValuePlace } from '../data/values.js';
import type { Names } from '../inspect/names.js';
import { EditedRun, type EditedRunParts, EditProbes, type RunawayLoop } from '../motion/edited-run.js';
import type { Motions } from '../motion/motions.js';
import type { MotionContext } from '../motion/mover.js';
import { runawayLoop } from './loop-counters.js';
import { writeValue } from './write-value.js';

/** A change that a person made to the state. */
export interface Edit {
  readonly name: string;
  readonly before: number;
  readonly after: number;
  readonly cycle: number;
}

/** The edits of one session, and what must be done before and after each. */
export class Edits {
  /** Oldest first. */
  readonly all: Edit[] = [];
  /** By the key of the counter. */
  readonly #runaways = new Map<string, RunawayLoop | undefined>();
  #probes: EditProbes | undefined;

  constructor(
    private readonly context: MotionContext,
    private readonly motions: Motions,
    private readonly names: Names,
    private readonly parts: Omit<EditedRunParts, 'map' | 'probes' | 'runaways'>,
  ) {}

  get #editProbes(): EditProbes {
    return (this.#probes ??= new EditProbes(this.context.map.machine, this.parts.build));
  }

  /** Names show the state from before the statement in progress, so that is where an edit of one is made. */
  *goBackToStatement(): DebugTask<void> {
    const { map } = this.context;
    if (!(map instanceof CompiledMap)) return;
    const { cycle } = map.state().reading;
    if (cycle === undefined)
      throw new DebugError('names cannot be set inside this call', 'step out of it first');
    yield* this.motions.goto(cycle);
  }

  /**
   * What the checks know of the calls in progress is as of the latest cycle that they have seen. To have it as of
   * the present one, they must see the run again from its start. Without a start, they begin afresh from here.
   */
  *bringChecksHere(): DebugTask<void> {
    const { map, edited, farthest } = this.context;
    const { machine } = map;
    const [cycle, start] = [machine.cycle, edited ? edited.soundStart : 0];
    if (cycle >= farthest || start === undefined || !this.#editProbes.remember) return;
    yield* this.motions.goto(start);
    machine.diverge();
    yield* this.motions.goto(cycle);
  }

  /** From here on, the machine is on another run. `key` is that of the place's value. */
  apply(place: Exclude<ValuePlace, { kind: 'array' }>, key: string, edit: Edit): void {
    const { context, parts, names } = this;
    const { map } = context;
    const runaway =
      parts.build && place.kind === 'variable'
        ? runawayLoop(parts.build, names, place, edit.after)
        : undefined;
    writeValue(map, names, place, edit.after);
    const runaways = [...this.#runaways.set(key, runaway).values()].filter((each) => each !== undefined);
    map.machine.diverge();
    map.forgetState();
    parts.onBackward();
    context.edited = new EditedRun({ ...parts, map, runaways, probes: this.#editProbes });
    context.farthest = edit.cycle;
    this.motions.forgetSteps();
    this.all.push(edit);
  }
}
