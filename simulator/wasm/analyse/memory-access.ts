import { instructionAt } from '../../image.js';
import type { Instruction } from '../../instructions.js';
import { events, wordEvent } from '../../interpreter/profile.js';
import { NEAR_WORDS } from '../../limits.js';
import { CODE_MARK, FLAT_ORIGIN } from '../../pages.js';
import type { Place } from '../../place.js';
import { TAGS, WORDS } from '../layout.js';
import { followedBy, itemsSince, type History } from '../values/history.js';
import { isConstant, type Value } from '../values/values.js';
import { knownWord, type Access } from './known-words.js';
import {
  ANYWHERE,
  guessZone,
  locate,
  noteWritten,
  type Location,
  type AccessSite,
  type Zone,
} from './locate.js';
import type { Deferred, Path, Space } from './path.js';
import type { Cell, Statement } from './statements.js';

const cellIn = (space: Space, { cell }: Location): Cell => ({
  address: cell.address,
  offset: cell.offset + (space === 'words' ? WORDS : TAGS),
});

interface StoreFields {
  readonly space: Space;
  readonly address: Value;
  readonly location: Location;
  readonly value: Value;
  /** It is made only if this is not 0. */
  readonly condition: Value | undefined;
  /** What the word held before, if that is known, and the history as it was then. */
  readonly original: Value | undefined;
  readonly history: History<Access>;
}

class Store implements Deferred {
  constructor(readonly fields: StoreFields) {}

  statementsFor(path: Path): Statement[] {
    const { space, location, value, condition } = this.fields;
    const { reached, algebra } = path;
    const statements: Statement[] = [
      { kind: 'store', cell: cellIn(space, location), value },
      ...noteWritten(path, location),
    ];
    path.analysis.changes[space] = true;
    if (!condition) return statements;
    path.reached = reached;
    const sides = [
      { statements, value: algebra.zero },
      { statements: [], value: algebra.zero },
    ] as const;
    return [{ kind: 'if', condition, sides, result: undefined }];
  }
}

/** The deferred stores that are to an address, or may be. */
function storesNear(path: Path, space: Space, address: Value, zone: Zone): Store[] {
  const base = address.base;
  return path.deferred.filter((write): write is Store => {
    if (!(write instanceof Store) || write.fields.space !== space) return false;
    const { address: other, location } = write.fields;
    return other === address || (other.base !== base && (location.zone & zone) !== 0);
  });
}

export const hasDeferredTags = ({ deferred }: Path): boolean =>
  deferred.some((write) => write instanceof Store && write.fields.space === 'tags');

/** The deferred stores are made only if a condition, which is 0 or 1, holds. */
export function makeStoresConditional(path: Path, holds: Value): void {
  path.deferred = path.deferred.map((write) => {
    if (!(write instanceof Store)) return write;
    const { condition } = write.fields;
    return new Store({
      ...write.fields,
      condition: condition ? path.algebra.apply('&', holds, condition) : holds,
    });
  });
}

/** Whether an `EXCH` could only be sure of its word once the deferred stores had been made. */
export function awaitsStores(path: Path, { pc }: Place, { right }: Instruction): boolean {
  if (path.deferred.length === 0) return false;
  const address = path.read(right);
  const stores = storesNear(path, 'words', address, guessZone(path, address, { pc, shift: 0 }));
  return stores.some(({ fields }) => fields.address !== address);
}

interface Loading {
  readonly space: Space;
  readonly address: Value;
  readonly location: Location;
  readonly guessesZero?: boolean;
}

/** What a word that has been loaded will hold once the deferred stores have been made. */
function withDeferredStores(
  path: Path,
  { space, address, zone }: Pick<Loading, 'space' | 'address'> & { zone: Zone },
  loaded: Value,
): Value {
  const { algebra } = path;
  return storesNear(path, space, address, zone).reduce((value, { fields }) => {
    const isSame = algebra.apply('=', fields.address, address);
    return algebra.select(
      fields.condition ? algebra.apply('&', isSame, fields.condition) : isSame,
      fields.value,
      value,
    );
  }, loaded);
}

/** A probe's load that cannot fail: the host reads whatever is not plain data at a near address. */
export function loadAnywhere(path: Path, address: Value): Value {
  const { algebra } = path;
  const known = knownWord(path.words, address);
  if (known?.isCurrent) return known.value;
  const isNear = algebra.apply(
    'unsigned<',
    algebra.plus(address, NEAR_WORDS),
    algebra.constant(2 * NEAR_WORDS),
  );
  const index = algebra.plus(algebra.select(isNear, address, algebra.zero), FLAT_ORIGIN);
  const word = path.load({ address: algebra.apply('<<', index, algebra.constant(2)), offset: WORDS });
  const condition = algebra.apply('&', isNear, algebra.apply('!=', word, algebra.constant(CODE_MARK)));
  const [read, result] = [algebra.opaque(), algebra.opaque()];
  const byHost: Statement = {
    kind: 'host',
    name: 'load',
    operands: [address, algebra.zero, algebra.zero],
    result: read,
  };
  path.statements.push({
    kind: 'if',
    condition,
    sides: [
      { statements: [], value: word },
      { statements: [byHost], value: read },
    ],
    result,
  });
  return withDeferredStores(path, { space: 'words', address, zone: ANYWHERE }, result);
}

/** Fails unless the word is data, and 0 if that is guessed. */
function loadAt(path: Path, { space, address, location, guessesZero }: Loading): Value {
  const { algebra } = path;
  const known = knownWord(path[space], address);
  if (known?.isCurrent) return known.value;
  const loaded = path.load(cellIn(space, location));
  let value = withDeferredStores(path, { space, address, zone: location.zone }, loaded);
  if (guessesZero) path.guard(value);
  const isData =
    space === 'tags' ||
    known?.isData ||
    location.zone === events.negative ||
    (guessesZero && value === loaded);
  if (!isData && isConstant(address)) {
    if (instructionAt(path.analysis.job.image, address.number)) path.guard(algebra.constant(1));
  } else if (!isData) {
    path.guard(algebra.apply('=', loaded, algebra.constant(CODE_MARK)));
  }
  if (guessesZero) value = algebra.zero;
  path[space] = followedBy(path[space], { kind: 'load', address, zone: location.zone, value });
  return value;
}

export function load(path: Path, space: Space, address: Value, site: AccessSite): Value {
  const known = knownWord(path[space], address);
  return known?.isCurrent
    ? known.value
    : loadAt(path, { space, address, location: locate(path, address, site) });
}

/** Borrowing a word and putting it back in the same transaction stores nothing. */
export function store(path: Path, fields: Omit<StoreFields, 'original' | 'history'>): void {
  const { space, address, location, value, condition } = fields;
  const previous = storesNear(path, space, address, location.zone).at(-1);
  if (!condition && previous?.fields.address === address && !previous.fields.condition) {
    const { original, history } = previous.fields;
    const others = itemsSince(path[space], history).filter(
      (item) => !('address' in item) || item.address !== address,
    );
    const areApart = others.every(
      (item) =>
        'address' in item && (item.address.base === address.base || (item.zone & location.zone) === 0),
    );
    if (original && areApart) {
      path.deferred = path.deferred.filter((write) => write !== previous);
      path[space] = others.reduce(followedBy<Access>, history);
    }
  }
  const known = knownWord(path[space], address);
  const original = known?.isCurrent ? known.value : undefined;
  if (original === value) return;
  path.deferred.push(
    new Store({ space, address, location, value, condition, original, history: path[space] }),
  );
  path[space] = followedBy(
    path[space],
    condition ? { kind: 'change' } : { kind: 'store', address, zone: location.zone, value },
  );
}

/** Whether an `EXCH` looks like one that pushes, or that puts back a word which was taken out. */
function findsZero(path: Path, { pc, dir }: Place, address: Value, given: Value, zone: Zone): boolean {
  const {
    algebra,
    analysis: { guesses },
  } = path;
  const isOnStack = zone === events.negative;
  const known = knownWord(path.words, address);
  if (known ? known.isCurrent || known.value !== algebra.zero : !isOnStack) return false;
  if (given === algebra.zero && !(isOnStack && guesses.hasSeen(pc, events.negative))) return false;
  return guesses.rulesOut(pc, wordEvent(dir));
}

/** Gives the word that was there. */
export function exchange(path: Path, at: Place, address: Value, given: Value): Value {
  const location = locate(path, address, { pc: at.pc, shift: 0 });
  const guessesZero = findsZero(path, at, address, given, location.zone);
  const found = loadAt(path, { space: 'words', address, location, guessesZero });
  store(path, { space: 'words', address, location, value: given, condition: undefined });
  return found;
}
