/** The static data that a subroutine reaches, and which of it can be drawn without a false alarm. */
import { isStatic, type Regions } from '../compiler/ir/regions.js';
import { analyseSharing } from '../compiler/lower/sharing.js';
import type { CheckedProgram, Routine, StaticData, Variable } from '../model/tree.js';
import { allRoutines, dataFlow, type DataFlow, type Holder } from '../run/data-flow.js';
import { EVERY_WORD, type Range } from '../run/named-arguments.js';
import { passArgument } from '../run/passing.js';
import { only, type SlotChoice, type Undrawn } from './inputs.js';

export const canBeDrawn = ({ hidden, kind }: StaticData): boolean => !hidden && kind !== 'stack';

const staticsIn = (regions: Regions): StaticData[] =>
  regions === 'anywhere' ? [] : [...regions].filter(isStatic);

/** The words that are loaded with addresses, each fixed at that. Among addresses that are followed, 0 is the null one. */
function addressWords(
  { words = new Int32Array(), pointsTo }: StaticData,
  isFollowed: boolean,
): Map<number, Range> {
  const indices = pointsTo
    ? [...words.keys()].filter((index) => pointsTo.has(index) || (isFollowed && words[index] === 0))
    : [];
  return new Map(indices.map((index) => [index, only(words[index]!)]));
}

export class ReachedData {
  /** How the program uses its data, whatever is passed here. */
  readonly inProgram: DataFlow;
  /** How the subroutine uses its parameters. Another caller of a routine that it calls has no say in that. */
  readonly inRoutine: DataFlow;
  readonly #everyRoutine: readonly Routine[];

  constructor(
    readonly checked: CheckedProgram,
    readonly routine: Routine,
  ) {
    this.#everyRoutine = [...allRoutines(checked), routine];
    this.inProgram = dataFlow(checked, this.#everyRoutine);
    this.inRoutine = dataFlow(checked, [routine]);
  }

  /** The compiler follows an address as a number, as in `a + (b - a)`, where `dataFlow` follows its name. */
  #computed(root: Routine, use: 'reads' | 'writes'): StaticData[] {
    return staticsIn(analyseSharing(this.checked, root).memoryUse(root)[use]);
  }

  /** Adds a slot for the static data that the routine reaches and that the user has not named. */
  addTo(
    chosen: readonly SlotChoice[],
    names: ReadonlyMap<Variable, string>,
    alsoReached: readonly StaticData[],
  ) {
    const { checked, routine } = this;
    const passed = new Map<Holder, StaticData>();
    const byReference = new Map<StaticData, Variable>();
    for (const [parameter, name] of names) {
      const argument = passArgument(checked, routine, parameter, name);
      if (argument.kind === 'address') passed.set(parameter, argument.data);
      if (argument.kind === 'word') byReference.set(argument.data, parameter);
    }
    const reached = new Set([...passed.values(), ...byReference.keys(), ...alsoReached]);
    const standIns = new Map<SlotChoice, StaticData>();
    for (const slot of chosen) {
      const { role, name, length, supplied } = slot;
      if (role.kind !== 'array' || !supplied) continue;
      standIns.set(slot, { kind: 'array', name, length, address: 0, span: role.parameter.span });
      passed.set(role.parameter, standIns.get(slot)!);
    }
    const here = dataFlow(checked, [routine], passed);
    const anywhere = dataFlow(checked, this.#everyRoutine, passed);
    for (const data of [...here.used, ...this.#computed(routine, 'reads')]) reached.add(data);

    const undrawn: Undrawn[] = [];
    const slots = chosen.map((slot) => {
      if (!here.addresses.has(standIns.get(slot)!)) return slot;
      undrawn.push({ name: slot.name, reason: 'address' });
      return { ...slot, range: only(0) };
    });
    const named = new Set(chosen.map(({ role }) => role.kind === 'static' && role.data));
    const open = checked.statics.filter((data) => reached.has(data) && canBeDrawn(data) && !named.has(data));
    const tables = this.#tablesAmong(
      open.filter((data) => !anywhere.changed.has(data) && !byReference.has(data)),
    );
    for (const data of open) {
      const { name, length, pointsTo } = data;
      const isFollowed = here.addresses.has(data) || here.addresses.has(byReference.get(data)!);
      const isPointer =
        data.kind === 'word' && anywhere.addresses.has(data) && anywhere.targetsOf(data).length > 0;
      const ranges = addressWords(data, isFollowed);
      if (isPointer || ranges.size === length || (isFollowed && !pointsTo))
        undrawn.push({ name, reason: 'address' });
      else if (tables.has(data)) undrawn.push({ name, reason: 'unchanged' });
      else {
        slots.push({ role: { kind: 'static', data }, name, length, range: EVERY_WORD, ranges });
        if (ranges.size > 0) undrawn.push({ name, reason: 'some-addresses' });
      }
    }
    return { slots, undrawn };
  }

  /**
   * An array that the program never uses stands for any array. In a file with no main routine, zeros are
   * room for what another file puts there.
   */
  #tablesAmong(unchanged: readonly StaticData[]): Set<StaticData> {
    const { main } = this.checked;
    const isFilled = ({ words }: StaticData) => main !== undefined || words?.some((word) => word !== 0);
    const tables = new Set(unchanged.filter((data) => isFilled(data) && this.inProgram.used.has(data)));
    for (const root of main ? [this.routine, main] : [this.routine]) {
      if (tables.size > 0) for (const data of this.#computed(root, 'writes')) tables.delete(data);
    }
    return tables;
  }
}
