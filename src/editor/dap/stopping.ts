/** The requests that set breakpoints of the four kinds. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DebugError, orRefusal } from '../../debug/data/errors.js';
import type { DebugSession } from '../../debug/session.js';
import type { ValuePlace } from '../../debug/data/values.js';
import { printable } from '../../text/printable.js';
import type { Breakpoints, Wanted } from './breakpoints.js';
import type { Client } from './client.js';
import type { Debuggee } from './debuggee.js';
import { addressAt } from './disassembly.js';
import { findSource } from './sources.js';
import { frameIndexOf } from './variables.js';

function breakpoint(
  kind: Wanted['kind'],
  sent: { condition?: string },
  where: (session: DebugSession) => string,
): Wanted {
  const options = { condition: sent.condition || undefined };
  return {
    kind,
    identity: JSON.stringify(sent),
    add: (session) => session.stoppoints.addBreakpoint(where(session), options),
  };
}

export function stoppingRequests(breakpoints: Breakpoints, debuggee: () => Debuggee, client: Client) {
  const offered = new Map<string, { place: ValuePlace; frame: number }>();

  function offer({ variablesReference, name, frameId }: Dap.DataBreakpointInfoArguments) {
    const [{ session, variables }, asked] = [debuggee(), frameIndexOf(frameId)];
    const { value, frame } = variablesReference
      ? variables.child(variablesReference, name)
      : { value: session.inspect.value(name, asked), frame: asked };
    if (!value.place) throw new DebugError(`\`${name}\` is not a variable, a word or a register`);
    const dataId = `${value.name} #${offered.size + 1}`;
    offered.set(dataId, { place: value.place, frame });
    return { dataId, description: printable(value.name), accessTypes: ['write'], canPersist: false };
  }

  function watchpoint(sent: Dap.DataBreakpoint): Wanted {
    const { place, frame } = offered.get(sent.dataId) ?? { place: sent.dataId, frame: 0 };
    const options = { frame, condition: sent.condition || undefined };
    return {
      kind: 'data breakpoint',
      identity: JSON.stringify(sent),
      add: ({ stoppoints }) => stoppoints.addWatchpoint(place, options),
    };
  }

  return {
    setBreakpoints({
      source,
      lines = [],
      breakpoints: sent = lines.map((line) => ({ line })),
    }: Dap.SetBreakpointsArguments) {
      const wanted = sent.map((each) =>
        breakpoint(
          'breakpoint',
          each,
          (session) => `${findSource(session, source).name}:${each.line + client.lineOffset}`,
        ),
      );
      return breakpoints.replace(`file ${source.sourceReference || source.path}`, wanted);
    },
    setFunctionBreakpoints: (args: Dap.SetFunctionBreakpointsArguments) =>
      breakpoints.replace(
        'routines',
        args.breakpoints.map((each) => breakpoint('function breakpoint', each, () => each.name)),
      ),
    setInstructionBreakpoints: (args: Dap.SetInstructionBreakpointsArguments) =>
      breakpoints.replace(
        'instructions',
        args.breakpoints.map((each) =>
          breakpoint(
            'instruction breakpoint',
            each,
            () => `*${addressAt(each.instructionReference, each.offset)}`,
          ),
        ),
      ),
    dataBreakpointInfo(args: Dap.DataBreakpointInfoArguments) {
      const info = orRefusal(() => offer(args));
      return info instanceof DebugError ? { dataId: null, description: printable(info.message) } : info;
    },
    setDataBreakpoints: (args: Dap.SetDataBreakpointsArguments) =>
      breakpoints.replace('data', args.breakpoints.map(watchpoint)),
    /** A violation always stops the machine, which cannot pass it. */
    setExceptionBreakpoints: () => ({}),
  };
}
