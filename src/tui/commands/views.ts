import { DebugError } from '../../debug/data/errors.js';
import { NUMBER_FORMATS } from '../../debug/data/numbers.js';
import { findSource } from '../../debug/stoppoints/breakpoints.js';
import { Program } from '../../run/program.js';
import { spanLine } from '../../text/source.js';
import { find, focusPane, nextFormat, selectFrame } from '../actions/looking.js';
import type { UiState } from '../state/ui-state.js';
import { command, type Command, parseCount, required } from './command.js';
import { dataCommands } from './data.js';

function setFormat(ui: UiState, name: string): void {
  if (name === '') return nextFormat(ui);
  const format = NUMBER_FORMATS.find((each) => each.startsWith(name));
  if (!format) throw new DebugError(`the formats are ${NUMBER_FORMATS.join(', ')}`);
  ui.view.format = format;
}

function listNamed(ui: UiState, name: string): void {
  const { view, document } = ui;
  const definition =
    document!.program instanceof Program && document!.program.checked.findRoutine(name)?.span;
  if (definition) {
    view.focus = 'source';
    return view.show(definition.source, spanLine(definition));
  }
  const { file, line, addresses } = ui.session.stoppoints.locate(name);
  view.focus = file ? 'source' : 'assembly';
  if (file) ui.showLine({ file, line: line! });
  else view.cursors.assembly.index = ui.session.assembly.rowOf(addresses[0]!)!;
}

function list(ui: UiState, where: string): void {
  const { view, sources, document } = ui;
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(required(where, 'a line, file or routine')) ?? [];
  if (!line && !/\.\w+$/.test(where)) return listNamed(ui, where);
  if (document!.isPal && ui.sessionIfAny) return void (view.cursors.assembly.index = Number(line ?? 1) - 1);
  view.show(line && !file ? view.source! : findSource(sources, file ?? where), Number(line ?? 1));
  view.focus = 'source';
}

const stepsIn = (rest: string) => parseCount(rest || '1');

export const viewCommands: readonly Command[] = [
  ...dataCommands,
  command('format', '[NAME]', 'how numbers are written', setFormat),
  command('heat', '', 'show or hide the heat gutter', (ui) => ui.toggleHeat()),
  command('backtrace bt', '', 'fill the screen with the call stack', (ui) => {
    focusPane(ui, 'stack');
    ui.view.isZoomed = ui.view.focus === 'stack';
  }),
  command('frame', 'N', 'look at a frame of the call stack; 0 is the innermost', (ui, rest) =>
    selectFrame(ui, parseCount(rest || '0')),
  ),
  command('up', '[N]', 'look at the caller', (ui, rest) => selectFrame(ui, ui.view.frame + stepsIn(rest))),
  command('down', '[N]', 'look at the callee', (ui, rest) => selectFrame(ui, ui.view.frame - stepsIn(rest))),
  command('list l', 'WHERE', 'put the cursor on a line, file, routine or label', list),
  command('find', '[TEXT]', 'put the cursor on the next line with this text', find),
];
