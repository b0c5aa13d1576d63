import { instructionAt } from './image.js';
import { MEMORY_LIMIT, TAPE_LIMIT } from './limits.js';
import { turned } from './place.js';
import type { Direction } from './probe.js';
import type { State } from './state.js';
import type { FaultCode } from './stop.js';

/** Says why the next cycle cannot happen. */
export function faultMessage(state: State, time: Direction, code: FaultCode): string {
  const address = turned(state, time).pc;
  const instruction = instructionAt(state.image, address);
  const word = instruction && state.registers[instruction.right];
  const leap = state.br === 0 ? '' : `; BR is ${state.br}, so a branch may lack its partner`;
  switch (code) {
    case 'pc-out-of-range':
      return `PC is ${address}, outside the program (0 to ${state.image.size - 1})${leap}`;
    case 'executed-data':
      return `PC is ${address}, where there is data and no instruction${leap}`;
    case 'exchange-with-code':
      return `EXCH with address ${word}, which holds an instruction`;
    case 'input-exhausted':
      return `READ is past the end of the input, which has ${state.input.length} word${state.input.length === 1 ? '' : 's'}`;
    case 'memory-limit':
      if (instruction?.kind === 'exchange') {
        return `EXCH with address ${word} would pass the limit of ${MEMORY_LIMIT} words of memory touched`;
      }
      return `the ${instruction?.kind === 'emit' ? 'garbage' : 'output'} tape is at its limit of ${TAPE_LIMIT} words`;
  }
}
