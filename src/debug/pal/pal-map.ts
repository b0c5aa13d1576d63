import type { Image } from '../../../simulator/image.js';
import type { Machine } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import type { Stop } from '../../../simulator/stop.js';
import { r } from '../../languages/r/language.js';
import type { AssembledImage } from '../../pal/assemble.js';
import { explain } from '../../run/executable.js';
import { SourceFile, type Span, spanLine, spanText } from '../../text/source.js';
import type { DebugTask } from '../data/halt.js';
import type { Region } from '../data/values.js';
import { conditionTest } from '../program/conditions.js';
import { ExpressionReader } from '../program/expression-reader.js';
import { exchangesWith, isInstruction, requireInstruction } from '../program/instruction-facts.js';
import { ALWAYS, range } from '../program/probes.js';
import type {
  ExplainedFailure,
  DirectedMover,
  LineSite,
  ProgramMap,
  ProgramState,
  Trigger,
} from '../program/program-map.js';
import { dataRegions } from './data-regions.js';
import { PalCalls } from './pal-calls.js';

/** PAL has no expressions, so it borrows R's. The label of a single word is that word, and any other an address. */
function readerFor({ labels }: Image, regions: readonly Region[]): ExpressionReader {
  const words = new Set(regions.filter(({ kind }) => kind === 'word').map(({ name }) => name));
  return new ExpressionReader(r.analyse('(defmain pal)').program!, (text) => {
    const source = new SourceFile('expression', text);
    return r.tokens(source).reduceRight((rewritten, { start, end }) => {
      const name = spanText({ source, start, end });
      const address = labels.get(name);
      if (address === undefined) return rewritten;
      return `${rewritten.slice(0, start)}${words.has(name) ? `(* ${address})` : address}${rewritten.slice(end)}`;
    }, source.text);
  });
}

/** Finds its way through a PAL file, where every instruction is a statement and memory is what it seems. */
export class PalMap implements ProgramMap {
  readonly sources;
  readonly regions;
  readonly routineNames = [];
  readonly expressions;
  readonly isSharedCycle = false;
  firstCycle = 0;
  readonly #calls: PalCalls;
  #state: { readonly cycle: number; readonly state: ProgramState } | undefined;

  constructor(
    readonly machine: Machine,
    private readonly assembled: AssembledImage,
  ) {
    this.sources = [assembled.source];
    this.regions = dataRegions(assembled);
    this.#calls = new PalCalls(machine);
    this.expressions = readerFor(assembled, this.regions);
  }

  state(): ProgramState {
    const { machine } = this;
    if (this.#state?.cycle === machine.cycle) return this.#state.state;
    const span = this.spanAt(machine.pc);
    const stack = this.#calls.stack();
    const state: ProgramState = {
      position: span && { span, isResuming: false },
      get depth() {
        return stack.depth;
      },
      frame: (index) => {
        const frame = stack.frame(index);
        const at = frame && this.spanAt(frame.address);
        return at && { ...frame, span: at, isLibrary: false, variables: () => [] };
      },
      word: (address) => machine.readMemory(address),
      isLent: () => false,
      valueAt: () => null,
    };
    this.#state = { cycle: machine.cycle, state };
    return state;
  }

  statesHere(): ProgramState[] {
    return [this.state()];
  }

  forgetState(): void {
    this.#state = undefined;
  }

  spanAt(address: number): Span | undefined {
    return this.assembled.spans[address];
  }

  scopes(): [] {
    return [];
  }

  explain(stop: Stop): ExplainedFailure {
    return { diagnostic: explain({ image: this.assembled }, this.machine, stop)!, suspects: [] };
  }

  over(mover: DirectedMover): DebugTask {
    return this.#calls.over(mover);
  }

  out(mover: DirectedMover): DebugTask {
    return this.#calls.out(mover);
  }

  siteAt(source: SourceFile, line: number, condition?: string): LineSite | undefined {
    const from = source.lineStart(line);
    const address = range(0, this.assembled.size).find(
      (each) => isInstruction(this.assembled, each) && this.spanAt(each)!.start >= from,
    );
    if (address === undefined) return undefined;
    const triggers = this.triggersAt(address, condition);
    return { source, line: spanLine(this.spanAt(address)!), routineLine: 1, triggers };
  }

  visitsOf(source: SourceFile, line: number): Probe[] {
    const site = this.siteAt(source, line);
    return site?.line === line ? site.triggers.map(({ probe }) => probe) : [];
  }

  routineSpan(): undefined {
    return undefined;
  }

  triggersAt(address: number, condition?: string): Trigger[] {
    requireInstruction(this.assembled, address);
    const test =
      condition === undefined ? ALWAYS : conditionTest(this.expressions.read(condition), [], []).test;
    return [{ probe: { address, test } }];
  }

  wordProbes(address: number, length: number): Probe[] {
    return exchangesWith(this.assembled, range(0, this.assembled.size), address, length);
  }

  variableProbes(): [] {
    return [];
  }
}
