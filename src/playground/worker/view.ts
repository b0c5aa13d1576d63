/** What the page shows of a session, as plain data. */
import type { DebugSession } from '../../browser.js';
import { baseName } from '../../debug/describe.js';
import type { NumberFormat } from '../../debug/data/numbers.js';
import { argumentText, valueText } from '../../debug/inspect/value-text.js';
import type { NamedValue } from '../../debug/data/values.js';
import { printable } from '../../text/printable.js';
import type { FrameRow, ValueRow, View } from '../protocol.js';
import type { ArrayChoice } from '../stored/document.js';
import { figureOf } from './figure.js';
import { withAdvice } from './program-file.js';

/** What the user has chosen to look at. */
export interface Focus {
  /** Absent for the innermost frame outside the library. */
  frame?: number;
  format: NumberFormat;
  array?: ArrayChoice;
}

const WORDS_PREVIEWED = 12;
const STATICS_SHOWN = 200;
const FRAMES_SHOWN = 50;
const LINES_SHOWN = 300;
const LONGEST_LINE = 1000;

function rowOf(session: DebugSession, named: NamedValue, format: NumberFormat): ValueRow {
  const { name, value, formerly, array, place } = named;
  const text = valueText(session.inspect, named, format, WORDS_PREVIEWED);
  return {
    name,
    text,
    place,
    isAvailable: value !== undefined,
    isChanged: formerly !== undefined,
    isArray: !!array,
  };
}

function framesOf(session: DebugSession, format: NumberFormat): FrameRow[] {
  const { inspect, sources } = session;
  return inspect.frames(0, FRAMES_SHOWN).map(({ index, routine, reversed, file, line }) => {
    const values = inspect.argumentsOf(index).map((each) => argumentText(each, format));
    const place = file === sources[0]!.name ? `line ${line}` : `${baseName(file)}:${line}`;
    return { index, call: [routine, ...values].join(' '), place, reversed };
  });
}

/** Inside an included file or the library, it is the call that led there. */
function rangeOf({ inspect, sources, failure, isAtFailure }: DebugSession, frame: number): View['range'] {
  const root = sources[0]!;
  const { file, line = 1, column = 1, endLine = line, endColumn = column } = failure?.diagnostic ?? {};
  if (isAtFailure && file === root.name && frame === inspect.ownFrame)
    return { start: root.lineStart(line) + column - 1, end: root.lineStart(endLine) + endColumn - 1 };
  const places = [...(frame === 0 ? [inspect.position] : []), ...inspect.frames(frame, FRAMES_SHOWN)];
  const found = places.find((place) => place?.file === root.name);
  return found && { start: found.start, end: found.end };
}

function failureOf({ failure, isAtFailure }: DebugSession): View['failure'] {
  if (!failure || !isAtFailure) return undefined;
  const { name = '', place } = failure.culprit ?? {};
  return { message: withAdvice(failure.diagnostic), culprit: place && { name, place } };
}

function outputOf({ output }: DebugSession): View['output'] {
  const { count } = output;
  const cut = (line: string) => (line.length > LONGEST_LINE ? `…${line.slice(-LONGEST_LINE)}` : line);
  const lines = output.slice(Math.max(0, count - LINES_SHOWN), count);
  return { count, lastLines: lines.map((line) => cut(line).split('\t').map(printable).join('\t')) };
}

export function stateOf(session: DebugSession, focus: Focus) {
  const { inspect, machine, timeline, assembly, stoppoints } = session;
  const { frame = inspect.ownFrame, format } = focus;
  const arrays = [...new Set(inspect.arrays(frame).map(({ name }) => name))].slice(0, STATICS_SHOWN);
  const choice =
    focus.array ??
    (arrays.length > 0 ? { names: arrays.slice(0, 1), style: 'plot' as const, width: 0 } : undefined);
  const rows = (values: readonly NamedValue[], shownAs = format) =>
    values.map((each) => rowOf(session, each, shownAs));
  return {
    cycle: machine.cycle,
    last: timeline.last,
    isWhole: timeline.isWhole,
    status: session.describe(format),
    format,
    failure: failureOf(session),
    range: rangeOf(session, frame),
    assemblyRow: assembly.rowOf(machine.pc),
    breakpoints: stoppoints.all.flatMap(({ line }) => line ?? []),
    frames: framesOf(session, format),
    depth: inspect.depth,
    frame,
    variables: rows([...inspect.variables(frame), ...inspect.staticsOutside(frame, STATICS_SHOWN)]),
    registers: [
      ...rows(inspect.controlRegisters(), 'signed'),
      ...rows(inspect.registers(assembly.registers)),
    ],
    arrays,
    figure: choice && figureOf(inspect, choice, frame),
    output: outputOf(session),
    input: { position: machine.inputPosition, length: session.input.length },
  } satisfies Partial<View>;
}
