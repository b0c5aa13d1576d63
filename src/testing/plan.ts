import type { Routine } from '../model/tree.js';
import { usageError } from '../text/usage-error.js';
import { checkArity, findNamed, suggestAmong, type Argument } from '../run/arguments.js';
import { EVERY_WORD, type Draw, type Range } from './draws.js';

/** A number, a static array's name, or a range to draw from. */
export type ArgumentChoice = Argument | Range;

/** In order, or by the parameters' names. One that is left out by name is drawn from every word. */
export type ArgumentChoices = readonly ArgumentChoice[] | Readonly<Record<string, ArgumentChoice>>;

export interface Plan {
  /** One for each argument that is drawn. */
  readonly ranges: readonly Range[];
  argumentsFor(draw: Draw): Argument[];
}

const isRange = (choice: ArgumentChoice): choice is Range => typeof choice === 'object' && choice !== null;

function inOrder(routine: Routine, choices: ArgumentChoices): readonly ArgumentChoice[] {
  if (Array.isArray(choices)) {
    checkArity(routine, choices.length);
    return choices;
  }
  const ordered = routine.parameters.map((): ArgumentChoice => EVERY_WORD);
  for (const [name, choice] of Object.entries(choices)) {
    const parameter = findNamed(routine.parameters, name);
    if (!parameter) {
      throw usageError(
        `\`${routine.name}\` has no parameter \`${name}\``,
        suggestAmong(routine.parameters, name),
      );
    }
    ordered[routine.parameters.indexOf(parameter)] = choice;
  }
  return ordered;
}

function checkRange({ min, max }: Range, name: string): void {
  const areWords = [min, max].every((end) => Number.isInteger(end) && end === (end | 0));
  if (areWords && min <= max) return;
  throw usageError(
    `\`${name}\` cannot be drawn from ${min}..${max}`,
    `a range goes upward, within ${EVERY_WORD.min}..${EVERY_WORD.max}`,
  );
}

export function planArguments(routine: Routine, choices: ArgumentChoices = {}): Plan {
  const ordered = inOrder(routine, choices);
  for (const [index, choice] of ordered.entries()) {
    if (isRange(choice)) checkRange(choice, routine.parameters[index]!.name);
  }
  return {
    ranges: ordered.filter(isRange),
    argumentsFor(draw) {
      let next = 0;
      return ordered.map((choice) => (isRange(choice) ? draw[next++]! : choice));
    },
  };
}
