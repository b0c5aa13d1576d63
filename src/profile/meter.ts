/**
 * Counts the words of memory in use as a program runs. Only `EXCH` changes memory and only `EMIT` adds
 * garbage, so a probe at each keeps the count, in tags. Probes are translated with the code, which keeps a
 * long run fast.
 */
import type { CheckedState, Formula, StepTable } from '../../simulator/formula.js';
import type { Image } from '../../simulator/image.js';
import { STACK_POINTER, type Instruction } from '../../simulator/instructions.js';
import type { Machine } from '../../simulator/machine.js';
import type { Build } from '../compiler/build.js';
import { combine, number, select, setTag, shifted, tagAt } from '../compiler/checks/formulas.js';
import { STACK_WORDS } from '../model/limits.js';
import { CALL_STACK, LOCAL_OVERHEAD } from '../model/memory-map.js';
import { reachedStatements } from '../run/data-flow.js';
import type { Executable } from '../run/executable.js';
import type { Span } from '../text/source.js';

/** The words in use at one moment, by where they are. */
export interface Usage {
  /** Words that are not 0, outside the areas below. */
  readonly data: number;
  readonly callStack: number;
  readonly localArrays: number;
  /** The items on Janus's stacks. */
  readonly stacks: number;
  readonly garbage: number;
}

/** The tags that hold the counts, and the most that their sum has been. No stack lies at these addresses. */
const TAGS = { data: -1, localArrays: -2, stacks: -3, garbage: -4, most: -5 };
const COUNTS = ['data', 'localArrays', 'stacks', 'garbage'] as const;

/** What an address is, in the table of zones. */
const ZONES = { data: 0, uncounted: 1, depth: 2, localCount: 3, local: 4 };

const register = (index: number): Formula => ({ kind: 'register', index });
const count = (name: keyof typeof TAGS) => tagAt(number(TAGS[name]));
const add = (name: keyof typeof TAGS, more: Formula) =>
  setTag(number(TAGS[name]), combine('+', count(name), more));
const isNonZero = (word: Formula) => combine('!=', word, number(0));

function zonesOf({ memory: { statics, localArea } }: Build): StepTable {
  const zones = new Map([
    [CALL_STACK.start, ZONES.uncounted],
    [CALL_STACK.end, ZONES.data],
  ]);
  for (const { address, length } of statics.filter(({ kind }) => kind === 'stack'))
    zones
      .set(address, ZONES.depth)
      .set(address + 1, ZONES.uncounted)
      .set(address + length, ZONES.data);
  if (localArea)
    zones
      .set(localArea.start, ZONES.localCount)
      .set(localArea.start + 1, ZONES.local)
      .set(localArea.end, ZONES.data);
  return { starts: [...zones.keys()], values: [...zones.values()] };
}

function exchangeEffect({ changed, right }: Instruction, at: number, zones: StepTable | undefined): Formula {
  const [address, stored] = [register(right), register(changed)];
  const taken: Formula = { kind: 'load', address };
  const ofData = add('data', combine('-', isNonZero(stored), isNonZero(taken)));
  if (!zones) return ofData;
  const ofDepth = add('stacks', combine('-', stored, taken));
  // The count of local words is taken out to be changed, and its new value shows as it is put back.
  const ofLocalCount = select(taken, number(0), { kind: 'ask', query: at, left: stored, right: number(0) });
  const zone: Formula = { kind: 'lookup', table: zones, key: address };
  const effects = [
    [ZONES.depth, ofDepth],
    [ZONES.localCount, ofLocalCount],
    [ZONES.local, select(tagAt(address), ofDepth)],
  ] as const;
  const elsewhere = effects
    .filter(([kind]) => zones.values.includes(kind))
    .reduce((rest, [kind, effect]) => select(combine('=', zone, number(kind)), effect, rest), number(0));
  return select(zone, elsewhere, ofData);
}

/** Follows the local arrays and stacks as they come and go, and tags the word that holds each stack's depth. */
function localWatcher(build: Build, state: CheckedState) {
  const makesStack = new Set<Span | undefined>();
  for (const statement of reachedStatements([build.entry]))
    if (statement.kind === 'array' && statement.variable.shape?.kind === 'stack')
      makesStack.add(statement.span);
  /** Oldest first. `words` counts the arrays up to and including each. */
  const live: { end: number; words: number; depthAt?: number }[] = [{ end: 0, words: 0 }];

  // The engine may undo a probe's tags and ask again, so each answer sets them afresh.
  return (at: number, used: number): number => {
    while (live.at(-1)!.end > used) {
      const { depthAt } = live.pop()!;
      if (depthAt !== undefined) state.writeTag(depthAt, 0);
    }
    const { end, words } = live.at(-1)!;
    const length = used - end - LOCAL_OVERHEAD;
    if (length === STACK_WORDS && makesStack.has(build.debug.originAt(at)?.span)) {
      live.push({ end: used, words, depthAt: build.memory.localArea!.start + end + LOCAL_OVERHEAD });
    } else if (used > end) live.push({ end: used, words: words + length });
    const newest = live.at(-1)!;
    if (newest.depthAt !== undefined) state.writeTag(newest.depthAt, 1);
    state.writeTag(TAGS.localArrays, newest.words);
    return 0;
  };
}

export class Meter {
  /** The program with the meter's probes in the place of its checks. */
  readonly image: Image;
  readonly #loadedWords: number;

  /** With `alarm`, the run stops as at a violation just before that many words are first in use. */
  constructor(
    readonly executable: Executable,
    alarm?: number,
  ) {
    const { image, build } = executable;
    this.#loadedWords = image.data.reduce((sum, word) => sum + Number(word !== 0), 0);
    const zones = build && zonesOf(build);
    const counted = COUNTS.map(count).reduce((sum, each) => combine('+', sum, each));
    // Other people's assembly may use any register as its stack pointer, and its stack is counted as data.
    const total = shifted(
      build ? combine('-', counted, register(STACK_POINTER)) : counted,
      this.#loadedWords,
    );
    const record =
      alarm === undefined
        ? select(combine('>', total, count('most')), setTag(number(TAGS.most), total))
        : combine('>=', total, number(alarm));
    const probes = image.code.flatMap((instruction, address) => {
      if (instruction?.kind !== 'exchange' && instruction?.kind !== 'emit') return [];
      const effect =
        instruction.kind === 'emit' ? add('garbage', number(1)) : exchangeEffect(instruction, address, zones);
      return [{ address, test: select(effect, number(0), record) }];
    });
    const createMonitor = (state: CheckedState) => (build ? localWatcher(build, state) : () => 0);
    this.image = { ...image, checks: { probes, createMonitor } };
  }

  usage(machine: Machine): Usage {
    const [data, localArrays, stacks, garbage] = COUNTS.map((name) => machine.readTag(TAGS[name])) as [
      number,
      number,
      number,
      number,
    ];
    const callStack = this.executable.build ? Math.max(0, -machine.registers[STACK_POINTER]!) : 0;
    return { data: data + this.#loadedWords, callStack, localArrays, stacks, garbage };
  }

  /** The most words that were in use at an `EXCH` or `EMIT` since this was last asked. */
  takeMost(machine: Machine): number {
    const most = machine.readTag(TAGS.most);
    machine.writeTag(TAGS.most, 0);
    return most;
  }
}
