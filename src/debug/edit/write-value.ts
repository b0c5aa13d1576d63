import type { Machine } from '../../../simulator/machine.js';
import type { Storage } from '../../compiler/debug-info/unwinder.js';
import { CompiledMap } from '../compiled/compiled-map.js';
import { DebugError } from '../data/errors.js';
import type { ValuePlace } from '../data/values.js';
import type { Names } from '../inspect/names.js';
import type { ProgramMap } from '../program/program-map.js';
import { isPointer } from '../program/statements.js';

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

function refuseKnownWord({ build }: CompiledMap, address: number): void {
  const data = build.statics.find((each) => each.address === address);
  if (!build.optimised || !data?.hasKnownValue) return;
  throw new DebugError(`optimised code has the value of \`${data.name}\` built in`, 'debug without -O');
}

/** The code checks a variable that points into an array against the arrays that the program can give it. */
function refuseAnotherArray(
  names: Names,
  place: Extract<ValuePlace, { kind: 'variable' }>,
  value: number,
): void {
  const { variable, value: old } = names.variableAt(place);
  if (old === undefined || !isPointer(names.routineOf(place.frame)!, variable)) return;
  const [from, to] = [old, value].map((address) => names.regionAt(address));
  if (!from || !to || from.address === to.address) return;
  throw new DebugError(
    `\`${place.name}\` points into \`${from.name}\`, and the checks on it would not follow it to \`${to.name}\``,
    'set the words that it points to',
  );
}

/** Undefined if the value is lent. */
function storageOf(
  map: CompiledMap,
  names: Names,
  place: Extract<ValuePlace, { kind: 'word' | 'variable' }>,
): Storage | undefined {
  if (place.kind === 'word') return map.state().isLent(place.address) ? undefined : place;
  const { unwinder } = map.state().reading;
  const { variable, home } = names.variableAt(place);
  return unwinder ? unwinder.storageOf(place.frame, variable) : home?.kind === 'word' ? home : undefined;
}

/** Writes a value where the program will find it, and where the past will. */
export function writeValue(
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
  if (place.kind === 'word') refuseKnownWord(map, place.address);
  if (place.kind === 'variable') refuseAnotherArray(names, place, value);
  const storage = storageOf(map, names, place);
  if (!storage) throw new DebugError('that value is lent to a call just now', 'step out of the call first');
  if (storage.kind === 'register') machine.registers[storage.index] = value + storage.bias;
  else writeWord(machine, storage.address, value);
}
