/** Turns a stop of the machine into a message about the source. */
import { evaluate } from '../../simulator/formula.js';
import type { Machine } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { spanLine, type Span } from '../text/source.js';
import type { Build } from '../compiler/build.js';
import { callStack, stackAt } from './stack.js';
import type { CallStack } from '../model/debug-info.js';
import type { Explanation } from '../model/failures.js';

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
  const site = build.sites.checks[stop.index]!;
  const { failure } = site;
  const explanation = failure.explain({
    values: site.values().map((value) => evaluate(value, machine)),
    result: stop.result,
    statics: build.statics,
    loans: build.sites.loans,
  });
  return report(build, machine, stackAt(build, site, machine, FRAMES_SHOWN), failure.code, {
    span: failure.span,
    ...explanation,
  });
}
