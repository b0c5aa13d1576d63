import { contains } from '../../../simulator/formula.js';
import type { Machine } from '../../../simulator/machine.js';
import { CompiledMap } from '../compiled/compiled-map.js';
import { DebugError } from '../data/errors.js';
import type { DebugTask } from '../data/halt.js';
import type { Motions } from '../motion/motions.js';
import type { Names } from '../inspect/names.js';
import type { ProgramMap } from '../program/program-map.js';
import type { ValuePlace } from '../data/values.js';

/** A change that a person made to the state. */
export interface Edit {
  readonly name: string;
  readonly before: number;
  readonly after: number;
  readonly cycle: number;
}

function writeWord(machine: Machine, address: number, value: number): void {
  try {
    machine.writeMemory(address, value);
  } catch (error) {
    throw error instanceof RangeError ? new DebugError(error.message) : error;
  }
}

/** The optimiser relies on what it knows of the values that it holds, and has dropped the checks on them. */
function refuseInOptimisedCode(map: CompiledMap): void {
  const { pc, image } = map.machine;
  if (!map.build.optimised || pc === image.start || map.state().reading.unwinder?.holdsNothing) return;
  throw new DebugError(
    'optimised code has values of its own that would not follow an edit here',
    'debug without -O, or edit between two statements at the top of the main routine',
  );
}

/** Writes a value where the program will find it, and where the past will. */
export function write(
  map: ProgramMap,
  names: Names,
  place: Exclude<ValuePlace, { kind: 'array' }>,
  value: number,
): void {
  const { machine } = map;
  if (place.kind === 'register') return void (machine.registers[place.index] = value);
  if (!(map instanceof CompiledMap))
    return place.kind === 'word' ? writeWord(machine, place.address, value) : undefined;
  refuseInOptimisedCode(map);
  const { unwinder } = map.state().reading;
  const storage =
    place.kind === 'variable'
      ? unwinder?.storageOf(place.frame, names.variableAt(place).variable)
      : map.state().isLent(place.address)
        ? undefined
        : place;
  if (!storage) throw new DebugError('that value is lent to a call just now', 'step out of the call first');
  if (storage.kind === 'register') machine.registers[storage.index] = value + storage.bias;
  else writeWord(machine, storage.address, value);
}

/** Names show the state from before the statement in progress, so that is where an edit of one is made. */
export function* backToStatement(map: ProgramMap, motions: Motions): DebugTask<void> {
  if (!(map instanceof CompiledMap)) return;
  const { cycle } = map.state().reading;
  if (cycle === undefined)
    throw new DebugError('names cannot be set inside this call', 'step out of it first');
  yield* motions.goto(cycle);
}

/**
 * What the checks know of the calls in progress is as of the latest cycle that they have seen. To have it as of
 * the present one, they must see the run again from its start.
 */
export function* recheckFromStart({ machine }: ProgramMap, motions: Motions): DebugTask<void> {
  if (!machine.image.checks?.probes.some(({ test }) => contains(test, 'set-tag', 'ask'))) return;
  const { cycle } = machine;
  yield* motions.goto(0);
  machine.diverge();
  yield* motions.goto(cycle);
}
