/** What a routine may change, by name, itself or through the routines that it calls. */
import {
  isPlace,
  type Expression,
  type Place,
  type Routine,
  type StaticData,
  type Variable,
} from '../../model/tree.js';
import { forEachStatement, targetsOf } from '../../model/walk.js';

interface Changes {
  /** Static data, and the parameters whose own word changes. */
  readonly named: Set<Variable | StaticData>;
  /** The parameters that point to what changes. */
  readonly through: Set<Variable>;
  otherMemory: boolean;
}

const sizeOf = ({ named, through, otherMemory }: Changes): number =>
  named.size + through.size + Number(otherMemory);

function noteWriteAt(address: Expression, routine: Routine, changes: Changes): void {
  if (address.kind === 'guarded') noteWriteAt(address.value, routine, changes);
  else if (address.kind === 'binary' && address.inBounds) noteWriteAt(address.left, routine, changes);
  else if (address.kind === 'number' && address.data) changes.named.add(address.data);
  else if (address.kind !== 'variable') changes.otherMemory = true;
  else if (routine.parameters.includes(address.variable)) {
    changes.through.add(address.variable);
    // A pointer that the routine changes may come to point anywhere.
    changes.otherMemory ||= changes.named.has(address.variable);
  } else if (!address.variable.shape) changes.otherMemory = true;
}

function noteWrite(place: Place, routine: Routine, changes: Changes): void {
  switch (place.kind) {
    case 'variable':
      if (routine.parameters.includes(place.variable)) changes.named.add(place.variable);
      return;
    case 'static':
      changes.named.add(place.data);
      return;
    case 'dereference':
      return noteWriteAt(place.address, routine, changes);
    case 'element':
      return noteWriteAt(place.base, routine, changes);
  }
}

function noteBody(routine: Routine, changesOf: (routine: Routine) => Changes): void {
  const changes = changesOf(routine);
  forEachStatement(routine.body, (statement) => {
    for (const target of targetsOf(statement)) noteWrite(target, routine, changes);
    if (statement.kind !== 'call') return;
    const callee = changesOf(statement.routine);
    changes.otherMemory ||= callee.otherMemory;
    for (const changed of callee.named) if ('address' in changed) changes.named.add(changed);
    statement.routine.parameters.forEach((parameter, index) => {
      const argument = statement.args[index];
      if (argument && callee.through.has(parameter)) noteWriteAt(argument, routine, changes);
      if (argument && callee.named.has(parameter) && isPlace(argument)) noteWrite(argument, routine, changes);
    });
  });
}

/** What is known without a body, which a routine in assembly lacks. */
function declaredChanges({ kind, parameters, effects }: Routine): Changes {
  return {
    named: new Set(parameters.filter((_, index) => effects.changesParameter[index])),
    through: new Set(parameters.filter(({ shape }) => shape?.changed)),
    otherMemory: kind === 'extern',
  };
}

function settledChanges(root: Routine): Changes {
  const all = new Map<Routine, Changes>();
  function changesOf(routine: Routine): Changes {
    const changes = all.get(routine) ?? declaredChanges(routine);
    all.set(routine, changes);
    return changes;
  }
  const total = () => [...all.values()].reduce((sum, changes) => sum + sizeOf(changes), 0);
  changesOf(root);
  for (const routine of all.keys()) noteBody(routine, changesOf);
  for (let before = -1; before !== total();) {
    before = total();
    for (const routine of [...all.keys()].reverse()) noteBody(routine, changesOf);
  }
  return changesOf(root);
}

const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;

/** A sentence or two, in which `code` marks each name. */
export function describeEffects(routine: Routine, code: (name: string) => string): string {
  const { named, through, otherMemory } = settledChanges(routine);
  const parameters = routine.parameters.filter(({ hidden }) => !hidden);
  const changed = [
    ...parameters.filter((parameter) => named.has(parameter)).map(({ name }) => code(name)),
    ...parameters
      .filter((parameter) => through.has(parameter))
      .map(({ name }) => `the contents of ${code(name)}`),
    ...[...named].filter((each) => 'address' in each && !each.hidden).map(({ name }) => code(name)),
    ...(otherMemory ? ['memory at computed addresses'] : []),
  ];
  const unchanged = routine.kind === 'main' ? 'Changes only its own variables.' : 'Changes nothing.';
  return [
    changed.length > 0 ? `May change ${listed(changed)}.` : unchanged,
    ...(routine.effects.prints ? ['Prints.'] : []),
    ...(routine.effects.reads ? ['Reads input, so it has no inverse.'] : []),
  ].join(' ');
}
