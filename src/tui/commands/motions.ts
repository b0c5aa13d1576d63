import type { Direction } from '../../../simulator/probe.js';
import { DebugError } from '../../debug/halt.js';
import type { Motion } from '../../debug/navigator.js';
import { grouped } from '../../text/counted.js';
import { didYouMean } from '../../text/suggest.js';
import { goTo, move, runTo, seekChange } from '../actions/moving.js';
import type { Workbench } from '../state/workbench.js';
import { command, type Command, parseCount, required } from './command.js';

const DEFAULT_MARK = 'mark';
const ENDS = new Map([
  ['start', 0],
  ['end', Number.MAX_SAFE_INTEGER],
]);

type Go = (bench: Workbench, direction: Direction, rest: string) => void;

/** A command and its mirror, named as gdb names them. */
const mirrored = (name: string, short: string, usage: string, does: string, go: Go): Command[] => [
  command(`${name} ${short}`, usage, does, (bench, rest) => go(bench, 1, rest)),
  command(`reverse-${name} r${short}`, usage, 'the same, backward', (bench, rest) => go(bench, -1, rest)),
];

const repeated = (name: string, short: string, does: string, motion: Motion) =>
  mirrored(name, short, '[N]', does, (bench, way, rest) =>
    move(bench, motion, way, parseCount(rest || '1', 1)),
  );

function cycleNamed({ run: { marks } }: Workbench, text: string): (present: number) => number {
  const [, sign, count] = /^([+-]?)\s*(\d.*)$/.exec(text) ?? [];
  if (count) {
    const cycles = parseCount(count);
    return (present) => (sign === '' ? cycles : sign === '+' ? present + cycles : present - cycles);
  }
  const cycle = marks.get(text) ?? ENDS.get(text);
  if (cycle !== undefined) return () => cycle;
  throw new DebugError(`there is no mark \`${text}\``, didYouMean(text, [...marks.keys(), ...ENDS.keys()]));
}

function mark(bench: Workbench, name: string): void {
  if (!/^\p{L}\S*$/u.test(name)) throw new DebugError("a mark's name is one word that starts with a letter");
  const { marks, session } = bench.run;
  marks.set(name, session.machine.cycle);
  bench.tell(
    `marked cycle ${grouped(session.machine.cycle)}: ${name === DEFAULT_MARK ? "'" : `:goto ${name}`} comes back`,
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
  command('goto g', 'CYCLE', 'to a cycle, +N, -N, a mark, start or end', (bench, rest) =>
    goTo(bench, cycleNamed(bench, required(rest, 'a cycle or a mark'))),
  ),
  command('mark m', '[NAME]', 'name this cycle', (bench, rest) => mark(bench, rest || DEFAULT_MARK)),
];
