import type { Suspect } from '../../model/failures.js';
import type { Language } from '../../model/language.js';
import { type Expression, isPlace, type Variable } from '../../model/tree.js';
import { isWithin, spanText } from '../../text/source.js';
import { DebugError, ifAvailable, NotAvailable, orRefusal } from '../data/errors.js';
import {
  arrayKey,
  childCount,
  type FrameSummary,
  homeKey,
  type NamedValue,
  type ValuePlace,
  type StatementPosition,
  rangeOf,
  type Region,
  wordKey,
} from '../data/values.js';
import { regionOf, rowOf } from '../program/evaluation.js';
import { registerOf } from '../program/expression-reader.js';
import { range } from '../program/probes.js';
import type { ProgramMap, ScopedVariable } from '../program/program-map.js';
import { isPointer, placesOf, statementsAt } from '../program/statements.js';
import { tokensIn } from '../program/tokens.js';
import { arrayOf, sliceOf } from './array-parts.js';
import type { Names } from './names.js';
import type { PreviousValues } from './previous-values.js';

/** A form's keyword is among its first characters. */
const LONGEST_HEAD = 32;

/** The library is never this many calls deep. */
const MOST_LIBRARY_FRAMES = 64;

/**
 * The program's state at the present cycle, as plain data. A value is the one that the program has, wherever
 * the word is lent, or it is not available. Within a statement it is the value from before that statement.
 */
export class Inspector {
  constructor(
    private readonly map: ProgramMap,
    private readonly names: Names,
    private readonly before: () => PreviousValues | undefined,
  ) {}

  /** Undefined outside the program. */
  get position(): StatementPosition | undefined {
    const { position } = this.map.state();
    if (!position) return undefined;
    const { span, isResuming } = position;
    const head = tokensIn(
      span.source,
      span.start,
      Math.min(span.end, span.start + LONGEST_HEAD),
      this.names.language,
    );
    const first = head.find(({ kind }) => kind !== 'punctuation');
    const keyword =
      first?.kind === 'keyword' ? { text: spanText({ ...span, ...first }), end: first.end } : undefined;
    return { ...rangeOf(span), isResuming, keyword };
  }

  get depth(): number {
    return this.map.state().depth;
  }

  /** The innermost frame that is not the library's. */
  get ownFrame(): number {
    return this.frames(0, MOST_LIBRARY_FRAMES).find(({ isLibrary }) => !isLibrary)?.index ?? 0;
  }

  /** Counted from the innermost. */
  frames(first: number, count: number): FrameSummary[] {
    const state = this.map.state();
    const frames: FrameSummary[] = [];
    for (let index = first, frame; index < first + count && (frame = state.frame(index)); index++) {
      const { name, span, reversed, address, isLibrary } = frame;
      frames.push({ index, routine: name, reversed, address, isLibrary, ...rangeOf(span) });
    }
    return frames;
  }

  /** The parameters' values as they are now. */
  argumentsOf(frame: number): Pick<NamedValue, 'name' | 'value' | 'array' | 'pointsTo'>[] {
    const parameters = this.names.routineOf(frame)?.parameters ?? [];
    const evaluation = this.names.evaluation(frame);
    return this.names
      .scope(frame)
      .filter(({ variable }) => !variable.hidden && parameters.includes(variable))
      .map(({ variable, value }) => ({
        name: variable.name,
        value,
        array: ifAvailable(() => evaluation.arrayOf(variable)),
        ...this.#pointsTo(variable, value, frame),
      }));
  }

  /** What a frame's statement can name, but for static data that belongs to no routine. */
  variables(frame = 0): NamedValue[] {
    const { statics } = this.map.expressions.program;
    const own = this.#ownsStatics(frame) ? statics.filter(({ hidden }) => !hidden) : [];
    return [
      ...own.sort((a, b) => a.span.start - b.span.start).map((data) => this.#static(data)),
      ...[...this.names.visible(frame)].map(([name, scoped]) => this.#variable(name, scoped, frame)),
    ];
  }

  /** The static data that is not among a frame's variables. */
  staticsOutside(frame: number, count = Infinity): NamedValue[] {
    return this.#ownsStatics(frame) ? [] : this.statics(0, count);
  }

  /** How the program's language writes the elements of an array. */
  get listSyntax(): NonNullable<Language['listSyntax']> {
    return this.names.language.listSyntax ?? { open: '', separator: ' ', close: '' };
  }

  /** The words of memory that a frame's statement names. */
  wordsInUse(frame = 0): NamedValue[] {
    const { routine, span } = this.map.state().frame(frame) ?? {};
    const evaluation = this.names.evaluation(frame);
    const words = new Map<string, NamedValue>();
    for (const place of routine ? statementsAt(routine, span!).flatMap(placesOf) : []) {
      if (place.kind === 'variable' || (place.kind === 'static' && place.data.hidden)) continue;
      const address = orRefusal(() => evaluation.address(place));
      if (address instanceof DebugError) continue;
      const own = this.names.wordName(address);
      // A place that a front end made up, or that is in a function, is not as this statement's text has it.
      const isWritten = isWithin(place.span, span!);
      const name =
        place.kind === 'static' || !isWritten || place.span === span
          ? own
          : spanText(place.span).replace(/\s+/g, ' ');
      words.set(name, this.#word(address, name));
    }
    return [...words.values()];
  }

  get staticCount(): number {
    return this.map.regions.length;
  }

  statics(first = 0, count = Infinity): NamedValue[] {
    return this.map.regions.slice(first, first + count).map((data) => this.#static(data));
  }

  registers(indices: readonly number[] = range(0, 32)): NamedValue[] {
    return indices.map((index) => {
      const [name, value] = [`$${index}`, this.map.machine.registers[index]!];
      return { name, value, key: name, place: { kind: 'register', index }, ...this.#formerly(name, value) };
    });
  }

  /** `PC`, `BR` and `DIR`. */
  controlRegisters(): NamedValue[] {
    const { pc, br, dir } = this.map.machine;
    return Object.entries({ PC: pc, BR: br, DIR: dir }).map(([name, value]) => ({
      name,
      value,
      key: name,
      ...this.#formerly(name, value),
    }));
  }

  /** A word of memory. */
  word(address: number, name = this.names.wordName(address)): NamedValue {
    const state = this.map.state();
    const [value, before] = [state.word(address), this.before()?.word(address)];
    return {
      name,
      value,
      key: wordKey(address),
      place: { kind: 'word', address },
      ...(before !== undefined && value !== undefined && before !== value && { formerly: before }),
      ...(state.isLent(address) && { isLent: true }),
    };
  }

  /** The rows of an array of several dimensions, or else its words. */
  elements(array: Region, first = 0, count = Infinity): NamedValue[] {
    const { elementName } = this.names.language;
    const whole = array.partOf ?? { name: array.name, indices: [], first: 0 };
    return range(first, Math.min(childCount(array), first + count)).map((index) =>
      array.dimensions
        ? arrayValue(rowOf(array, index, elementName))
        : this.word(array.address + index, elementName(whole.name, [...whole.indices, whole.first + index])),
    );
  }

  /** The words of an array, row after row. One that is not available is undefined. */
  words({ address, length }: Region, first = 0, count = Infinity): (number | undefined)[] {
    const state = this.map.state();
    return range(first, Math.min(length, first + count)).map((index) => state.word(address + index));
  }

  /** The offset of the first word of an array that the last motion changed, or −1. */
  firstChange({ address, length }: Region): number {
    const [state, before] = [this.map.state(), this.before()];
    for (let index = 0, word; index < length && (word = before?.word(address + index)) !== undefined; index++)
      if (word !== (state.word(address + index) ?? word)) return index;
    return -1;
  }

  /** The arrays and stacks of a frame, then the static ones. */
  arrays(frame = 0): Region[] {
    return [...this.names.arraysOf(frame), ...this.statics().flatMap(({ array }) => array ?? [])];
  }

  /** The array of this name in a frame or in any frame near the innermost, or the static one. */
  arrayNamed(name: string, frame = 0): Region | undefined {
    const arrays = [...this.arrays(frame), ...this.names.localArrays()];
    return (
      arrays.find((each) => each.name === name) ?? arrays.find((each) => this.names.isSame(each.name, name))
    );
  }

  /** The static data or the local array that an address lies in. */
  regionAt(address: number): Region | undefined {
    return this.names.regionAt(address);
  }

  /** What an expression stands for. Its value is undefined if it is not available. */
  value(text: string, frame = 0): NamedValue {
    const name = text.trim();
    return (
      ifAvailable(() => this.#slice(name, frame) ?? this.#meaning(name, frame)) ?? {
        name,
        value: undefined,
        key: name,
      }
    );
  }

  /** Refuses an expression that means nothing in this frame, nor at any statement. */
  checkExpression(text: string, frame = 0): void {
    const refusal = orRefusal(() => this.value(text, frame));
    const isSound = (scope: readonly Variable[]) =>
      !(orRefusal(() => this.map.expressions.read(text, scope)) instanceof DebugError);
    if (refusal instanceof DebugError && !isSound([]) && ![...this.map.scopes()].some(isSound)) throw refusal;
  }

  valueAt(place: ValuePlace): NamedValue {
    switch (place.kind) {
      case 'word':
        return this.word(place.address);
      case 'register':
        return this.registers([place.index])[0]!;
      case 'variable':
        return this.#variable(place.name, this.names.variableAt(place), place.frame);
      case 'array':
        return arrayValue(place.array);
    }
  }

  /** Throws unless the text names something that can be watched or set. */
  placeOf(text: ValuePlace | string, frame: number): ValuePlace {
    if (typeof text !== 'string') return text;
    const { place, value } = this.value(text, frame);
    if (place) return place;
    if (value === undefined) throw new NotAvailable(text);
    throw new DebugError(
      `\`${text}\` is not a place: name a variable, a word of memory, an array or a register`,
    );
  }

  /** The first of the words at fault that a person can watch. */
  culprit(suspects: readonly Suspect[]): NamedValue | undefined {
    const frame = this.ownFrame;
    const { routine, span } = this.map.state().frame(frame) ?? {};
    // The library's names mean nothing to the person, but the arguments of its call do.
    const named = frame > 0 ? statementsAt(routine!, span!).flatMap(placesOf) : [];
    for (const suspect of [...suspects.filter((each) => frame === 0 || typeof each === 'number'), ...named]) {
      const found = orRefusal(() =>
        typeof suspect === 'number' ? this.word(suspect) : this.#place(suspect, frame),
      );
      if (!(found instanceof DebugError) && found?.value !== undefined && !found.array) return found;
    }
    return undefined;
  }

  #ownsStatics(frame: number): boolean {
    const { language, main } = this.map.expressions.program;
    return !!language.hasMainVariables && main !== undefined && this.names.routineOf(frame) === main;
  }

  #pointsTo(variable: Variable, value: number | undefined, frame: number): Pick<NamedValue, 'pointsTo'> {
    if (value === undefined || variable.shape || !isPointer(this.names.routineOf(frame)!, variable))
      return {};
    const array = this.names.regionAt(value);
    return array ? { pointsTo: { array, offset: value - array.address } } : {};
  }

  #formerly(key: string, value: number | undefined): Pick<NamedValue, 'formerly'> {
    const before = this.before()?.value(key);
    return before === undefined || value === undefined || before === value ? {} : { formerly: before };
  }

  #static(data: Region): NamedValue {
    const { name, kind, address } = data;
    if (kind === 'word') return this.word(address, name);
    const region = ifAvailable(() => regionOf(data, this.map.state()));
    return region ? arrayValue(region) : { name, value: undefined, key: name };
  }

  #word(address: number, name: string): NamedValue {
    const own = this.names.wordName(address);
    return { ...this.word(address, name), ...(own !== name && { alias: own }) };
  }

  #variable(name: string, { variable, value, home }: ScopedVariable, frame: number): NamedValue {
    if (variable.shape) {
      const array = ifAvailable(() => this.names.evaluation(frame).arrayOf(variable));
      return array ? arrayValue({ ...array, name }) : { name, value: undefined, key: name };
    }
    const key = home ? homeKey(home) : name;
    const own = home?.kind === 'word' ? this.names.wordName(home.address) : (home?.variable.name ?? name);
    return {
      name,
      value,
      key,
      place: { kind: 'variable', name, frame },
      ...this.#formerly(key, value),
      ...(own !== name && own !== variable.name && { alias: own }),
      ...this.#pointsTo(variable, value, frame),
    };
  }

  #place(expression: Expression, frame: number, name?: string): NamedValue | undefined {
    if (!isPlace(expression)) return undefined;
    if (expression.kind !== 'variable') {
      const address = this.names.evaluation(frame).address(expression);
      return name === undefined ? this.word(address) : this.#word(address, name);
    }
    const { variable } = expression;
    if (registerOf(variable) >= 0) return this.registers([registerOf(variable)])[0];
    const scoped = this.names.scope(frame).findLast((each) => each.variable === variable);
    if (scoped && !variable.hidden) return this.#variable(variable.name, scoped, frame);
    return undefined;
  }

  #slice(name: string, frame: number): NamedValue | undefined {
    const array = sliceOf(name, (part) => this.#meaning(part, frame));
    return array && arrayValue(array);
  }

  #meaning(name: string, frame: number): NamedValue {
    const { expressions, regions } = this.map;
    const scope = this.names.scope(frame).map(({ variable }) => variable);
    const label =
      scope.length === 0 ? regions.find((each) => each.name === name && each.kind === 'array') : undefined;
    if (label) return arrayValue(regionOf(label, this.map.state()));
    const expression = expressions.read(name, scope);
    const evaluation = this.names.evaluation(frame);
    const array = arrayOf(expression, name, { evaluation, names: this.names, state: this.map.state() });
    if (array) return arrayValue(array);
    const place = this.#place(expression, frame, name);
    if (place) return place;
    return { name, value: evaluation.value(expression), key: name };
  }
}

const arrayValue = (array: Region): NamedValue => ({
  name: array.name,
  value: array.address,
  key: arrayKey(array),
  place: { kind: 'array', array },
  array,
});
