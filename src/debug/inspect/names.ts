/** What the source calls a word of memory, and what its names stand for. */
import type { Language } from '../../model/language.js';
import type { Routine } from '../../model/tree.js';
import { DebugError, ifAvailable } from '../data/errors.js';
import { holds, type Region } from '../data/values.js';
import { Evaluation, regionOf } from '../program/evaluation.js';
import type { ProgramMap, ProgramState, ScopedVariable } from '../program/program-map.js';

/** A local array is looked for in this many of the innermost frames. */
const FRAMES_SEARCHED = 32;

export class Names {
  readonly language: Language;
  #local: { readonly state: ProgramState; readonly arrays: readonly Region[] } | undefined;

  constructor(private readonly map: ProgramMap) {
    this.language = map.expressions.program.language;
  }

  /** Every variable of a frame, hidden ones included. */
  scope(frame: number): readonly ScopedVariable[] {
    return this.map.state().frame(frame)?.variables() ?? [];
  }

  routineOf(frame: number): Routine | undefined {
    return this.map.state().frame(frame)?.routine;
  }

  evaluation(frame: number): Evaluation {
    return new Evaluation(this.map.state(), this.map.machine.registers, this.scope(frame));
  }

  /** The variables that a frame's statement can name, under each of their names. */
  visible(frame: number): Map<string, ScopedVariable> {
    const byFolded = new Map<string, [string, ScopedVariable]>();
    for (const each of this.scope(frame)) {
      const { name, otherNames = [], hidden } = each.variable;
      for (const spelling of hidden ? [] : [name, ...otherNames]) {
        byFolded.delete(this.language.foldName(spelling));
        byFolded.set(this.language.foldName(spelling), [spelling, each]);
      }
    }
    return new Map(byFolded.values());
  }

  variableAt({ name, frame }: { readonly name: string; readonly frame: number }): ScopedVariable {
    const found = this.visible(frame).get(name);
    if (!found) throw new DebugError(`there is no variable \`${name}\` here`);
    return found;
  }

  isSame(a: string, b: string): boolean {
    return this.language.foldName(a) === this.language.foldName(b);
  }

  staticAt(address: number): Region | undefined {
    const data = this.map.regions.find((each) => holds(each, address));
    return data && ifAvailable(() => regionOf(data, this.map.state()));
  }

  arraysOf(frame: number): Region[] {
    const evaluation = this.evaluation(frame);
    return [...this.visible(frame).values()].flatMap(
      ({ variable }) => ifAvailable(() => evaluation.arrayOf(variable)) ?? [],
    );
  }

  /** Those of the nearest frames, innermost first. */
  localArrays(): readonly Region[] {
    const state = this.map.state();
    if (this.#local?.state === state) return this.#local.arrays;
    const arrays: Region[] = [];
    for (let frame = 0; frame < FRAMES_SEARCHED && state.frame(frame); frame++)
      arrays.push(...this.arraysOf(frame));
    this.#local = { state, arrays };
    return arrays;
  }

  /** The static data, or else the local array, that an address lies in. A stack has its depth and its next word too. */
  regionAt(address: number): Region | undefined {
    const covers = (region: Region) =>
      region.kind === 'stack'
        ? holds({ address: region.address - 1, length: region.length + 2 }, address)
        : holds(region, address);
    return this.staticAt(address) ?? this.localArrays().findLast(covers);
  }

  wordName(address: number): string {
    const region = this.regionAt(address);
    if (!region) return `(* ${address})`;
    const { name, kind, dimensions = [region.length] } = region;
    let offset = address - region.address;
    if (kind === 'word') return name;
    if (kind === 'stack') return offset < 0 ? `size(${name})` : this.language.elementName(name, [offset]);
    const indices = dimensions.toReversed().map((size) => {
      const index = offset % size;
      offset = (offset - index) / size;
      return index;
    });
    return this.language.elementName(name, indices.reverse());
  }
}
