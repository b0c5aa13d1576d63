import type { DebugProtocol } from '@vscode/debugprotocol';
import { DebugError } from '../../debug/data/errors.js';
import type { DebugSession } from '../../debug/session.js';
import { printable } from '../../text/printable.js';
import type { Client } from './client.js';
import { placeOf } from './sources.js';

const MOST_INSTRUCTIONS = 100_000;

export const referenceTo = (address: number): string => `0x${(address >>> 0).toString(16)}`;

/** Memory is addressed by word, so an offset counts words. */
export function addressAt(reference: string, offset = 0): number {
  const address = Number(reference) + offset;
  if (!Number.isSafeInteger(address)) throw new DebugError(`${reference} is not an address`);
  return address;
}

/** The compiler's listing has branches to labels. A line of a PAL file would bring its comment along. */
function instructionAt({ assembly, listing }: DebugSession, address: number): string | undefined {
  const row = listing && assembly.rowOf(address);
  return row === undefined ? assembly.instructionText(address) : assembly.row(row).text.trim();
}

export function disassemble(session: DebugSession, client: Client, args: DebugProtocol.DisassembleArguments) {
  const { memoryReference, offset = 0, instructionOffset = 0, instructionCount } = args;
  const first = addressAt(memoryReference, offset + instructionOffset);
  const length = Math.min(instructionCount, MOST_INSTRUCTIONS);
  const instructions = Array.from({ length }, (_, index): DebugProtocol.DisassembledInstruction => {
    const address = first + index;
    const text = address < 0 ? undefined : instructionAt(session, address);
    // VS Code leaves out a row whose address is -1.
    if (!text)
      return {
        address: address < 0 ? '-1' : referenceTo(address),
        instruction: '',
        presentationHint: 'invalid',
      };
    const range = session.assembly.sourceOf(address);
    const { source: location, line } = range ? placeOf(session, client, range) : {};
    const label = session.assembly.labelAt(address);
    return {
      address: referenceTo(address),
      // VS Code does not show `symbol`, and a branch would then lead nowhere.
      instruction: printable(label ? `${label}: ${text}` : text),
      symbol: label && printable(label),
      location,
      line,
    };
  });
  return { instructions };
}
