/** Everything that moves the machine. */
import type { Direction } from '../../../simulator/probe.js';
import type { DebugTask } from '../../debug/data/halt.js';
import { formatWord } from '../../debug/data/numbers.js';
import { directionOf, type Motion, type MotionRequest } from '../../debug/data/requests.js';
import { play } from '../../debug/play.js';
import { chosenArray, cursorLocation, memoryRows, selectedPlace, shownValues } from '../state/selection.js';
import type { UiTask } from '../state/task-runner.js';
import type { UiState } from '../state/ui-state.js';

/** The memory pane scrolls to a change among this many rows. */
const ROWS_SEARCHED = 1000;

/** Selects the value at fault, so that one key goes to its last change, and keeps a watched one selected. */
function selectValue(ui: UiState): void {
  const { halt, failure, isAtFailure } = ui.session;
  const name = halt?.reason === 'change' ? halt.change.name : undefined;
  const key = isAtFailure ? failure!.culprit?.key : undefined;
  if (name === undefined && key === undefined) return;
  const index = shownValues(ui).findIndex(
    (each) => each.key === key || each.name === name || (name && each.alias === name),
  );
  if (index < 0) return;
  ui.view.cursors.variables.index = index;
  if (key && (ui.view.focus === 'memory' || ui.view.focus === 'registers')) ui.view.focus = 'variables';
}

/** Scrolls the memory pane to what has changed, unless it is in use. */
function revealChange(ui: UiState): void {
  const { inspect } = ui.session;
  const { focus, opened, cursors } = ui.view;
  if (focus === 'memory') return;
  const array = opened && chosenArray(ui, opened);
  const index = array
    ? inspect.firstChange(array)
    : memoryRows(ui, 0, opened ? 0 : ROWS_SEARCHED).findIndex((row) =>
        row.array ? inspect.firstChange(row.array) >= 0 : row.formerly !== undefined,
      );
  if (index >= 0) cursors.memory.index = index;
}

function* perform(ui: UiState, request: MotionRequest): DebugTask {
  const { session, view } = ui;
  const { cycle } = session.machine;
  const motion = session.run(request);
  [ui.direction, view.cursors.stack.index] = [directionOf(request, cycle), 0];
  if (ui.playback === 'paused') ui.playback = undefined;
  try {
    return yield* motion;
  } finally {
    // The library's frames are passed over, as its statements are.
    const isStepping = session.halt?.reason === 'arrived' || session.halt?.reason === 'breakpoint';
    view.cursors.stack.index = isStepping ? 0 : session.inspect.ownFrame;
    if (request.kind !== 'return' || session.machine.cycle !== cycle) ui.follow();
    selectValue(ui);
    revealChange(ui);
  }
}

export function go(ui: UiState, request: MotionRequest): void {
  ui.start(perform(ui, request));
}

export function move(ui: UiState, motion: Motion, direction: Direction, count = 1): void {
  go(ui, { kind: 'step', motion, direction, count });
}

export function runTo(ui: UiState, direction: Direction, where?: string): void {
  go(ui, { kind: 'until', where: where || cursorLocation(ui), direction });
}

/** Goes to a change of `place`, or of the selected value. */
export function seekChange(ui: UiState, direction: Direction, place?: string): void {
  go(ui, {
    kind: 'change',
    place: place || selectedPlace(ui).place,
    frame: ui.view.frame,
    direction,
  });
}

/** Goes back to the statement that began the selected line of output. */
export function unprint(ui: UiState): void {
  if (ui.session.output.count === 0) return;
  const line = ui.view.cursors.output.index;
  go(ui, { kind: 'unprint', line });
  ui.view.followsOutput = true;
}

/** Reads the file again, and goes to where the machine was. */
export function reload(ui: UiState): void {
  ui.reload();
  if (!ui.sessionIfAny || ui.notice) return;
  function* task(): UiTask {
    ui.tell('reloaded: looking for the old place; Esc interrupts');
    try {
      yield* perform(ui, { kind: 'return' });
    } finally {
      ui.tell(`reloaded: ${ui.session.describe(ui.view.format)}`);
    }
  }
  ui.start(task());
}

export function setValue(ui: UiState, place: string, expression: string): void {
  function* task(): UiTask {
    const { session, view } = ui;
    const { length } = session.edits;
    try {
      const { name, value } = yield* session.setting(place, expression, view.frame);
      const text = `${name} = ${formatWord(value!, view.format)}`;
      const consequence =
        'the past is changed too, so C shows what would have led here; :restart drops the edits';
      ui.tell(session.edits.length > length ? `${text}: ${consequence}` : `${text} already`);
    } finally {
      ui.follow();
    }
  }
  ui.start(task());
}

function* playing(ui: UiState): UiTask {
  ui.playback = 'playing';
  try {
    yield* play(ui.session, ui.speed, {
      direction: () => ui.direction,
      motion: () => (ui.view.focus === 'assembly' ? 'instruction' : 'statement'),
      perform: (request) => perform(ui, request),
    });
  } finally {
    const reason = ui.sessionIfAny?.halt?.reason;
    ui.playback = reason === 'arrived' || reason === 'interrupted' ? 'paused' : undefined;
  }
}

export function togglePlay(ui: UiState): void {
  if (ui.playback === 'playing') return ui.runner.cancel();
  const { halt, isAtFailure, direction } = ui.session;
  // At either end of the run there is only one way to go.
  if (halt?.reason === 'start') ui.direction = 1;
  if (halt?.reason === 'finished' || isAtFailure) ui.direction = direction > 0 ? -1 : 1;
  ui.start(playing(ui));
}

export function turnRound(ui: UiState): void {
  const wasPlaying = ui.playback === 'playing';
  if (!ui.sessionIfAny) return;
  ui.runner.cancel();
  ui.direction = ui.direction === 1 ? -1 : 1;
  if (wasPlaying) ui.start(playing(ui));
}
