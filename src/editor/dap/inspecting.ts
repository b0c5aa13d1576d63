/** The requests that read or edit a machine that stands still. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DebugError } from '../../debug/data/errors.js';
import type { NamedValue } from '../../debug/data/values.js';
import { printable } from '../../text/printable.js';
import type { Client } from './client.js';
import type { Debuggee } from './debuggee.js';
import { disassemble, referenceTo } from './disassembly.js';
import { placeOf } from './sources.js';
import { frameIndexOf } from './variables.js';

const MOST_FRAMES = 10_000;

function stackTrace(
  { session }: Debuggee,
  client: Client,
  { startFrame = 0, levels }: Dap.StackTraceArguments,
) {
  const { inspect } = session;
  const stackFrames = inspect
    .frames(startFrame, Math.min(levels || MOST_FRAMES, MOST_FRAMES))
    .map((frame): Dap.StackFrame => {
      const { source, line, column } = placeOf(session, client, frame);
      // An editor then shows a violation at the program's own call.
      const isPassedOver = frame.isLibrary && session.isAtFailure;
      return {
        id: frame.index + 1,
        name: printable(frame.reversed ? `${frame.routine} (reversed)` : frame.routine),
        source: isPassedOver ? { ...source, presentationHint: 'deemphasize' } : source,
        line,
        column,
        instructionPointerReference: referenceTo(frame.address),
      };
    });
  if (inspect.depth > 0 || startFrame > 0) return { stackFrames, totalFrames: inspect.depth };
  // Without a frame an editor shows no variables, and cannot step.
  const instructionPointerReference = referenceTo(session.machine.pc);
  return {
    stackFrames: [{ id: 1, name: 'outside the source', line: 0, column: 0, instructionPointerReference }],
    totalFrames: 1,
  };
}

function exceptionInfo({ session }: Debuggee): Dap.ExceptionInfoResponse['body'] {
  if (!session.failure) throw new DebugError('no rule has been broken');
  const { code, message, notes = [], suggestion } = session.failure.diagnostic;
  const description = [message, ...notes, ...(suggestion ? [suggestion] : [])].map(printable).join('\n');
  return { exceptionId: code, description, breakMode: 'always' };
}

export function inspectingRequests(debuggee: () => Debuggee, client: Client) {
  async function set(
    { name, place }: NamedValue,
    expression: string,
    frame: number,
    format?: Dap.ValueFormat,
  ) {
    if (!place) throw new DebugError(`\`${name}\` cannot be set`);
    const value = await debuggee().set(place, expression, frame);
    const variable = debuggee().variables.present(value, frame, format);
    // Other names may stand for the same word.
    client.send<Dap.InvalidatedEvent>('invalidated', { areas: ['variables'] });
    return variable;
  }

  return {
    stackTrace: (args: Dap.StackTraceArguments) => stackTrace(debuggee(), client, args),
    scopes: ({ frameId }: Dap.ScopesArguments) => ({
      scopes: debuggee().variables.scopes(frameIndexOf(frameId)),
    }),
    variables: (args: Dap.VariablesArguments) => ({ variables: debuggee().variables.children(args) }),
    evaluate({ expression, frameId, format }: Dap.EvaluateArguments) {
      const [{ session, variables }, frame] = [debuggee(), frameIndexOf(frameId)];
      const { value, variablesReference, indexedVariables } = variables.present(
        session.inspect.value(expression, frame),
        frame,
        format,
      );
      return { result: value, variablesReference, indexedVariables };
    },
    setVariable({ variablesReference, name, value: expression, format }: Dap.SetVariableArguments) {
      const { value, frame } = debuggee().variables.child(variablesReference, name);
      return set(value, expression, frame, format);
    },
    setExpression({ expression, value, frameId, format }: Dap.SetExpressionArguments) {
      const frame = frameIndexOf(frameId);
      return set(debuggee().session.inspect.value(expression, frame), value, frame, format);
    },
    exceptionInfo: () => exceptionInfo(debuggee()),
    disassemble: (args: Dap.DisassembleArguments) => disassemble(debuggee().session, client, args),
  };
}
