/** Turns a stop of the machine into data about the source, and that into a message. */
import { evaluate } from '../../simulator/formula.js';
import type { Machine } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import type { Build } from '../compiler/build.js';
import type { CallStack, Frame } from '../model/debug-info.js';
import {
  codeOf,
  type Explanation,
  type Extent,
  type Failure,
  type Finding,
  type Occupant,
} from '../model/failures.js';
import { STACK_WORDS } from '../model/limits.js';
import { arrayOf, inZone, occupantNear, occupantOf } from '../model/memory-map.js';
import type { Expression } from '../model/tree.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { spanLine, type Span } from '../text/source.js';
import { callStack, stackAt } from './stack.js';

export interface Violation {
  readonly failure: Failure;
  readonly finding: Finding;
}

/** How many frames are searched for the name of a local array. */
const FRAMES_SEARCHED = 50;

/** The arrays and stacks that a frame has names for, as far as their sizes are known. */
function extentsIn(frame: Frame): Extent[] {
  const values = new Map(frame.variables().map(({ variable, value }) => [variable, value]));
  const sizeOf = (size: Expression) =>
    size.kind === 'number' ? size.value : size.kind === 'variable' ? values.get(size.variable) : undefined;
  return [...values].flatMap(([{ name, shape }, address]): Extent[] => {
    if (!shape || address === undefined) return [];
    if (shape.kind === 'stack') return [{ kind: 'stack', name, address, length: STACK_WORDS }];
    const dimensions = shape.dimensions.map(sizeOf);
    if (!dimensions.every((size) => size !== undefined)) return [];
    return [{ kind: 'array', name, address, length: dimensions.reduce((a, b) => a * b, 1), dimensions }];
  });
}

/** The local array that the failure itself names. */
function namedExtent(failure: Failure, values: readonly number[]): Extent[] {
  const [address = 0] = values;
  if (failure.kind === 'out-of-bounds' && failure.array)
    return [{ kind: 'array', name: failure.array.name, address, length: values[2]! }];
  const isFlat =
    failure.kind === 'array-not-cleared' &&
    failure.variable.shape?.kind === 'array' &&
    failure.variable.shape.dimensions.length === 1;
  return isFlat ? [{ kind: 'array', name: failure.variable.name, address, length: values[1]! }] : [];
}

/** Tells which rule an access through an unknown pointer has broken. */
function told({ failure, finding }: Violation): Violation {
  if (failure.kind !== 'bad-pointer' || !failure.pointer) return { failure, finding };
  const { span, place, pointer } = failure;
  const [address = 0, base = 0] = finding.values;
  if (base === 0) return { failure: { kind: 'null-pointer', span, pointer }, finding };
  return place.kind === 'element' && arrayOf(finding.occupantOf(base))
    ? { failure: { kind: 'out-of-bounds', span, place }, finding: { ...finding, values: [base, address] } }
    : { failure, finding };
}

/** Undefined unless the stop is a violation. The finding reads the machine, which must stay at the stop. */
export function violationOf(build: Build, machine: Machine, stop: Stop): Violation | undefined {
  if (stop.reason !== 'violation') return undefined;
  const site = build.sites.checks[stop.index]!;
  const { failure } = site;
  const { memory } = build;
  const values = site.values().map((value) => evaluate(value, machine));
  const readMemory = (address: number) => machine.readMemory(address);

  function find(address: number): Occupant {
    const occupant = occupantOf(memory, address, readMemory, () => memory.code.end);
    if (!inZone(memory.localArea, address)) return occupant;
    // The outermost name is that of the whole array, where an inner one may be that of a row.
    const named = [
      ...namedExtent(failure, values),
      ...stackAt(build, site, machine, FRAMES_SEARCHED).frames.toReversed().flatMap(extentsIn),
    ].find((extent) => address >= extent.address - 1 && address <= extent.address + extent.length);
    return named ? occupantNear(named, address) : occupant;
  }

  const loan = failure.kind === 'loan-broken' ? build.sites.loans[stop.result - 1] : undefined;
  return told({ failure, finding: { values, result: stop.result, loan, occupantOf: find, readMemory } });
}

const FRAMES_SHOWN = 12;

/** Trouble inside the library is reported at the user's line that led there. */
function report(
  build: Build,
  machine: Machine,
  stack: CallStack,
  code: string,
  explanation: Explanation,
): Diagnostic {
  const { frames, omitted } = stack;
  const { message, suggestion, span: found = frames[0]?.span ?? build.entry.span } = explanation;
  const outside = frames.findIndex(({ span }) => !span.source.isLibrary);
  const isInLibrary = found.source.isLibrary && outside > 0;
  const span: Span = isInLibrary ? frames[outside]!.span : found;
  return diagnosticAt(
    span,
    code,
    isInLibrary ? `in \`${frames[outside - 1]!.routine.name}\`: ${message}` : message,
    {
      ...(suggestion && !isInLibrary && { suggestion }),
      cycle: machine.cycle,
      stack: frames.map(({ routine, reversed, span: at }) => ({
        routine: routine.name,
        reversed,
        file: at.source.name,
        line: spanLine(at),
      })),
      ...(omitted > 0 && { omittedFrames: omitted }),
    },
  );
}

/** A message at the statement that the machine is in. */
export function diagnosticHere(build: Build, machine: Machine, code: string, message: string): Diagnostic {
  return report(build, machine, callStack(build, machine, FRAMES_SHOWN), code, { message });
}

/** Undefined unless the stop is a violation or a fault. */
export function explainStop(build: Build, machine: Machine, stop: Stop): Diagnostic | undefined {
  if (stop.reason === 'fault') return diagnosticHere(build, machine, stop.code, stop.message);
  if (stop.reason !== 'violation') return undefined;
  const { failure, finding } = violationOf(build, machine, stop)!;
  const stack = stackAt(build, build.sites.checks[stop.index]!, machine, FRAMES_SHOWN);
  const explanation = build.program.language.explain(failure, finding);
  return report(build, machine, stack, codeOf(failure), { span: failure.span, ...explanation });
}
