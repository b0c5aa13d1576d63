import type { Probe } from '../../simulator/probe.js';
import { spanLine } from '../text/source.js';
import { excursion } from './excursion.js';
import type { Guide } from './guide.js';
import type { Change } from './halt.js';
import { writersOf } from './instruction-facts.js';
import { fires } from './probes.js';

/** A value to watch. The engines look only for its probes; `examine` then decides whether it really changes. */
export interface Watch {
  readonly name: string;
  /** The same for two watches of the same value, whatever each calls it. */
  readonly key: string;
  /** One of these fires somewhere in every statement that changes the value. */
  readonly probes: readonly Probe[];
  /** Within a statement a variable or word may be lent out, so only a register is compared more finely. */
  readonly grain: 'statement' | 'instruction';
  /** Statements with no instructions share a cycle, and a local may exist on only one side of them. */
  read(side: 'arriving' | 'leaving'): number | undefined;
}

/** No statement but a call of the library runs long, and one that runs longer than this is passed over. */
const LONGEST_STATEMENT = 1 << 26;

/** The cycles between which the present statement runs, and what it does to the watched value. */
export function examine(guide: Guide, watch: Watch): { from: number; to: number; change?: Change } {
  const { machine } = guide;
  const breakpoints = watch.grain === 'statement' ? guide.statements : undefined;
  const limits = { maxCycles: breakpoints ? LONGEST_STATEMENT : 1, breakpoints };
  return excursion(machine, () => {
    if (breakpoints && !fires(breakpoints, machine)) machine.runBack(limits);
    const [from, before, span] = [machine.cycle, watch.read('leaving'), guide.whereabouts()?.span];
    const stop = machine.run(limits);
    const isWhole = !breakpoints || stop.reason === 'finished' || fires(breakpoints, machine);
    const after = isWhole ? watch.read('arriving') : before;
    // A local is 0 when it ceases to exist, so that alone is no change.
    const isChanged = before !== after && !(before === 0 && after === undefined);
    const change = { name: watch.name, before, after, file: span?.source.name, line: span && spanLine(span) };
    return { from, to: machine.cycle, change: isChanged ? change : undefined };
  });
}

export function watchRegister({ machine }: Guide, index: number): Watch {
  const name = `$${index}`;
  const probes = writersOf(machine.image, index);
  return { name, key: name, probes, grain: 'instruction', read: () => machine.registers[index] };
}

export function wordWatch(
  { machine }: Guide,
  name: string,
  address: number,
  probes: readonly Probe[],
): Watch {
  return { name, key: `*${address}`, probes, grain: 'statement', read: () => machine.readMemory(address) };
}
