/** Failed checks in R's words. What needs none of R's forms is worded in the model. */
import type { Explanation, Failure, Finding } from '../../model/failures.js';
import { explainPlainly } from '../../model/wording.js';
import { quote } from '../../text/report.js';

export const elementName = (array: string, indices: readonly number[]): string =>
  indices.reduce<string>((base, index) => `(${base} _ ${index})`, array);

export function explain(failure: Failure, finding: Finding): Explanation {
  const plain = explainPlainly(failure, finding, { elementName });
  const advise = (suggestion: string): Explanation => ({ ...plain, suggestion });
  const [first = 0, second = 0, step = 1] = finding.values;
  switch (failure.kind) {
    case 'not-restored': {
      const { form, variable } = failure;
      return {
        message: `\`${variable.name}\` must be ${second} when this \`${form}\` ends, but is ${first}`,
        suggestion: `undo what the body does to \`${variable.name}\`${form === 'let' ? ' and to its value' : ''} before the end`,
      };
    }
    case 'not-empty':
      if (failure.when === 'bound') return advise('clear it first with `->`, or use `+=` or `^=`');
      return {
        message: `${quote(failure.place.span)} must be 0 when this \`let\` ends, but is ${first}`,
        suggestion: 'while a place is borrowed, change the local and leave the place alone',
      };
    case 'runaway': {
      const { name } = failure.variable;
      if (step < 0) return advise('`downto` must land on its bound, from at or above it');
      return step === 1
        ? advise(
            `write \`(for ${name} = a until b …)\`, which does nothing when the range is empty, or \`downto\` to count down`,
          )
        : advise(`write \`(for ${name} = a until b by ${step} …)\`, which need not land on its bound`);
    }
    case 'stepped-over':
      return advise(
        `to take larger steps, write \`(for ${failure.variable.name} = a ${first < second ? 'downto' : 'until'} b by 2 …)\``,
      );
    case 'null-pointer':
      return advise(`test it first, as in ${quote(`(${quote(failure.pointer.span).slice(1, -1)} != 0)`)}`);
    case 'bad-pointer': {
      const occupant = finding.occupantOf(first);
      if (occupant.kind !== 'data') return plain;
      return advise(
        `was a number used for an array? To point at the word, write \`(& ${occupant.data.name})\``,
      );
    }
    case 'array-not-cleared':
    case 'not-cleared':
    case 'condition-changed':
    case 'loop-entry':
    case 'assertion':
    case 'came-round':
    case 'bound-changed':
    case 'value-changed':
    case 'place-moved':
    case 'same-word':
    case 'loan-broken':
    case 'out-of-bounds':
    case 'divide-by-zero':
    case 'overflow':
    case 'inexact':
    case 'negative-size':
    case 'no-room':
    case 'stack-overflow':
    case 'convention':
    case 'rule':
      return plain;
  }
}
