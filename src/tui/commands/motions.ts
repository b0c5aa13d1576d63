import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../../debug/data/errors.js';
import type { Motion } from '../../debug/data/requests.js';
import { grouped } from '../../text/counted.js';
import { didYouMean } from '../../text/suggest.js';
import { go, move, runTo, seekChange } from '../actions/moving.js';
import type { UiState } from '../state/ui-state.js';
import { command, type Command, parseCount, required } from './command.js';

const DEFAULT_MARK = 'mark';
const ENDS = new Map([
  ['start', -Infinity],
  ['end', Infinity],
]);

type Going = (ui: UiState, direction: Direction, rest: string) => void;

/** A command and its mirror, named as gdb names them. */
const mirrored = (name: string, short: string, usage: string, does: string, going: Going): Command[] => [
  command(`${name} ${short}`, usage, does, (ui, rest) => going(ui, 1, rest)),
  command(`reverse-${name} r${short}`, usage, `as :${name}, backward`, (ui, rest) => going(ui, -1, rest)),
];

const repeated = (name: string, short: string, does: string, motion: Motion) =>
  mirrored(name, short, '[N]', does, (ui, way, rest) => move(ui, motion, way, parseCount(rest || '1', 1)));

function cycleNamed({ session: { machine, timeline } }: UiState, text: string): number {
  const [, sign, count] = /^([+-]?)\s*(\d.*)$/.exec(text) ?? [];
  if (count) return sign === '' ? parseCount(count) : machine.cycle + Number(`${sign}1`) * parseCount(count);
  const cycle = timeline.marks.get(text) ?? ENDS.get(text);
  if (cycle !== undefined) return cycle;
  throw new DebugError(
    `there is no mark \`${text}\``,
    didYouMean(text, [...timeline.marks.keys(), ...ENDS.keys()]),
  );
}

function mark(ui: UiState, name: string): void {
  const { timeline, machine } = ui.session;
  timeline.mark(name);
  ui.tell(
    `marked cycle ${grouped(machine.cycle)}: ${name === DEFAULT_MARK ? "'" : `:goto ${name}`} comes back`,
  );
}

export const motionCommands: readonly Command[] = [
  ...repeated('stepi', 'si', 'N instructions', 'instruction'),
  ...repeated('step', 's', 'N statements', 'statement'),
  ...repeated('next', 'n', 'N statements, over calls', 'over'),
  ...repeated('finish', 'f', 'out of N routines', 'out'),
  ...repeated('continue', 'c', 'on to the Nth stop', 'continue'),
  ...mirrored('until', 'u', '[WHERE]', 'on to a line, routine, label or *address', runTo),
  ...mirrored('change', 'ch', '[PLACE]', 'on to the next change of a value', seekChange),
  command('goto g', 'CYCLE', 'to a cycle, +N, -N, a mark, start or end', (ui, rest) =>
    go(ui, { kind: 'goto', cycle: cycleNamed(ui, required(rest, 'a cycle or a mark')) }),
  ),
  command('mark m', '[NAME]', 'name this cycle', (ui, rest) => mark(ui, rest || DEFAULT_MARK)),
];
