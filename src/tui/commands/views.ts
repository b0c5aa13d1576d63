import { findSource } from '../../debug/breakpoints.js';
import { DebugError } from '../../debug/halt.js';
import { NUMBER_FORMATS } from '../../debug/numbers.js';
import { Program } from '../../run/program.js';
import { spanLine } from '../../text/source.js';
import { find, focusPane, nextFormat, selectFrame } from '../actions/looking.js';
import type { Workbench } from '../state/workbench.js';
import { command, type Command, parseCount, required } from './command.js';
import { dataCommands } from './data.js';

function setFormat(bench: Workbench, name: string): void {
  if (name === '') return nextFormat(bench);
  const format = NUMBER_FORMATS.find((each) => each.startsWith(name));
  if (!format) throw new DebugError(`the formats are ${NUMBER_FORMATS.join(', ')}`);
  bench.view.format = format;
}

function listNamed(bench: Workbench, name: string): void {
  const { view, document } = bench;
  const definition =
    document!.program instanceof Program && document!.program.checked.findRoutine(name)?.span;
  if (definition) {
    view.focus = 'source';
    return view.show(definition.source, spanLine(definition));
  }
  const { file, line, addresses } = bench.run.stops.locate(name);
  view.focus = file ? 'source' : 'assembly';
  if (file) bench.showLine({ file, line: line! });
  else view.cursors.assembly.index = bench.run.assembly.rowOf(addresses[0]!)!;
}

function list(bench: Workbench, where: string): void {
  const { view, sources, document } = bench;
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(required(where, 'a line, file or routine')) ?? [];
  if (!line && !/\.\w+$/.test(where)) return listNamed(bench, where);
  if (document!.isPal && bench.session) return void (view.cursors.assembly.index = Number(line ?? 1) - 1);
  view.show(line && !file ? view.source! : findSource(sources, file ?? where), Number(line ?? 1));
  view.focus = 'source';
}

const stepsIn = (rest: string) => parseCount(rest || '1');

export const viewCommands: readonly Command[] = [
  ...dataCommands,
  command('format', '[NAME]', 'how numbers are written', setFormat),
  command('heat', '', 'show or hide the heat gutter', (bench) => bench.toggleHeat()),
  command('backtrace bt', '', 'fill the screen with the call stack', (bench) => {
    focusPane(bench, 'stack');
    bench.view.isZoomed = bench.view.focus === 'stack';
  }),
  command('frame', 'N', 'look at a frame of the call stack; 0 is the innermost', (bench, rest) =>
    selectFrame(bench, parseCount(rest || '0')),
  ),
  command('up', '[N]', 'look at the caller', (bench, rest) =>
    selectFrame(bench, bench.view.frame + stepsIn(rest)),
  ),
  command('down', '[N]', 'look at the callee', (bench, rest) =>
    selectFrame(bench, bench.view.frame - stepsIn(rest)),
  ),
  command('list l', 'WHERE', 'put the cursor on a line, file, routine or label', list),
  command('find', '[TEXT]', 'put the cursor on the next line with this text', find),
];
