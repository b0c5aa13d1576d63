/** Conditions of breakpoints in compiled code. The engines test as much of one as they can be sure of. */
import { partsOf, type Formula } from '../../../simulator/formula.js';
import { combine, formulaOf } from '../../compiler/debug-info/formulas.js';
import type { LentWord, VariableLocation } from '../../model/debug-info.js';
import type { Expression } from '../../model/tree.js';
import { placesIn } from '../../model/walk.js';
import { registerOf } from './expression-reader.js';
import { ALWAYS, equals, register } from './probes.js';

export interface ConditionTest {
  /** It is not 0 wherever the condition holds. */
  readonly test: Formula;
  /** And nowhere else. */
  readonly isExact: boolean;
}

function registersIn(expression: Expression): VariableLocation[] {
  return placesIn(expression).flatMap((place) => {
    const index = place.kind === 'variable' ? registerOf(place.variable) : -1;
    return place.kind === 'variable' && index >= 0
      ? [{ variable: place.variable, value: register(index) }]
      : [];
  });
}

type Load = Extract<Formula, { kind: 'load' }>;

/** The loads of the program's own words, which leaves out those of the variables that are on the stack. */
function loadsIn(formula: Formula, slots: ReadonlySet<Formula>): Load[] {
  if (slots.has(formula)) return [];
  const inner = partsOf(formula).flatMap((part) => loadsIn(part, slots));
  return formula.kind === 'load' ? [formula, ...inner] : inner;
}

/** A lent word reads as 0, so where a word that may be lent is 0, the engine must stop and ask. */
export function conditionTest(
  condition: Expression,
  locations: readonly VariableLocation[],
  lent: readonly LentWord[],
): ConditionTest {
  const formula = formulaOf(condition, [...registersIn(condition), ...locations]);
  if (!formula) return { test: ALWAYS, isExact: false };
  const slots = new Set(locations.map(({ address, value }) => address ?? value));
  const doubtful = loadsIn(formula, slots).filter(({ address }) =>
    lent.some((word) => address.kind !== 'constant' || (word.address ?? address.value) === address.value),
  );
  const test = doubtful.reduce((others, load) => combine('|', others, equals(load, 0)), formula);
  return { test, isExact: doubtful.length === 0 };
}
