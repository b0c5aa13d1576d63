/** Turns a stop of the machine into a message about the source. */
import { evaluate } from '../../simulator/formula.js';
import type { Machine } from '../../simulator/machine.js';
import type { Stop } from '../../simulator/stop.js';
import { diagnosticAt, type Diagnostic } from '../text/diagnostic.js';
import { spanLine, type Span } from '../text/source.js';
import type { Build } from '../compiler/build.js';
import { callStack, stackAt } from './stack.js';
import type { CallStack } from '../model/debug-info.js';
import { codeOf, type Explanation, type Failure, type Finding } from '../model/failures.js';
import { dataAt } from '../model/layout.js';
import { explain } from '../languages/r/wording.js';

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

export interface Violation {
  readonly failure: Failure;
  readonly finding: Finding;
}

/** Undefined unless the stop is a violation. It reads the machine, which must still be at the stop. */
export function violationOf(build: Build, machine: Machine, stop: Stop): Violation | undefined {
  if (stop.reason !== 'violation') return undefined;
  const site = build.sites.checks[stop.index]!;
  const { failure } = site;
  const finding: Finding = {
    values: site.values().map((value) => evaluate(value, machine)),
    result: stop.result,
    loan: failure.kind === 'loan-broken' ? build.sites.loans[stop.result - 1] : undefined,
    occupantOf(address) {
      const data = dataAt(build.statics, address);
      return data ? { kind: 'data', data } : { kind: 'free' };
    },
    readMemory: (address) => machine.readMemory(address),
  };
  return { failure, finding };
}

/** Undefined unless the stop is a violation or a fault. */
export function explainStop(build: Build, machine: Machine, stop: Stop): Diagnostic | undefined {
  if (stop.reason === 'fault') return diagnosticHere(build, machine, stop.code, stop.message);
  if (stop.reason !== 'violation') return undefined;
  const { failure, finding } = violationOf(build, machine, stop)!;
  const stack = stackAt(build, build.sites.checks[stop.index]!, machine, FRAMES_SHOWN);
  const explanation = (build.program.language?.explain ?? explain)(failure, finding);
  return report(build, machine, stack, codeOf(failure), { span: failure.span, ...explanation });
}
