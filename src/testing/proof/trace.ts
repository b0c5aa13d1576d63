/** One symbolic run of a subroutine, with some inputs fixed and the others open. */
import { STACK_LIMIT } from '../../../simulator/limits.js';
import type { Procedure } from '../../compiler/ir/types.js';
import { Lowering } from '../../compiler/lower/lower.js';
import { createRuntime } from '../../languages/r/runtime.js';
import { isPointable, type MemoryMap } from '../../model/memory-map.js';
import type { Routine, StaticData } from '../../model/tree.js';
import { expressionsOf, placesIn } from '../../model/walk.js';
import { reachedStatements } from '../../run/data-flow.js';
import { addressParameters, type Call } from '../../run/call.js';
import type { Range } from '../../run/named-arguments.js';
import { loadedWord } from '../../run/statics.js';
import { only, type Draw, type Inputs, type Slot } from '../inputs.js';
import { narrowedRanges } from '../precondition.js';
import { canBeDrawn } from '../reached-data.js';
import { Builder } from './builder.js';
import { Evaluator } from './evaluator.js';
import { Executor, type Run, type Setting } from './executor.js';
import { Memory, type Area } from './memory.js';
import { Monitor } from './monitor.js';
import { Path } from './path.js';
import type { Input, Truth, Valuation, Word } from './terms.js';

const computesAddresses = (routine: Routine): boolean =>
  reachedStatements([routine])
    .flatMap((statement) => expressionsOf(statement).flatMap((part) => placesIn(part)))
    .some((place) => place.kind === 'dereference' || (place.kind === 'element' && !place.inBounds));

/** What all the runs of one proof share. */
export class Subject {
  readonly terms = new Builder();
  /** Every case has its addresses. */
  readonly call: Call;
  readonly harness: Procedure;
  readonly map: MemoryMap;
  /** The position of each input that has one. */
  readonly positions = new Map<Input, number>();
  /** A frame has no more words than the program has instructions. */
  readonly deepest: number;
  readonly #narrowed: ReadonlyMap<number, Range>;
  /** The data that the plan says nothing of, with whether a run may have reached it. */
  readonly #unplanned = new Map<StaticData, boolean>();

  constructor(readonly inputs: Inputs) {
    this.call = inputs.callOn(new Map());
    const { program, entry, build } = this.call;
    const lowering = new Lowering(program.checked, false, createRuntime());
    this.harness = lowering.harness(entry, false, build.argumentAddresses);
    this.map = lowering.memory;
    this.deepest = Math.floor(STACK_LIMIT / (build.image.size - program.checked.dataEnd));
    this.#narrowed = narrowedRanges(inputs);
    const planned = new Set(
      [...inputs.slots.filter(({ role }) => role.kind === 'static'), ...inputs.undrawn].map(
        ({ name }) => name,
      ),
    );
    for (const data of computesAddresses(inputs.routine) ? inputs.program.checked.statics : [])
      if (canBeDrawn(data) && isPointable(data) && !planned.has(data.name)) this.#unplanned.set(data, false);
  }

  get unplanned(): StaticData[] {
    return [...this.#unplanned].filter(([, isReached]) => isReached).map(([data]) => data);
  }

  noteAccess({ min, max }: Range): void {
    for (const data of this.#unplanned.keys())
      if (min < data.address + data.length && max >= data.address) this.#unplanned.set(data, true);
  }

  rangeAt(position: number): Range {
    return this.#narrowed.get(position) ?? this.inputs.rangeAt(position);
  }

  wordAt(position: number, fixed: Draw): Word {
    const range = fixed.has(position) ? only(fixed.get(position)!) : this.rangeAt(position);
    const word = this.terms.input(`${position}`, range);
    if (word.kind === 'input') this.positions.set(word, position);
    return word;
  }
}

const nonZeroIndices = (words: Int32Array | undefined) =>
  [...(words?.keys() ?? [])].filter((index) => words![index] !== 0);

export class Trace {
  readonly path: Path;
  readonly #memory: Memory;
  /** By the index of the parameter. */
  readonly #numbers = new Map<number, { readonly position: number; readonly word: Word }>();

  constructor(
    readonly subject: Subject,
    readonly fixed: Draw,
    onRisk: (when: Truth) => void,
  ) {
    const { inputs, terms } = subject;

    this.path = new Path(terms, onRisk);
    const areas = inputs.slots.flatMap((slot) => this.#areaOf(slot) ?? []);
    const loaded = inputs.program.checked.statics
      .filter((data) => data.words && !areas.some(({ address }) => address === data.address))
      .map((data): Area => ({
        address: data.address,
        length: data.length,
        listed: () => nonZeroIndices(data.words),
        wordAt: (index) => terms.constant(loadedWord(data, index)),
      }));
    this.#memory = new Memory(this.path, [...areas, ...loaded], (range) => subject.noteAccess(range));
    inputs.routine.parameters.forEach((parameter, index) => {
      const position = inputs.positionOfParameter(parameter);
      if (position !== undefined)
        this.#numbers.set(index, { position, word: subject.wordAt(position, fixed) });
    });
  }

  #areaOf(slot: Slot): Area | undefined {
    const { subject, fixed } = this;
    const address = subject.inputs.addressOf(slot, subject.call);
    if (address === undefined) return undefined;
    const { role, start, length, range, ranges } = slot;
    const asLoaded = () => (role.kind === 'static' && !range ? nonZeroIndices(role.data.words) : []);
    return {
      address,
      length,
      position: start,
      range,
      used: role.kind === 'stack' ? subject.terms.plus(subject.wordAt(start, fixed), 1) : undefined,
      // The first word may be fixed or narrowed: it may be a static word, or a stack's depth.
      listed: () => [0, ...(ranges?.keys() ?? []), ...asLoaded()],
      wordAt: (index) => subject.wordAt(start + index, fixed),
    };
  }

  *run(setting: Pick<Setting, 'input' | 'offerSplit'>): Run {
    const { path, subject } = this;
    const { terms } = path;
    const memory = this.#memory;
    const { build, values, routine } = subject.call;
    const addresses = build.argumentAddresses.map((address) => terms.constant(address));
    const given = values.map((value, index) => this.#numbers.get(index)?.word ?? terms.constant(value));
    given.forEach((word, index) => memory.write(addresses[index]!, word));
    const evaluator = new Evaluator(path, memory, new Monitor(path, memory, subject.map, build.codeEnd));
    yield* new Executor(evaluator, { ...setting, subject: routine, deepest: subject.deepest }).run(
      subject.harness.body,
    );
    for (const index of addressParameters(subject.call))
      path.forbid(terms.not(terms.equal(memory.read(addresses[index]!), given[index]!)));
  }

  /** The case that these values of the open inputs stand for. */
  drawOf(valuation: Valuation): Draw {
    const numbers = [...this.#numbers.values()].map(
      ({ position, word }) => [position, valuation.of(word)] as const,
    );
    return this.subject.inputs.tidied(
      new Map([...this.#memory.firstValues(valuation), ...numbers, ...this.fixed]),
    );
  }
}
