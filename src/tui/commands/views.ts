import { findSource, locate } from '../../debug/breakpoints.js';
import type { Region } from '../../debug/guide.js';
import { DebugError } from '../../debug/halt.js';
import { regionAt } from '../../debug/values.js';
import { findNamed, suggestAmong } from '../../run/arguments.js';
import { spanLine } from '../../text/source.js';
import {
  find,
  focusPane,
  nextFormat,
  openRegion,
  selectFrame,
  showPlots,
  togglePlot,
} from '../actions/looking.js';
import type { Workbench } from '../state/workbench.js';
import { formatWord, NUMBER_FORMATS } from '../text/numbers.js';
import { command, type Command, parseCount, required, wordsOf } from './command.js';

const WORDS_PRINTED = 64;
const WORDS_OF_BARE_MEMORY = 1024;

/** A static array, unless a variable hides it. */
function arrayNamed({ run: { session }, view }: Workbench, name: string): Region | undefined {
  const isHidden = Object.keys(session.variables(view.frame)).some(
    (each) => each.toLowerCase() === name.toLowerCase(),
  );
  const { regions } = session.guide;
  const region = regions.find((each) => each.name === name) ?? findNamed(regions, name);
  return isHidden || region?.kind === 'word' ? undefined : region;
}

function print(bench: Workbench, text: string): void {
  const { session } = bench.run;
  const { format, frame } = bench.view;
  const array = arrayNamed(bench, text);
  if (array) {
    const words = Array.from({ length: Math.min(array.length, WORDS_PRINTED) }, (_, index) =>
      formatWord(session.machine.readMemory(array.address + index), format),
    );
    return bench.tell(`${text} = ${words.join(' ')}${array.length > WORDS_PRINTED ? ' …' : ''}`, 'strong');
  }
  const value = session.evaluate(required(text, 'an expression'), frame);
  const other = formatWord(value, format === 'signed' ? 'hex' : 'signed');
  bench.tell(`${text} = ${formatWord(value, format)}  (${other})`, 'strong');
}

function plot(bench: Workbench, rest: string): void {
  if (rest === '') return togglePlot(bench);
  const { session } = bench.run;
  const arrays = session.guide.regions.filter(({ kind }) => kind !== 'word');
  const regionOf = (name: string): Region => {
    const pointer = session.variables(bench.view.frame)[name];
    const region = pointer === undefined ? arrayNamed(bench, name) : regionAt(session.guide, pointer);
    if (!region) throw new DebugError(`there is no array \`${name}\``, suggestAmong(arrays, name));
    return region;
  };
  showPlots(bench, rest === 'off' && !arrayNamed(bench, rest) ? [] : wordsOf(rest).map(regionOf));
}

function showMemory(bench: Workbench, text: string): void {
  const { session } = bench.run;
  const address = session.evaluate(required(text, 'an address'), bench.view.frame);
  const bare: Region = { name: '(memory)', kind: 'array', address, length: WORDS_OF_BARE_MEMORY };
  const region = regionAt(session.guide, address) ?? bare;
  openRegion(bench, region, address - region.address);
}

function setFormat(bench: Workbench, name: string): void {
  if (name === '') return nextFormat(bench);
  const format = NUMBER_FORMATS.find((each) => each.startsWith(name));
  if (!format) throw new DebugError(`the formats are ${NUMBER_FORMATS.join(', ')}`);
  bench.view.format = format;
}

function list(bench: Workbench, where: string): void {
  const { view, sources, document } = bench;
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(required(where, 'a line, file or routine')) ?? [];
  const routine = line || /\.\w+$/.test(where) ? undefined : locate(bench.run.session.guide, where);
  if (routine && !routine.site) {
    view.focus = 'assembly';
    view.cursors.assembly.index = bench.run.assembly.rowOf(routine.probes[0]!.address)!;
  } else if (document!.isPal && bench.debugging) view.cursors.assembly.index = Number(line ?? 1) - 1;
  else {
    const definition = routine && bench.program.checked.findRoutine(where)?.span;
    const source =
      routine?.site?.source ?? (line && !file ? view.source! : findSource(sources, file ?? where));
    view.focus = 'source';
    view.show(
      source,
      definition?.source === source ? spanLine(definition) : (routine?.site?.line ?? Number(line ?? 1)),
    );
  }
}

const stepsIn = (rest: string) => parseCount(rest || '1');

export const viewCommands: readonly Command[] = [
  command('print p', 'EXPR', 'the value of an R expression; $3 is a register', print),
  command('plot', 'ARRAY…|off', 'show arrays as live plots', plot),
  command('memory x', 'ADDRESS', 'show memory from an array or an address on', showMemory),
  command('format', '[NAME]', 'how numbers are written', setFormat),
  command('heat', '', 'show or hide the heat gutter', (bench) => bench.toggleHeat()),
  command('backtrace bt', '', 'fill the screen with the call stack', (bench) => {
    focusPane(bench, 'stack');
    bench.view.isZoomed = bench.view.focus === 'stack';
  }),
  command('frame', 'N', 'look at a frame of the call stack', (bench, rest) =>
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
