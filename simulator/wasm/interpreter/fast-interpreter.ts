import { marks, type Code } from '../../interpreter/code.js';
import { decode, executeOther, type Ending, type Stretch } from '../../interpreter/interpret.js';
import type { Prober } from '../../interpreter/prober.js';
import { fields } from '../../interpreter/records.js';
import type { Memory } from '../../memory.js';
import { turned, type Place } from '../../place.js';
import type { Direction } from '../../probe.js';
import { copyRegisters, type State } from '../../state.js';
import {
  CHECK_STEP_WORDS,
  CHECK_STEPS,
  loopState,
  OLD_TAGS,
  QUESTION,
  TRACE,
  TRACE_WORDS,
} from '../layout.js';
import { CheckCode } from './check-code.js';
import { interpreterModule, returns, type InterpreterLoop } from './loop.js';

/** By whether the memory is shared. V8 then optimises the loop once for all the images of a process. */
const modules = new Map<boolean, WebAssembly.Module>();

const NEVER = -1;

/** Interprets in WebAssembly, which needs no warming up, and does in JavaScript what the loop returns for. */
export class FastInterpreter {
  readonly #code: Code;
  readonly #loop: InterpreterLoop;
  readonly #checkCode: CheckCode;
  readonly #header: Int32Array;
  readonly #question: Int32Array;
  /** The cycles that were left when the prober last made the checks. */
  #evaluatedAt = NEVER;

  constructor(code: Code, memory: WebAssembly.Memory, isShared: boolean) {
    if (!modules.has(isShared)) modules.set(isShared, new WebAssembly.Module(interpreterModule(isShared)));
    this.#code = code;
    this.#loop = new WebAssembly.Instance(modules.get(isShared)!, { host: { memory } })
      .exports[0] as InterpreterLoop;
    this.#checkCode = new CheckCode(code, new Int32Array(memory.buffer, 4 * CHECK_STEPS, CHECK_STEP_WORDS));
    this.#header = new Int32Array(memory.buffer, 0, TRACE + TRACE_WORDS);
    this.#question = this.#header.subarray(QUESTION, QUESTION + 4);
    this.#header[loopState.imageSize] = code.records.count;
  }

  /** As `interpret`, for a machine whose registers and pages are in the WebAssembly memory. */
  run(state: State, stretch: Stretch): Ending {
    const { time, prober, pausesAtEntries, counts } = stretch;
    const header = this.#header;
    const cycles = Math.min(stretch.cycles, TRACE_WORDS);
    const { pc, br, dir } = turned(state, time);
    if (pc >>> 0 >= this.#code.records.count) return 'pc-out-of-range';
    header[loopState.pc] = pc;
    header[loopState.br] = br;
    header[loopState.dir] = dir;
    header[loopState.cyclesLeft] = cycles;
    header[loopState.pauseBefore] = (time > 0 ? marks.breakpoint : 0) | (pausesAtEntries ? marks.entry : 0);
    header[loopState.pauseAfter] = time > 0 ? 0 : marks.breakpoint;
    header[loopState.checkMarks] = prober ? marks.checkForward | marks.checkReverse : 0;
    header[loopState.isWatched] = Number(time < 0 || counts !== undefined);
    header[loopState.oldTagsCycle] = NEVER;
    this.#evaluatedAt = cycles;

    const ending = this.#runLoop(state, stretch);
    const left = header[loopState.cyclesLeft]!;
    // A debugger may take back the checks of the last state, so the prober must be the one to have made them.
    if (prober && ending !== 'paused' && this.#evaluatedAt !== left) this.#evaluateChecks(state, prober);
    if (counts) for (let at = left; at < cycles; at++) counts[header[TRACE + at]!]!++;
    state.cycle += time * (cycles - left);
    ({ pc: state.pc, br: state.br, dir: state.dir } = turned(this.#place(), time));
    return ending;
  }

  #runLoop(state: State, { time, prober }: Stretch): Ending {
    const header = this.#header;
    const code = this.#code;
    for (let isExecuted = 0; ;) {
      const reason = this.#loop(isExecuted, 0, 0);
      if (reason === returns.paused) return 'paused';
      const pc = header[loopState.pc]!;
      isExecuted = 0;
      if (reason === returns.checks) {
        if (this.#evaluateChecks(state, prober!)) return 'violation';
      } else if (code.records.get(pc, fields.instruction) === 0) {
        if (!decode(state, code, header, pc)) return 'executed-data';
      } else {
        const ending = executeOther(state, code, header, pc, header[loopState.dir] as Direction, time);
        if (ending) return ending;
        isExecuted = 1;
      }
    }
  }

  /** Gives whether one fired. */
  #evaluateChecks({ registers, memory }: State, prober: Prober): boolean {
    this.#restoreTags(memory);
    this.#evaluatedAt = this.#header[loopState.cyclesLeft]!;
    const place = this.#place();
    copyRegisters(this.#header, registers);
    const hasFired = prober.checkFrom(place, this.#question);
    if (prober.checks!.has(place.pc)) this.#checkCode.noteEvaluated(place);
    return hasFired;
  }

  #place(): Place {
    const header = this.#header;
    return { pc: header[loopState.pc]!, br: header[loopState.br]!, dir: header[loopState.dir] as Direction };
  }

  /** Puts back the tags that the loop has set in the present state. */
  #restoreTags(memory: Memory): void {
    const header = this.#header;
    if (header[loopState.oldTagsCycle] !== header[loopState.cyclesLeft]) return;
    header[loopState.oldTagsCycle] = NEVER;
    for (let at = OLD_TAGS + header[loopState.oldTagsLength]! - 2; at >= OLD_TAGS; at -= 2) {
      memory.writeTag(header[at]!, header[at + 1]!);
    }
  }
}
