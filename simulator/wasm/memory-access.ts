import { instructionAt } from '../image.js';
import { CODE_MARK } from '../memory.js';
import type { KnownWord, Path } from './path.js';
import type { Place } from './place.js';
import type { Cell } from './statements.js';
import { baseOf, isConstant, offsetOf, type Value } from './values.js';

/** Addresses with one base and offsets in one group of this size share a test of the window's bounds. */
const GROUP_WORDS = 64;
const MAX_KNOWN_WORDS = 24;

const knownWord = (words: readonly KnownWord[], address: Value): KnownWord | undefined =>
  words.find((word) => word.address === address);

function remember(words: readonly KnownWord[], address: Value, value: Value): KnownWord[] {
  return [{ address, value }, ...words.filter((word) => word.address !== address).slice(0, MAX_KNOWN_WORDS)];
}

/** Where an address is in the window, and a value that is not 0 if it may lie outside. */
function locate(path: Path, address: Value): { cell: Cell; outside: Value } {
  const { algebra } = path;
  const { below, windowWords, image } = path.analysis.job;
  const base = baseOf(address);
  const offset = offsetOf(address);
  if (!base) {
    const usable = offset >= -below && offset < windowWords - below && !instructionAt(image, offset);
    return {
      cell: { index: algebra.zero, offset: offset + below },
      outside: algebra.constant(Number(!usable)),
    };
  }
  const within = (offset + GROUP_WORDS / 2) & (GROUP_WORDS - 1);
  const index = algebra.plus(base, offset - within + below);
  const outside = algebra.apply('unsigned>=', index, algebra.constant(windowWords - GROUP_WORDS));
  return { cell: { index, offset: within }, outside };
}

interface Loading {
  readonly at: Place;
  readonly checked: boolean;
  readonly forProbe?: boolean;
  readonly guessZero?: boolean;
}

/** Loads a word, and exits unless it is plain data in the window. A guess that it is 0 is tested too. */
export function load(path: Path, address: Value, { at, checked, forProbe, guessZero }: Loading): Value {
  const { algebra } = path;
  const known = knownWord(path.words, address);
  if (known?.value) return known.value;
  const { cell, outside } = locate(path, address);
  if (!known) path.guard(outside, { at, checked, cause: forProbe ? 'odd-load' : 'surprise' });
  if (path.ended) return algebra.zero;
  const result = algebra.opaque();
  path.statements.push({ kind: 'load', result, cell });
  if (guessZero) path.guard(result, { at, checked, cause: 'surprise' });
  else if (!known && !isConstant(address)) {
    path.guard(algebra.apply('=', result, algebra.constant(CODE_MARK)), {
      at,
      checked,
      cause: forProbe ? 'odd-load' : 'plain',
    });
  }
  const value = guessZero ? algebra.zero : result;
  path.words = remember(path.words, address, value);
  return value;
}

/** Whether a word was reached a moment ago, as it is by the second `EXCH` of a pair. */
export const isFamiliar = (path: Path, address: Value): boolean =>
  knownWord(path.words, address) !== undefined;

/** Stores to a word that has been loaded. Borrowing a word and putting it straight back stores nothing. */
export function store(path: Path, address: Value, value: Value): void {
  const { lastStore, statements } = path;
  if (lastStore?.address === address && statements.at(-1) === lastStore.statement) {
    statements.pop();
    path.words = lastStore.words;
  }
  const { words } = path;
  if (knownWord(words, address)?.value === value) return;
  const statement = { kind: 'store', cell: locate(path, address).cell, value } as const;
  statements.push(statement);
  path.lastStore = { statement, address, words };
  // Only addresses with the same base are sure to be other words.
  const base = baseOf(address);
  const surviving = words.map((word) =>
    word.value === value || baseOf(word.address) === base
      ? word
      : { address: word.address, value: undefined },
  );
  path.words = remember(surviving, address, value);
}

/** What two paths both know. */
export function commonWords(a: readonly KnownWord[], b: readonly KnownWord[]): KnownWord[] {
  return a.flatMap(({ address, value }) => {
    const other = knownWord(b, address);
    return other ? [{ address, value: other.value === value ? value : undefined }] : [];
  });
}
