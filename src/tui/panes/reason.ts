/** Why the machine is where it is, in words. */
import { basename } from 'node:path';
import type { Change } from '../../debug/halt.js';
import { argumentsAfter } from '../../run/call.js';
import { counted } from '../../text/counted.js';
import { spanLine, spanText } from '../../text/source.js';
import { selection } from '../actions/selection.js';
import type { Workbench } from '../state/workbench.js';
import { type Segment, styled } from '../text/line.js';
import { formatWord } from '../text/numbers.js';

const WORDS_SHOWN = 16;

function placeOf({ document }: Workbench, file: string, line: number): string {
  return file === document!.file ? `line ${line}` : `${basename(file)}:${line}`;
}

function describeChange(bench: Workbench, { name, before, after, file, line }: Change): string {
  const [from, to] = [before, after].map((value) =>
    value === undefined ? undefined : formatWord(value, bench.view.format),
  );
  const subject = file && line ? placeOf(bench, file, line) : 'this step';
  const tense = bench.run.direction > 0 ? 'd' : 's';
  if (from === undefined) return `${subject} create${tense} \`${name}\` as ${to}`;
  return to === undefined
    ? `${subject} release${tense} \`${name}\` at ${from}`
    : `${subject} change${tense} \`${name}\` from ${from} to ${to}`;
}

function describeEnd({ run: { session }, view }: Workbench): string {
  const { call, routine } = session.subject;
  if (routine?.kind === 'test') return `test ${routine.name} passed`;
  if (!call) return 'finished: the run can now go backward';
  const values = argumentsAfter(call, session.machine).map((value, index) => {
    const words = [value].flat();
    const text = words
      .slice(0, WORDS_SHOWN)
      .map((word) => formatWord(word, view.format))
      .join(' ');
    return `${call.routine.parameters[index]!.name} = ${text}${words.length > WORDS_SHOWN ? ' …' : ''}`;
  });
  return `${call.routine.name} returned${values.length > 0 ? `: ${values.join(', ')}` : ''}`;
}

function describeStep(bench: Workbench): string {
  const { machine, guide } = bench.run.session;
  const here = guide.whereabouts();
  if (machine.br !== 0) return `stepped into a branch pair, from address ${machine.pc - machine.br}`;
  if (!here) return 'stepped';
  const place = placeOf(bench, here.span.source.name, spanLine(here.span));
  const form = /^\(\s*([^\s()]+)/.exec(spanText(here.span).slice(0, 40))?.[1];
  const where = here.resuming && form ? `the end of the \`${form}\` at ${place}` : place;
  return `stepped to ${where}${bench.run.session.frame()?.reversed ? ', in a routine that runs in reverse' : ''}`;
}

function describeFailure(bench: Workbench, kind: string): Segment {
  const { code, file, line } = bench.run.failure!;
  const culprit = bench.document!.isPal ? undefined : selection(bench);
  const advice = culprit ? `W goes back to what last changed \`${culprit.name}\`` : 'S steps back';
  return styled(`${kind} ${code} at ${placeOf(bench, file, line)}: ${advice}`, 'error');
}

export function reasonOf(bench: Workbench): Segment {
  const { halt, session, direction } = bench.run;
  if (bench.isPlaying)
    return styled(`playing at ${bench.speed.label}: + and - change speed, r turns round, Space pauses`);
  switch (halt?.reason) {
    case undefined:
      return styled('running: Esc interrupts');
    case 'arrived':
      return styled(describeStep(bench));
    case 'start':
      return styled('at the start');
    case 'finished':
      return styled(describeEnd(bench), 'strong');
    case 'interrupted':
    case 'paused':
      return styled(halt.reason, 'warning');
    case 'breakpoint': {
      const found = session.stops.current.breakpoints.find(({ id }) => id === halt.id);
      const where = found?.site ? `${basename(found.site.source.name)}:${found.site.line}` : found?.where;
      return styled(
        `breakpoint ${halt.id}${where ? ` at ${where}` : ''}${found?.condition ? ` if ${found.condition}` : ''}`,
        'warning',
      );
    }
    case 'change':
      return styled(describeChange(bench, halt.change), 'changed');
    case 'unchanged': {
      const doubt = bench.options.optimise ? ', but optimised code can hide a change: try without -O' : '';
      return styled(
        `nothing changes \`${halt.name}\` ${direction > 0 ? 'after' : 'before'} this cycle${doubt}`,
        'warning',
      );
    }
    case 'unreached':
      return styled(`the run is not there at any ${direction > 0 ? 'later' : 'earlier'} cycle`, 'warning');
    case 'interval':
      return styled(`stopped, as every ${counted(halt.cycles, 'cycle')}`, 'warning');
    case 'violation':
    case 'fault':
      return describeFailure(bench, halt.reason);
  }
}
