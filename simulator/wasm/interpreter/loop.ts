/** The interpreter's loop in WebAssembly. It does what that of `interpret` does, and returns for anything rare. */
import { REGISTER_COUNT } from '../../instructions.js';
import { marks } from '../../interpreter/code.js';
import { BRANCHES, OTHERS, UPDATES, XORS } from '../../interpreter/interpret.js';
import { events, FIRST_SAMPLES, SAMPLE_INTERVAL } from '../../interpreter/profile.js';
import { fields, RECORD_WORDS } from '../../interpreter/records.js';
import { CODE_MARK } from '../../pages.js';
import type { Variable } from '../emit/encoder.js';
import { ModuleBuilder } from '../emit/module.js';
import { op } from '../emit/opcodes.js';
import { loopState, RECORDS, TRACE, WORDS } from '../layout.js';
import { bytes, locate, noteEvents } from './addresses.js';
import { writeCheckLoop } from './check-loop.js';
import { Writer, type Expression, type Opcode } from './writer.js';

/** Why the loop has returned: it has paused, or JavaScript must execute the next instruction or make its checks. */
export const returns = { paused: 0, instruction: 1, checks: 2 } as const;

/** The first argument is 1 if JavaScript has executed the instruction. The others are not used. */
export type InterpreterLoop = (isExecuted: number, second: number, third: number) => number;

/** There are few, so that V8 can keep them in registers. `record` is the byte offset of that of `PC`. */
type Locals = Record<'record' | 'br' | 'dir' | 'cyclesLeft' | 'attention', Variable>;

const RECORD_SHIFT = Math.log2(4 * RECORD_WORDS);

/** What `Profile.noteCall` does. */
function noteCall(code: Writer, record: Variable): void {
  const [CALLS, BUSY] = [RECORDS + fields.calls, RECORDS + fields.busyRegisters];
  const count = code.define(code.word(CALLS, record));
  code.store(CALLS, record, ['+', count, 1]);
  noteEvents(code, record, events.called);
  code.when(['|', ['unsigned<', count, FIRST_SAMPLES], ['isZero', ['%', count, SAMPLE_INTERVAL]]], () => {
    const register = code.define(0);
    code.scope('loop', 'sample', () => {
      const bit: Expression = ['<<', ['!=', code.word(0, bytes(register)), 0], register];
      code.store(BUSY, record, ['|', code.word(BUSY, record), bit]);
      code.set(register, ['+', register, 1]);
      code.jump('sample', ['<', register, REGISTER_COUNT]);
    });
  });
}

/** The code for each opcode. */
function instructionCases(code: Writer, { br, dir, attention, record }: Locals): Map<number, () => void> {
  const slot = (byte: number): Expression => code.byte(RECORDS + fields.instruction, record, byte);
  const [changed, left, right] = [code.word(0, slot(1)), code.word(0, slot(2)), code.word(0, slot(3))];
  const number = code.word(RECORDS + fields.number, record);
  // An instruction has a right register or a number, and the other is 0.
  const operand: Expression = ['|', right, number];
  const change = (value: Expression): void => code.store(0, slot(1), value);
  const setBr = (value: Expression): void => {
    code.store(loopState.oldBr, 0, br);
    code.set(br, value);
  };
  const leap = (): void => setBr(['+', br, number]);
  const cases = new Map<number, () => void>();

  for (const [update, opcode] of Object.entries(UPDATES)) {
    cases.set(opcode, () =>
      change([update as Opcode, changed, update === '^' ? operand : ['*', operand, dir]]),
    );
  }
  for (const [operation, opcode] of Object.entries(XORS)) {
    const value: Expression =
      operation === 'nor' ? ['^', ['|', left, right], -1] : [operation as Opcode, left, operand];
    cases.set(opcode, () => change(['^', changed, value]));
  }
  for (const [comparison, opcode] of Object.entries(BRANCHES)) {
    cases.set(opcode, () => code.when([comparison as Opcode, left, right], leap));
  }
  cases.set(OTHERS.branch, leap);
  cases.set(OTHERS.nothing, () => {});
  cases.set(OTHERS.negate, () => change(['-', 0, changed]));
  cases.set(OTHERS['reversing-branch'], () => {
    leap();
    code.set(dir, ['-', 0, dir]);
    code.set(attention, ['^', attention, code.word(loopState.checkMarks)]);
  });
  cases.set(OTHERS['swap-branch'], () => {
    code.when(br, () => noteCall(code, record));
    const offset = code.define(['*', br, dir]);
    setBr(['*', changed, dir]);
    change(offset);
  });
  cases.set(OTHERS.exchange, () => {
    const cell = locate(code, {
      record,
      address: code.define(right),
      shift: 0,
      isWrite: true,
      missing: 'instruction',
    });
    const [found, given] = [code.define(code.word(WORDS, cell)), code.define(changed)];
    code.jump('instruction', ['=', found, CODE_MARK]);
    code.store(WORDS, cell, given);
    change(found);
    const event = code.define(['select', events.wordForward, events.wordReverse, ['>', dir, 0]]);
    const opposite: Expression = ['^', event, events.wordForward | events.wordReverse];
    noteEvents(code, record, ['|', ['select', event, 0, found], ['select', opposite, 0, given]]);
  });
  return cases;
}

/** Ends a cycle: moves `PC`, and pauses, makes the checks there or goes straight on. */
function writeMove(code: Writer, locals: Locals): void {
  const { br, dir, cyclesLeft, attention, record } = locals;
  const flags = code.word(RECORDS + fields.flags, record);
  const pc: Expression = ['asr', record, RECORD_SHIFT];
  const pauseAt = (address: Expression): void => {
    code.store(loopState.pc, 0, address);
    code.jump('paused');
  };
  code.set(cyclesLeft, ['-', cyclesLeft, 1]);
  code.when(
    ['|', br, code.word(loopState.isWatched)],
    () => {
      const next = code.define(['+', pc, ['select', br, dir, br]]);
      code.when(br, () => {
        const leap: Expression = ['select', events.looped, events.skipped, ['<', ['^', br, dir], 0]];
        noteEvents(code, record, ['select', events.strayed, leap, code.word(loopState.oldBr)]);
        code.store(loopState.oldBr, 0, br);
      });
      code.when(code.word(loopState.isWatched), () => {
        code.store(TRACE, bytes(cyclesLeft), pc);
        code.when(['&', flags, code.word(loopState.pauseAfter)], () => pauseAt(next));
      });
      code.when(['unsigned>=', next, code.word(loopState.imageSize)], () => pauseAt(next));
      code.set(record, ['<<', next, RECORD_SHIFT]);
    },
    () => {
      code.set(record, ['+', record, ['<<', dir, RECORD_SHIFT]]);
      code.when(['unsigned>=', pc, code.word(loopState.imageSize)], () => pauseAt(pc));
    },
  );
  code.when(['isZero', cyclesLeft], () => pauseAt(pc));
  code.jump('cycle', ['isZero', ['&', flags, attention]]);
  code.when(['&', flags, code.word(loopState.pauseBefore)], () => pauseAt(pc));
  writeCheckLoop(code, locals, { passed: 'cycle', unsure: 'checks' });
}

/** A module whose one function is an `InterpreterLoop`. It suits every image. */
export function interpreterModule(isMemoryShared: boolean): Uint8Array<ArrayBuffer> {
  const builder = new ModuleBuilder<never>();
  const { out } = builder.define();
  const code = new Writer(out);
  const dir = code.define(code.word(loopState.dir));
  const checkMark: Expression = ['select', marks.checkForward, marks.checkReverse, ['>', dir, 0]];
  const locals = {
    dir,
    record: code.define(['<<', code.word(loopState.pc), RECORD_SHIFT]),
    br: code.define(code.word(loopState.br)),
    cyclesLeft: code.define(code.word(loopState.cyclesLeft)),
    attention: code.define([
      '|',
      code.word(loopState.pauseBefore),
      ['&', code.word(loopState.checkMarks), checkMark],
    ]),
  };
  code.store(loopState.oldBr, 0, locals.br);
  const nextOpcode = code.byte(RECORDS + fields.instruction, locals.record, 0);
  const opcode = code.define(['select', OTHERS.nothing, nextOpcode, () => out.parameter(op.get, 0)]);

  const reasons = Object.entries(returns);
  for (const [label] of reasons.toReversed()) out.open(op.block, label);
  code.scope('loop', 'execute', () => {
    code.scope('block', 'cycle', () => {
      code.scope('block', 'move', () =>
        code.dispatch(opcode, instructionCases(code, locals), 'move', 'instruction'),
      );
      writeMove(code, locals);
    });
    code.set(opcode, nextOpcode);
    code.jump('execute');
  });
  for (const [, reason] of reasons) {
    out.close();
    if (reason !== returns.paused) code.store(loopState.pc, 0, ['asr', locals.record, RECORD_SHIFT]);
    for (const name of ['br', 'dir', 'cyclesLeft'] as const) code.store(loopState[name], 0, locals[name]);
    code.push(['return', reason]);
  }
  return builder.finish(isMemoryShared);
}
