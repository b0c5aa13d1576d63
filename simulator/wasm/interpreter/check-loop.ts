/** The part of the interpreter's loop that runs the programs of check-code.ts. */
import { PROBE_SHIFT } from '../../interpreter/profile.js';
import { fields } from '../../interpreter/records.js';
import { CODE_MARK } from '../../pages.js';
import { ValueEmitter } from '../emit/values.js';
import type { Variable } from '../emit/encoder.js';
import { CHECK_STEPS, loopState, OLD_TAGS, QUESTION, RECORDS, TAGS, WORDS } from '../layout.js';
import { Algebra } from '../values/algebra.js';
import { bytes, locate } from './addresses.js';
import { COMPARISONS, COMPUTED, opcodeOfJump, opcodeOfOperator, opcodes, STEP_WORDS } from './check-code.js';
import type { Expression, Writer } from './writer.js';

/** Sets `found` to what `lookUp` gives. A table is its length, then each start followed by its value. */
function writeLookUp(code: Writer, table: Variable, key: Variable, found: Variable): void {
  const [low, high] = [code.define(0), code.define(code.word(CHECK_STEPS, table))];
  code.set(found, 0);
  code.scope('loop', 'search', () =>
    code.when(['<', low, high], () => {
      const middle = code.define(['>>', ['+', low, high], 1]);
      const pair = code.define(['+', table, ['<<', middle, 3]]);
      code.when(
        ['<', key, code.word(CHECK_STEPS + 1, pair)],
        () => code.set(high, middle),
        () => {
          code.set(found, code.word(CHECK_STEPS + 2, pair));
          code.set(low, ['+', middle, 1]);
        },
      );
      code.jump('search');
    }),
  );
}

function keepOldTag(code: Writer, cyclesLeft: Variable, address: Variable, old: Expression): void {
  const isThisCycle: Expression = ['=', code.word(loopState.oldTagsCycle), cyclesLeft];
  const length = code.define(['select', code.word(loopState.oldTagsLength), 0, isThisCycle]);
  code.store(OLD_TAGS, bytes(length), address);
  code.store(OLD_TAGS + 1, bytes(length), old);
  code.store(loopState.oldTagsLength, 0, ['+', length, 2]);
  code.store(loopState.oldTagsCycle, 0, cyclesLeft);
}

/** Jumps to `passed`, or to `unsure` if JavaScript must put the tags back and make the checks. */
export function writeCheckLoop(
  code: Writer,
  { br, dir, record, cyclesLeft }: Record<'br' | 'dir' | 'record' | 'cyclesLeft', Variable>,
  { passed, unsure }: Record<'passed' | 'unsure', string>,
): void {
  const algebra = new Algebra();
  const [left, right] = [algebra.opaque(), algebra.opaque()];
  const values = new ValueEmitter(code.out, algebra, () => {
    throw new Error("the interpreter's loop imports no function");
  });
  const [a, b] = [values.variableOf(left), values.variableOf(right)];
  const next = code.define(
    code.word(RECORDS + fields.checkProgram, ['+', record, bytes(['select', 0, dir, br])]),
  );
  code.jump(unsure, ['<=', next, 0]);

  code.scope('loop', 'step', () => {
    const step = code.define(next);
    const operand = (index: number): Expression => [
      '+',
      code.word(0, bytes(code.byte(CHECK_STEPS, step, 1 + index))),
      code.word(CHECK_STEPS + index, step),
    ];
    const extra = code.word(CHECK_STEPS + 3, step);
    const give = (value: Expression): void => code.store(0, bytes(code.byte(CHECK_STEPS, step, 1)), value);
    const reach = (isWrite: boolean): Variable =>
      locate(code, { record, address: a, shift: PROBE_SHIFT, isWrite, missing: unsure });
    const cases = new Map<number, () => void>();
    cases.set(opcodes.pass, () => code.jump(passed));
    cases.set(opcodes.load, () => {
      const word = code.define(code.word(WORDS, reach(false)));
      code.jump(unsure, ['=', word, CODE_MARK]);
      give(word);
    });
    cases.set(opcodes.tag, () => give(code.word(TAGS, reach(false))));
    cases.set(opcodes.setTag, () => {
      const cell = reach(true);
      keepOldTag(code, cyclesLeft, a, code.word(TAGS, cell));
      code.store(TAGS, cell, b);
    });
    cases.set(opcodes.lookUp, () => {
      writeLookUp(code, code.define(extra), a, b);
      give(b);
    });
    cases.set(opcodes.ask, () => {
      [extra, code.byte(CHECK_STEPS, step, 1), a, b].forEach((word, at) =>
        code.store(QUESTION + at, 0, word),
      );
      code.jump(unsure);
    });
    for (const comparison of COMPARISONS) {
      cases.set(opcodeOfJump(comparison), () => code.when([comparison, a, b], () => code.set(next, extra)));
    }
    for (const operator of COMPUTED) {
      const value = algebra.apply(operator, left, right);
      cases.set(opcodeOfOperator(operator), () => values.conditionally(() => give(() => values.push(value))));
    }

    code.set(a, operand(1));
    code.set(b, operand(2));
    code.set(next, ['+', step, 4 * STEP_WORDS]);
    code.dispatch(code.byte(CHECK_STEPS, step, 0), cases, 'step', unsure);
  });
}
