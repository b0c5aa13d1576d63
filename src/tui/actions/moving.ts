/** Everything that moves the machine. Each motion waits for the one before it. */
import type { Direction } from '../../../simulator/probe.js';
import { locate } from '../../debug/breakpoints.js';
import type { Halt, Run } from '../../debug/halt.js';
import type { Motion, Navigator } from '../../debug/navigator.js';
import { complete } from '../../run/task.js';
import type { Debugging } from '../state/debugging.js';
import type { Task } from '../state/runner.js';
import type { Workbench } from '../state/workbench.js';
import { cursorLocation, requireSelection, revealChange, selectCulprit } from './selection.js';

const FRAME_MS = 33;
/** A frame that came late makes up for no more time than this. */
const LONGEST_FRAME_MS = 100;

function arrive(bench: Workbench, debugging: Debugging, halt: Debugging['halt']): void {
  debugging.halt = halt;
  debugging.horizon = Math.max(debugging.horizon, debugging.session.machine.cycle);
  if (halt?.reason === 'violation' || halt?.reason === 'fault') debugging.failure = halt.diagnostic;
  // The library's frames are passed over, as its statements are.
  const { frames } = debugging.session.callStack;
  const isStepping = halt?.reason === 'arrived' || halt?.reason === 'breakpoint';
  bench.view.cursors.stack.index = isStepping
    ? 0
    : Math.max(
        0,
        frames.findIndex(({ span }) => !span.source.isLibrary),
      );
  bench.follow();
  revealChange(bench);
  if (debugging.isAtFailure) selectCulprit(bench);
}

function* perform(
  bench: Workbench,
  direction: Direction,
  run: Run,
): Generator<'slice' | 'redraw', Halt, void> {
  const debugging = bench.run;
  debugging.before = debugging.snapshot();
  debugging.direction = direction;
  debugging.halt = undefined;
  let halt: Halt | undefined;
  try {
    return (halt = yield* run);
  } finally {
    if (!halt) complete(debugging.session.navigator.settle(direction));
    arrive(bench, debugging, halt ?? { reason: 'interrupted' });
  }
}

/** `plan` is asked when the motion's turn comes, so it sees the state that the earlier ones left. */
function enqueue(bench: Workbench, plan: (navigator: Navigator) => readonly [Direction, Run]): void {
  if (bench.isPlaying) bench.runner.cancel();
  function* task(): Task {
    yield* perform(bench, ...plan(bench.run.session.navigator));
  }
  bench.runner.add(task());
}

export function move(bench: Workbench, motion: Motion, direction: Direction, count = 1): void {
  enqueue(bench, (navigator) => [direction, navigator.move(motion, direction, count)]);
}

export function goTo(bench: Workbench, cycle: (present: number) => number): void {
  enqueue(bench, (navigator) => {
    const present = bench.run.session.machine.cycle;
    const target = Math.max(0, cycle(present));
    return [target < present ? -1 : 1, navigator.goto(target)];
  });
}

export function runTo(bench: Workbench, direction: Direction, where?: string): void {
  enqueue(bench, (navigator) => {
    const { probes } = locate(bench.run.session.guide, where || cursorLocation(bench));
    return [direction, navigator.reach(probes, direction)];
  });
}

/** Goes to a change of `place`, or of the selected value. */
export function seekChange(bench: Workbench, direction: Direction, place?: string): void {
  enqueue(bench, (navigator) => {
    const { session } = bench.run;
    const watch = place
      ? session.guide.watchPlace(place, session.frame(bench.view.frame))
      : requireSelection(bench).watch();
    return [direction, navigator.seekChange(watch, direction)];
  });
}

/** Goes back to the statement that began the selected line of output. */
export function unprint(bench: Workbench): void {
  const { output } = bench.run;
  if (output.count === 0) return;
  const words = output.wordsUpTo(bench.view.cursors.output.index);
  bench.view.followsOutput = true;
  enqueue(bench, (navigator) => [-1, navigator.unprint(words)]);
}

function* play(bench: Workbench): Task {
  const debugging = bench.run;
  const { navigator } = debugging.session;
  bench.isPlaying = true;
  try {
    for (let elapsed = FRAME_MS; ;) {
      const started = performance.now();
      const { direction } = debugging;
      const { perSecond, unit } = bench.speed.rate;
      const run =
        unit === 'steps'
          ? navigator.move(bench.view.focus === 'assembly' ? 'instruction' : 'statement', direction)
          : navigator.stride(Math.ceil((perSecond * elapsed) / 1000), direction);
      if ((yield* perform(bench, direction, run)).reason !== 'arrived') return;
      yield Math.max(1, (unit === 'steps' ? 1000 / perSecond : FRAME_MS) - (performance.now() - started));
      elapsed = Math.min(LONGEST_FRAME_MS, performance.now() - started);
    }
  } finally {
    bench.isPlaying = false;
    if (['arrived', 'interrupted'].includes(debugging.halt?.reason ?? ''))
      debugging.halt = { reason: 'paused' };
  }
}

export function togglePlay(bench: Workbench): void {
  if (bench.isPlaying) return bench.runner.cancel();
  const debugging = bench.run;
  // At either end of the run there is only one way to go.
  if (debugging.halt?.reason === 'start') debugging.direction = 1;
  if (debugging.halt?.reason === 'finished' || debugging.isAtFailure) debugging.direction = -1;
  bench.runner.add(play(bench));
}

export function turnRound(bench: Workbench): void {
  const debugging = bench.run;
  const wasPlaying = bench.isPlaying;
  bench.runner.cancel();
  debugging.direction = debugging.direction === 1 ? -1 : 1;
  if (wasPlaying) bench.runner.add(play(bench));
}
