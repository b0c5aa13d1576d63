import { evaluate } from '../../simulator/formula.js';
import { formulaOf } from '../compiler/debug-info/formulas.js';
import type { Frame, FrameVariable } from '../model/debug-info.js';
import type { Expression, Place } from '../model/tree.js';
import { spanText } from '../text/source.js';
import { locationsIn } from './expressions.js';
import type { Guide, Region } from './guide.js';
import { homeKey } from './r-watches.js';
import { isPointer, placesOf, statementAt } from './statements.js';
import type { Watch } from './watchpoints.js';

/** A value under the name that the source has for it here. */
export interface NamedValue {
  readonly name: string;
  readonly value: number;
  /** That of its `Watch`. */
  readonly key: string;
  /** Set if it lives in memory. */
  readonly address?: number;
  /** The other name of a value that is reached indirectly. */
  readonly alias?: string;
  /** The array that it points to. */
  readonly target?: Region;
  watch(): Watch;
}

export const regionAt = ({ regions }: Guide, address: number): Region | undefined =>
  regions.find((region) => address >= region.address && address < region.address + region.length);

export function wordName(guide: Guide, address: number): string {
  const region = regionAt(guide, address);
  if (!region) return `(* ${address})`;
  return region.kind === 'word' ? region.name : `(${region.name} _ ${address - region.address})`;
}

export function wordValue(guide: Guide, address: number, name = wordName(guide, address)): NamedValue {
  const ownName = wordName(guide, address);
  const [value, alias] = [guide.machine.readMemory(address), ownName === name ? undefined : ownName];
  return { name, value, address, alias, key: `*${address}`, watch: () => guide.watchWord(ownName, address) };
}

export function registerValue(guide: Guide, index: number): NamedValue {
  const name = `$${index}`;
  return {
    name,
    key: name,
    value: guide.machine.registers[index]!,
    watch: () => guide.watchPlace(name, undefined),
  };
}

function variableValue(guide: Guide, frame: Frame, { variable, value, home }: FrameVariable): NamedValue {
  const { name } = variable;
  const ownName = home.kind === 'word' ? wordName(guide, home.address) : home.variable.name;
  return {
    name,
    value,
    key: homeKey(home),
    alias: ownName === name ? undefined : ownName,
    target: isPointer(frame.routine, variable) ? regionAt(guide, value) : undefined,
    watch: () => guide.watchPlace(name, frame),
  };
}

/** The words of memory that a frame's present statement names. */
function wordsInUse(guide: Guide, frame: Frame): NamedValue[] {
  const statement = statementAt(frame.routine, frame.span);
  const locations = locationsIn(frame);
  const valueOf = (expression: Expression) => {
    const formula = formulaOf(expression, locations);
    return formula ? evaluate(formula, guide.machine) : NaN;
  };
  const addressOf = (place: Place) => {
    if (place.kind === 'element') return valueOf(place.base) + valueOf(place.index);
    if (place.kind === 'dereference') return valueOf(place.address);
    return place.kind === 'static' ? place.data.address : NaN;
  };
  const words = new Map<string, NamedValue>();
  for (const place of statement ? placesOf(statement) : []) {
    const name = place.kind === 'static' ? place.data.name : spanText(place.span).replace(/\s+/g, ' ');
    const address = addressOf(place);
    if (!Number.isNaN(address)) words.set(name, wordValue(guide, address | 0, name));
  }
  return [...words.values()];
}

/** A frame's variables, then the memory that its statement uses. */
export function valuesIn(guide: Guide, frame: Frame): NamedValue[] {
  return [...frame.variables().map((each) => variableValue(guide, frame, each)), ...wordsInUse(guide, frame)];
}
