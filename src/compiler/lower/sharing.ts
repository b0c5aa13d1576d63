/**
 * Finds the calls that may reach a word of memory both as an argument and in another way. Only for
 * those must the monitor watch the word, and only then must it stay in memory.
 */
import { alwaysDiffer } from '../ir/aliasing.js';
import { mapParts } from '../ir/fold.js';
import { rangeOf } from '../ir/ranges.js';
import { isNowhere, nowhere, only, overlap, union } from '../ir/regions.js';
import { constant } from '../ir/terms.js';
import type { Local, Regions, Term } from '../ir/types.js';
import {
  isPlace,
  type CheckedProgram,
  type Expression,
  type Routine,
  type Variable,
} from '../../model/tree.js';
import { expressionsOf, placesIn } from '../../model/walk.js';
import { analyseDistances } from './distances.js';
import { lowerExpression } from './expressions.js';
import { analysePointers, type Pointers } from './pointers.js';
import { collectUses, placesChanged, settle, type Call, type Uses } from './uses.js';

export interface MemoryUse {
  /** What the routine reaches other than through its parameters, itself or through calls. */
  reads: Regions;
  writes: Regions;
  /** Where a word may be that some running call has as a shared argument. */
  lent: Regions;
}

export interface Sharing extends Pointers {
  memoryUse(routine: Routine): Readonly<MemoryUse>;
  isShared(caller: Routine, call: Call, index: number): boolean;
}

/** Even the stack pointer can be made to hold any address. */
const reachesMemory = ({ extern }: Routine): boolean =>
  extern?.assembly.listing.items.some((item) => item.kind === 'instruction' && item.mnemonic === 'EXCH') ??
  false;

/** A size that is passed as an argument is mostly a constant, and the addresses that it scales then fold. */
function withKnownValues(term: Term): Term {
  const [low, high] = rangeOf(term);
  return low === high ? constant(low) : mapParts(term, withKnownValues);
}

function ownUse(routine: Routine, uses: Uses, pointers: Pointers): MemoryUse {
  const initial = reachesMemory(routine) ? 'anywhere' : nowhere;
  const use: MemoryUse = { reads: initial, writes: initial, lent: nowhere };
  for (const statement of uses.get(routine)!.statements) {
    for (const place of expressionsOf(statement).flatMap((expression) => placesIn(expression))) {
      if (place.kind !== 'variable') use.reads = union(use.reads, pointers.homeOf(place));
    }
    for (const place of placesChanged(statement)) {
      if (place.kind !== 'variable') use.writes = union(use.writes, pointers.homeOf(place));
    }
    for (const item of statement.kind === 'print' ? statement.items : []) {
      if (item.kind === 'string') use.reads = union(use.reads, only(item.data));
    }
  }
  return use;
}

export function analyseSharing(program: CheckedProgram, root: Routine): Sharing {
  const uses = collectUses(root);
  const pointers = analysePointers(program, root, uses);
  const memory = new Map([...uses.keys()].map((routine) => [routine, ownUse(routine, uses, pointers)]));
  const homeOf = (argument: Expression) => (isPlace(argument) ? pointers.homeOf(argument) : nowhere);
  const names = { pointers, locals: new Map<Variable, Local>() };
  let areApart: ReturnType<typeof analyseDistances> | undefined;

  function addressOf(argument: Expression): Term | undefined {
    const term = lowerExpression(argument, names);
    return term.kind === 'load' ? withKnownValues(term.address) : undefined;
  }

  function mayBeOneWord(a: Expression, b: Expression): boolean {
    if (!overlap(homeOf(a), homeOf(b))) return false;
    const [first, second] = [addressOf(a), addressOf(b)];
    if (!first || !second) return true;
    return (
      !alwaysDiffer(first, second) && !(areApart ??= analyseDistances(uses, pointers, names))(first, second)
    );
  }

  function isShared(caller: Routine, { routine, args }: Call, index: number): boolean {
    const home = homeOf(args[index]!);
    if (isNowhere(home)) return false;
    const { reads, writes } = memory.get(routine)!;
    const changes = routine.effects.changesParameter;
    if (overlap(home, writes)) return true;
    if (changes[index] && (overlap(home, reads) || overlap(home, memory.get(caller)!.lent))) return true;
    return args.some(
      (other, at) => at !== index && (changes[index] || changes[at]) && mayBeOneWord(args[index]!, other),
    );
  }

  function widen(routine: Routine, field: keyof MemoryUse, more: Regions): boolean {
    const use = memory.get(routine)!;
    const known = use[field];
    use[field] = union(known, more);
    return use[field] !== known;
  }

  settle(uses, (routine, again) => {
    const { reads, writes } = memory.get(routine)!;
    for (const caller of uses.get(routine)!.callers) {
      if ([widen(caller, 'reads', reads), widen(caller, 'writes', writes)].includes(true)) again(caller);
    }
  });
  settle(uses, (routine, again) => {
    for (const call of uses.get(routine)!.calls) {
      const lends = (argument: Expression, index: number) =>
        !call.routine.allowsAliases && argument.kind !== 'variable' && isShared(routine, call, index);
      const lent = call.args
        .filter(lends)
        .reduce((all, argument) => union(all, homeOf(argument)), memory.get(routine)!.lent);
      if (widen(call.routine, 'lent', lent)) again(call.routine);
    }
  });
  return { ...pointers, memoryUse: (routine) => memory.get(routine)!, isShared };
}
