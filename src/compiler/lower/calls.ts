/**
 * A word of memory is copied if the routine cannot change its parameter. Else it is passed by its address
 * if the call may also reach it in another way, and moved into a local if not. A routine that allows aliases
 * must see changes made by other names, so it gets the address of any word that it may reach in two ways.
 */
import type { Origin } from '../../model/debug-info.js';
import { mayAlias } from '../ir/aliasing.js';
import { binary } from '../ir/fold.js';
import { ask, constant, load, localTerm } from '../ir/terms.js';
import type { Guard, Load, Local, Step, Steps, Term } from '../ir/types.js';
import { isPlace, type Place } from '../../model/tree.js';
import { guarded } from './check-steps.js';
import type { Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { evaluationGuards, guard, loanGuards } from './guards.js';
import { Parking } from './parking.js';
import { Snapshots } from './snapshots.js';
import type { Call } from './uses.js';

export function lowerCall(call: Call, origin: Origin, context: Context): Steps {
  const { routine, span } = call;
  const snapshots = new Snapshots(origin);
  const evaluation: Guard[] = [];
  const lending: Guard[] = [];
  const givingBack: Guard[] = [];
  const onReturn: Guard[] = [];
  const moved: { local: Local; word: Load; place: Place }[] = [];
  const byAddress = call.args.map(() => false);

  function lend(place: Place, address: Term): void {
    const site = constant(context.loans.push({ call: span, argument: place.span }));
    lending.push(guard(ask('lend', address, site), { kind: 'loan-broken', span: place.span }, address));
    givingBack.push(guard(ask('give-back', address), { kind: 'loan-broken', span: place.span }));
  }

  function passWord(place: Place, written: Load, index: number): Term {
    const { name } = routine.parameters[index]!;
    const changes = routine.effects.changesParameter[index]!;
    const address =
      place.kind === 'variable' ? written.address : snapshots.take(`${name}-at`, written.address);
    onReturn.push(
      guard(
        binary('!=', address, written.address),
        { kind: 'place-moved', span, argument: place },
        address,
        written.address,
      ),
    );
    const shared = !routine.extern && context.pointers.isShared(context.routine, call, index);
    if (shared && !routine.allowsAliases && place.kind !== 'variable') lend(place, address);
    if (changes ? shared || context.prefersAddresses(routine) : shared && routine.allowsAliases) {
      byAddress[index] = true;
      return address;
    }
    const word = load(address, written.regions, written.safe);
    if (!shared) lending.push(...loanGuards(place, changes ? 'write' : 'read', context));
    if (!changes) return copies.take(name, word);
    // Only an `extern`, which cannot take addresses, gets here with words that may be the same.
    for (const other of routine.extern ? moved.filter((each) => mayAlias(each.word, word)) : []) {
      const failure = { kind: 'same-word', span, changed: other.place, read: place } as const;
      lending.push(guard(binary('=', other.word.address, address), failure, address));
    }
    moved.push({ local: { name }, word, place });
    return localTerm(moved.at(-1)!.local);
  }

  const copies = new Snapshots(origin);
  const args = call.args.map((argument, index) => {
    const guards = evaluationGuards(
      context,
      isPlace(argument) ? { located: [argument] } : { values: [argument] },
    );
    evaluation.push(...guards);
    onReturn.push(...guards);
    const term = lowerExpression(argument, context);
    if (isPlace(argument)) return term.kind === 'load' ? passWord(argument, term, index) : term;
    const { name } = routine.parameters[index]!;
    const value = snapshots.take(name, term, routine.effects.changesParameter[index]);
    onReturn.push(
      guard(
        binary('!=', value, term),
        { kind: 'value-changed', span, argument, parameter: routine.parameters[index]! },
        value,
        term,
      ),
    );
    return value;
  });

  const procedure = context.procedureFor(routine, byAddress);
  const parking = new Parking(origin);
  const passed = args.map((argument, index) =>
    procedure.parameters[index]!.holdsAddress && !byAddress[index] && argument.kind === 'local'
      ? parking.addressFor(argument)
      : argument,
  );
  let steps = parking.around([{ kind: 'call', origin, procedure, args: passed, reversed: call.reversed }]);
  if (moved.length > 0) {
    const swaps = moved.map(({ local, word }): Step => ({
      kind: 'swap',
      origin,
      left: localTerm(local),
      right: word,
      lends: 'right',
    }));
    const body = [...swaps, ...steps, ...swaps.toReversed()];
    steps = [{ kind: 'scope', origin, locals: moved.map(({ local }) => local), body }];
  }
  const lent = guarded(context, origin, lending, copies.around(steps), [...givingBack, ...onReturn]);
  return guarded(context, origin, evaluation, snapshots.around(lent));
}
