/** Why the machine is where it is, in words. */
import { argumentsAfter } from '../run/call.js';
import { counted, grouped } from '../text/counted.js';
import type { Change, Halt } from './data/halt.js';
import { formatWord, type NumberFormat } from './data/numbers.js';
import { isCall } from './program/instruction-facts.js';
import type { DebugSession } from './session.js';
import type { DebugTarget } from './target/debug-target.js';

const WORDS_SHOWN = 16;
const DIFFERENCES_SHOWN = 6;

/** A value that an edited run begins with, and the program does not. */
export interface Difference {
  readonly name: string;
  readonly value: number;
  readonly original: number;
}

export interface DescriptionContext {
  readonly session: DebugSession;
  readonly target: DebugTarget;
  readonly format: NumberFormat;
  /** What the breakpoint that was met says of itself, even if that has removed it. */
  readonly breakpoint?: {
    readonly where: string;
    readonly file?: string;
    readonly line?: number;
    readonly condition?: string;
  };
  differences(): readonly Difference[];
}

export const baseName = (file: string): string =>
  file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);

function lineName({ session }: DescriptionContext, file: string, line: number): string {
  return file === session.sources[0]!.name ? `line ${line}` : `${baseName(file)}:${line}`;
}

function describeChange(
  context: DescriptionContext,
  { name, before, after, others, file, line }: Change,
): string {
  const [from, to] = [before, after].map((value) =>
    value === undefined ? undefined : formatWord(value, context.format),
  );
  const subject = file && line ? lineName(context, file, line) : 'this step';
  const tense = context.session.direction > 0 ? 'd' : 's';
  const rest = others ? `, and ${counted(others, 'more word')}` : '';
  if (from === undefined) return `${subject} create${tense} \`${name}\` as ${to}${rest}`;
  return to === undefined
    ? `${subject} release${tense} \`${name}\` at ${from}${rest}`
    : `${subject} change${tense} \`${name}\` from ${from} to ${to}${rest}`;
}

function describeStart({ session, format, differences }: DescriptionContext): string {
  if (session.edits.length === 0) return 'at the start';
  const { cycle } = session.machine;
  const when =
    cycle === 0
      ? ''
      : `, ${counted(Math.abs(cycle), 'cycle')} ${cycle > 0 ? 'later' : 'earlier'} than before`;
  const all = differences();
  const listed = all
    .slice(0, DIFFERENCES_SHOWN)
    .map(
      ({ name, value, original }) =>
        `${name} = ${formatWord(value, format)} (not ${formatWord(original, format)})`,
    );
  const more = all.length > DIFFERENCES_SHOWN ? ', and more' : '';
  return `at the start of the edited run${when}${listed.length > 0 ? `: it begins with ${listed.join(', ')}${more}` : ''}`;
}

type Nested = number | readonly Nested[];

const flattened = (value: Nested): number[] =>
  typeof value === 'number' ? [value] : value.flatMap(flattened);

function describeEnd({ session, target: { call, routine }, format }: DescriptionContext): string {
  if (routine?.kind === 'test') return `test ${routine.name} passed`;
  if (!call) return 'finished: the run can now go backward';
  const values = argumentsAfter(call, session.machine).map((value, index) => {
    const words = flattened(value);
    const text = words.slice(0, WORDS_SHOWN).map((word) => formatWord(word, format));
    return `${call.passed[index]!.parameter.name} = ${text.join(' ')}${words.length > WORDS_SHOWN ? ' …' : ''}`;
  });
  return `${call.routine.name} returned${values.length > 0 ? `: ${values.join(', ')}` : ''}`;
}

/** A branch is passed twice: as it leaps, and as its partner's leap lands on it. */
function describeLanding(context: DescriptionContext): string | undefined {
  const { session, target } = context;
  const { image, pc, br } = session.machine;
  if (br === 0) return undefined;
  if (isCall(image, pc))
    return `on the return from \`${session.assembly.labelAt(pc - br) ?? `*${pc - br}`}\``;
  const from = target.build ? undefined : session.assembly.sourceOf(pc - br);
  return `as the branch from ${from ? lineName(context, from.file, from.line) : `address ${pc - br}`} lands`;
}

function describePlace(context: DescriptionContext): string | undefined {
  const { inspect } = context.session;
  const { position } = inspect;
  if (!position) return undefined;
  const { file, line, isResuming, keyword } = position;
  const place = lineName(context, file, line);
  const where = isResuming && keyword ? `the end of the \`${keyword.text}\` at ${place}` : place;
  const remark =
    describeLanding(context) ?? (inspect.frames(0, 1)[0]?.reversed && 'in a routine that runs in reverse');
  return remark ? `${where}, ${remark}` : where;
}

function describeBreakpoint(context: DescriptionContext, id: number): string {
  const { where, file, line, condition } = context.breakpoint ?? {};
  const place = file ? `${baseName(file)}:${line}` : where;
  const landing = describeLanding(context);
  return `breakpoint ${id}${place ? ` at ${place}` : ''}${condition ? ` if ${condition}` : ''}${landing ? `, ${landing}` : ''}`;
}

export function describeHalt(context: DescriptionContext, halt: Halt | undefined): string {
  if (!halt) return 'running';
  const { direction, machine } = context.session;
  switch (halt.reason) {
    case 'arrived': {
      const place = describePlace(context);
      return place ? `stepped to ${place}` : 'stepped';
    }
    case 'start':
      return describeStart(context);
    case 'finished':
      return describeEnd(context);
    case 'interrupted':
      return 'interrupted';
    case 'breakpoint':
      return describeBreakpoint(context, halt.id);
    case 'change':
      return describeChange(context, halt.change);
    case 'unknown':
      return `stopped at ${describePlace(context)}: \`${halt.name}\` is not available, so ${halt.id ? `stop ${halt.id}` : 'the search'} cannot be kept here`;
    case 'unchanged':
      return `nothing changes \`${halt.name}\` ${direction > 0 ? 'after' : 'before'} this cycle`;
    case 'unreached':
      return `the run is not there at any ${direction > 0 ? 'later' : 'earlier'} cycle`;
    case 'interval':
      return `stopped, as every ${counted(halt.cycles, 'cycle')}`;
    case 'returned':
      return `back at ${describePlace(context)}, ${halt.hit ? `visit ${grouped(halt.hit)}` : `cycle ${grouped(machine.cycle)}`}`;
    case 'lost':
      return `at the start, since the old place cannot be found: ${halt.why}`;
    case 'violation':
    case 'fault': {
      const { code, file, line } = halt.diagnostic;
      const what = `${halt.reason} ${code} at ${lineName(context, file, line)}`;
      if (direction < 0 && code === 'input-exhausted')
        return `the way to the edit reads more input than this run has: going back stops at ${lineName(context, file, line)}`;
      return direction > 0 ? what : `no run leads to the edit: going back meets ${what}`;
    }
  }
}
