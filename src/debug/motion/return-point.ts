/** Where a session was, in terms that outlast an edit of the program: a line, and which visit of it. */
import type { Image } from '../../../simulator/image.js';
import type { Probe } from '../../../simulator/probe.js';
import { type SourceFile, spanLine } from '../../text/source.js';
import type { Halt, DebugTask } from '../data/halt.js';
import { survivingLine } from '../program/line-tracking.js';
import type { ProgramMap } from '../program/program-map.js';
import type { SecondMachine } from '../target/second-machine.js';
import type { Motions } from './motions.js';

/** The new program may take longer to get there, or never end. It is given this many times as long, and a start. */
const PATIENCE = 8;
const LEAST_CYCLES = 1 << 26;

export interface ReturnPoint {
  readonly cycle: number;
  readonly image: Image;
  /** Why its lines and visits say nothing of another run. */
  readonly obstacle?: string;
  readonly line?: {
    readonly source: SourceFile;
    readonly number: number;
    readonly isResuming: boolean;
    readonly probes: readonly Probe[];
  };
  readonly second: SecondMachine;
}

export function returnPointOf(
  map: ProgramMap,
  second: SecondMachine,
  frame: number,
  obstacle?: string,
): ReturnPoint {
  const { cycle, image } = map.machine;
  const state = map.state();
  const span = frame === 0 ? state.position?.span : state.frame(frame)?.span;
  const isResuming = frame === 0 && (state.position?.isResuming ?? false);
  const number = span ? spanLine(span) : 0;
  const line = span && {
    source: span.source,
    number,
    isResuming,
    probes: map.visitsOf(span.source, number, isResuming),
  };
  return { cycle, image, obstacle, line, second };
}

export function isSameCode(a: Image, b: Image): boolean {
  const fields = ['mnemonic', 'changed', 'left', 'right', 'number', 'label'] as const;
  return (
    a.size === b.size &&
    a.start === b.start &&
    a.data.every((word, address) => word === b.data[address]) &&
    a.code.every((instruction, address) =>
      fields.every((field) => instruction?.[field] === b.code[address]?.[field]),
    )
  );
}

export function* returnTo(
  point: ReturnPoint,
  map: ProgramMap,
  second: SecondMachine,
  motions: Motions,
): DebugTask {
  const lost = (why: string): Halt => ({ reason: 'lost', why });
  const { line, obstacle } = point;
  if (obstacle) return lost(obstacle);
  if (!line?.probes.length) return lost('the machine was not at a statement');
  const source = map.sources.find(({ name }) => name === line.source.name);
  const number = source && survivingLine(line.source.text, source.text, line.number);
  const probes = number ? map.visitsOf(source!, number, line.isResuming) : [];
  if (probes.length === 0) return lost(`line ${line.number} is gone`);

  const { count: hit } = yield* point.second.count(line.probes, point.cycle);
  if (hit === 0) return lost('the machine was not at a statement');
  const { count: seen, cycle } = yield* second.count(probes, point.cycle * PATIENCE + LEAST_CYCLES, hit);
  if (seen < hit)
    return lost(`line ${number} is now reached ${seen === 0 ? 'never' : `only ${seen} of ${hit} times`}`);
  const halt = yield* motions.goto(cycle);
  return halt.reason === 'arrived' ? { reason: 'returned', hit } : halt;
}
