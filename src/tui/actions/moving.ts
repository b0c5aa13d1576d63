/** Everything that moves the machine. */
import type { Direction } from '../../../simulator/probe.js';
import type { Run } from '../../debug/halt.js';
import { directionOf, type Motion, type Request } from '../../debug/requests.js';
import { formatWord } from '../../debug/numbers.js';
import { play } from '../../debug/play.js';
import type { Task } from '../state/runner.js';
import type { Workbench } from '../state/workbench.js';
import { chosenArray, cursorLocation, memoryRows, selectedPlace, shownValues } from './selection.js';

/** The memory pane scrolls to a change among this many rows. */
const ROWS_SEARCHED = 1000;

/** Selects the value at fault, so that one key goes to its last change, and keeps a watched one selected. */
function selectValue(bench: Workbench): void {
  const { halt, failure, isAtFailure } = bench.run;
  const name = halt?.reason === 'change' ? halt.change.name : undefined;
  const key = isAtFailure ? failure!.culprit?.key : undefined;
  if (name === undefined && key === undefined) return;
  const index = shownValues(bench).findIndex(
    (each) => each.key === key || each.name === name || (name && each.alias === name),
  );
  if (index < 0) return;
  bench.view.cursors.variables.index = index;
  if (key && (bench.view.focus === 'memory' || bench.view.focus === 'registers'))
    bench.view.focus = 'variables';
}

/** Scrolls the memory pane to what has changed, unless it is in use. */
function revealChange(bench: Workbench): void {
  const { inspect } = bench.run;
  const { focus, opened, cursors } = bench.view;
  if (focus === 'memory') return;
  const array = opened && chosenArray(bench, opened);
  const index = array
    ? inspect.firstChange(array)
    : memoryRows(bench, 0, opened ? 0 : ROWS_SEARCHED).findIndex((row) =>
        row.array ? inspect.firstChange(row.array) >= 0 : row.formerly !== undefined,
      );
  if (index >= 0) cursors.memory.index = index;
}

function* perform(bench: Workbench, request: Request): Run {
  const { run: session, view } = bench;
  const { cycle } = session.machine;
  const motion = session.run(request);
  [bench.direction, view.cursors.stack.index] = [directionOf(request, cycle), 0];
  if (bench.playback === 'paused') bench.playback = undefined;
  try {
    return yield* motion;
  } finally {
    // The library's frames are passed over, as its statements are.
    const isStepping = session.halt?.reason === 'arrived' || session.halt?.reason === 'breakpoint';
    view.cursors.stack.index = isStepping ? 0 : session.inspect.ownFrame;
    if (request.kind !== 'return' || session.machine.cycle !== cycle) bench.follow();
    selectValue(bench);
    revealChange(bench);
  }
}

export function go(bench: Workbench, request: Request): void {
  bench.start(perform(bench, request));
}

export function move(bench: Workbench, motion: Motion, direction: Direction, count = 1): void {
  go(bench, { kind: 'step', motion, direction, count });
}

export function runTo(bench: Workbench, direction: Direction, where?: string): void {
  go(bench, { kind: 'until', where: where || cursorLocation(bench), direction });
}

/** Goes to a change of `place`, or of the selected value. */
export function seekChange(bench: Workbench, direction: Direction, place?: string): void {
  go(bench, {
    kind: 'change',
    place: place || selectedPlace(bench).place,
    frame: bench.view.frame,
    direction,
  });
}

/** Goes back to the statement that began the selected line of output. */
export function unprint(bench: Workbench): void {
  if (bench.run.output.count === 0) return;
  const line = bench.view.cursors.output.index;
  go(bench, { kind: 'unprint', line });
  bench.view.followsOutput = true;
}

/** Reads the file again, and goes to where the machine was. */
export function reload(bench: Workbench): void {
  bench.reload();
  if (!bench.session || bench.notice) return;
  function* task(): Task {
    bench.tell('reloaded: looking for the old place; Esc interrupts');
    try {
      yield* perform(bench, { kind: 'return' });
    } finally {
      bench.tell(`reloaded: ${bench.run.describe(bench.view.format)}`);
    }
  }
  bench.start(task());
}

export function setValue(bench: Workbench, place: string, expression: string): void {
  function* task(): Task {
    const { run: session, view } = bench;
    const { length } = session.edits;
    try {
      const { name, value } = yield* session.setting(place, expression, view.frame);
      const text = `${name} = ${formatWord(value!, view.format)}`;
      const consequence =
        'the past is changed too, so C shows what would have led here; :restart drops the edits';
      bench.tell(session.edits.length > length ? `${text}: ${consequence}` : `${text} already`);
    } finally {
      bench.follow();
    }
  }
  bench.start(task());
}

function* playing(bench: Workbench): Task {
  bench.playback = 'playing';
  try {
    yield* play(bench.run, bench.speed, {
      direction: () => bench.direction,
      motion: () => (bench.view.focus === 'assembly' ? 'instruction' : 'statement'),
      perform: (request) => perform(bench, request),
    });
  } finally {
    const reason = bench.session?.halt?.reason;
    bench.playback = reason === 'arrived' || reason === 'interrupted' ? 'paused' : undefined;
  }
}

export function togglePlay(bench: Workbench): void {
  if (bench.playback === 'playing') return bench.runner.cancel();
  const { halt, isAtFailure, direction } = bench.run;
  // At either end of the run there is only one way to go.
  if (halt?.reason === 'start') bench.direction = 1;
  if (halt?.reason === 'finished' || isAtFailure) bench.direction = direction > 0 ? -1 : 1;
  bench.start(playing(bench));
}

export function turnRound(bench: Workbench): void {
  const wasPlaying = bench.playback === 'playing';
  if (!bench.session) return;
  bench.runner.cancel();
  bench.direction = bench.direction === 1 ? -1 : 1;
  if (wasPlaying) bench.start(playing(bench));
}
