/** fast-check arbitraries of R programs, each with what the oracle makes of it. */
import fc from 'fast-check';
import { annotationsOf } from '../oracle/annotations.js';
import { interpret, type Outcome } from '../oracle/oracle.js';
import { Malformed } from '../oracle/reader.js';
import { type Form, type Layout, layOut, rewritten } from './form.js';
import { Dice } from './generate/dice.js';
import { BREAKABLE, type Breakable } from './generate/faults.js';
import { addressProgram, type Plan, program } from './generate/program.js';
import { reductionsOf } from './shrink.js';

export interface Sample extends Layout {
  readonly form: Form;
  readonly input: number[];
  readonly expected: Outcome;
}

const MAX_STEPS = 40_000;
const MAX_REPAIRS = 8;

function judged(form: Form): Sample {
  const layout = layOut(form);
  const { input } = annotationsOf(layout.text);
  return {
    ...layout,
    form,
    input,
    expected: interpret(layout.text, { input, maxSteps: MAX_STEPS }),
  };
}

function without(sample: Sample, statement: Form | undefined): Sample {
  return judged(rewritten(sample.form, (form) => (form === statement ? [] : undefined)));
}

/** Takes out the statements that break a rule by accident. What is left often comes very close to breaking one. */
function repaired(sample: Sample): Sample | undefined {
  for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
    if (sample.expected.status !== 'violation') return sample;
    const within = sample.statementsAt[sample.expected.line]!;
    if (within.some(({ planted }) => planted)) return sample;
    // The line is a function's.
    if (within.length === 0) return undefined;
    sample = without(sample, within.at(-1));
  }
  return undefined;
}

function draft(dice: Dice, plan: Plan): Sample {
  return judged(program(dice, plan));
}

class Programs extends fc.Arbitrary<Sample> {
  constructor(
    private readonly statuses: readonly Outcome['status'][],
    private readonly attempt: (dice: Dice) => Sample | undefined,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<Sample> {
    for (;;) {
      const sample = this.attempt(new Dice(random));
      if (sample && this.statuses.includes(sample.expected.status)) return new fc.Value(sample, 0);
    }
  }

  canShrinkWithoutContext(value: unknown): value is Sample {
    return typeof value === 'object' && value !== null && 'form' in value;
  }

  /** The context is where the last good reduction stood: going on from there saves trying the earlier ones each time. */
  shrink(sample: Sample, position: unknown): fc.Stream<fc.Value<Sample>> {
    function* smaller() {
      const reductions = reductionsOf(sample.form);
      for (let tried = 0; tried < reductions.length; tried++) {
        const index = (Number(position ?? 0) + tried) % reductions.length;
        try {
          const reduced = judged(reductions[index]!());
          if (reduced.expected.status !== 'undecided') yield new fc.Value(reduced, index);
        } catch (error) {
          if (!(error instanceof Malformed)) throw error;
        }
      }
    }
    return new fc.Stream(smaller());
  }
}

export const validPrograms = new Programs(['finished'], (dice) =>
  repaired(draft(dice, { daring: dice.pick([0, 0, 0, 0.03, 0.15, 0.4]) })),
);

function withoutOneStatement(dice: Dice, sample: Sample | undefined): Sample | undefined {
  const nested = sample?.statementsAt.flatMap((within) => within.slice(1).slice(-1)) ?? [];
  return sample && without(sample, dice.pick(nested));
}

export function programsBreaking(code: Breakable): fc.Arbitrary<Sample> {
  return new Programs(['violation'], (dice) => {
    const sample = repaired(draft(dice, { daring: 0, fault: code }));
    return sample?.expected.status === 'violation' && sample.expected.code === code ? sample : undefined;
  });
}

/** A rule is broken on purpose, or by a generator that takes chances, or by leaving a statement out. */
export const brokenPrograms = new Programs(['violation'], (dice) => {
  if (dice.chance(0.65)) return repaired(draft(dice, { daring: 0, fault: dice.pick(BREAKABLE) }));
  if (dice.chance(0.6)) return draft(dice, { daring: dice.pick([0.1, 0.4]) });
  return withoutOneStatement(dice, repaired(draft(dice, { daring: 0 })));
});

/** Small programs that compute addresses in every way. Some of them break a rule. */
export const addressPrograms = new Programs(['finished', 'violation'], (dice) => {
  const sample = judged(addressProgram(dice, dice.pick([0, 0.1, 0.4])));
  return dice.chance(0.5) ? sample : repaired(sample);
});
