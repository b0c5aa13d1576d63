import type { Image } from '../../simulator/image.js';
import type { Machine } from '../../simulator/machine.js';
import type { Probe } from '../../simulator/probe.js';
import type { Stop } from '../../simulator/stop.js';
import { analyse } from '../languages/r/analyse.js';
import type { CallStack } from '../model/debug-info.js';
import type { AssembledImage } from '../pal/assemble.js';
import { type Diagnostic, diagnosticAt } from '../text/diagnostic.js';
import { type SourceFile, type Span, spanLine } from '../text/source.js';
import { excursion } from './excursion.js';
import { Expressions } from './expressions.js';
import type { Guide, Region, Site, Whereabouts } from './guide.js';
import { DebugError, type Run } from './halt.js';
import { exchangesWith, isInstruction, requireInstruction } from './instruction-facts.js';
import type { Journey } from './journey.js';
import { PalCalls } from './pal-calls.js';
import { ALWAYS, groupBy, range } from './probes.js';
import { type Watch, watchRegister, wordWatch } from './watchpoints.js';

/** Each run of `DATA` words, split at every label. */
function dataRegions(image: Image): Region[] {
  const labelsAt = groupBy(image.labels, ([, address]) => address);
  const regions: Region[] = [];
  for (let address = 0; address < image.size;) {
    const isData = !isInstruction(image, address);
    let end = address + 1;
    while (isData && end < image.size && !isInstruction(image, end) && !labelsAt.has(end)) end++;
    const names = labelsAt.get(address)?.map(([name]) => name) ?? [String(address)];
    const length = end - address;
    if (isData)
      regions.push(
        ...names.map((name): Region => ({ name, kind: length > 1 ? 'array' : 'word', address, length })),
      );
    address = end;
  }
  return regions;
}

/** Finds its way through a PAL file, where every instruction is a statement. */
export class PalGuide implements Guide {
  readonly sources;
  readonly regions;
  readonly routineNames = [];
  readonly expressions;
  readonly #calls: PalCalls;

  constructor(
    readonly machine: Machine,
    private readonly assembled: AssembledImage,
  ) {
    this.sources = [assembled.source];
    this.regions = dataRegions(assembled);
    this.#calls = new PalCalls(machine);
    // As in R, the name of a single word is that word, and any other name is an address.
    const words = new Set(this.regions.filter(({ kind }) => kind === 'word').map(({ name }) => name));
    this.expressions = new Expressions(analyse('(defmain pal)'), (token) => {
      const address = assembled.labels.get(token);
      if (address === undefined) return undefined;
      return words.has(token) ? `(* ${address})` : String(address);
    });
  }

  whereabouts(): Whereabouts | undefined {
    const span = this.spanAt(this.machine.pc);
    return span && { span, resuming: false };
  }

  spanAt(address: number): Span | undefined {
    return this.assembled.spans[address];
  }

  stack(): CallStack {
    return { frames: [], omitted: 0 };
  }

  explain(stop: Stop & { reason: 'violation' | 'fault' }): Diagnostic {
    const { machine } = this;
    // A leap out of the program is blamed on the instruction that made it.
    const previous = () => excursion(machine, () => (machine.stepBack(), this.spanAt(machine.pc)));
    const span = this.spanAt(machine.pc) ?? previous() ?? { source: this.assembled.source, start: 0, end: 0 };
    const { code, message } =
      stop.reason === 'fault' ? stop : { code: 'violation', message: 'a check failed' };
    return diagnosticAt(span, code, message, { cycle: machine.cycle });
  }

  over(journey: Journey): Run {
    return this.#calls.over(journey);
  }

  out(journey: Journey): Run {
    return this.#calls.out(journey);
  }

  siteAt(source: SourceFile, line: number, condition?: string): Site | undefined {
    const from = source.lineStart(line);
    const address = range(0, this.assembled.size).find(
      (each) => isInstruction(this.assembled, each) && this.spanAt(each)!.start >= from,
    );
    if (address === undefined) return undefined;
    return {
      source,
      line: spanLine(this.spanAt(address)!),
      probes: this.probesAtAddress(address, condition),
    };
  }

  routineSpan(): undefined {
    return undefined;
  }

  probesAtAddress(address: number, condition?: string): readonly Probe[] {
    requireInstruction(this.assembled, address);
    return [{ address, test: condition === undefined ? ALWAYS : this.expressions.formula(condition) }];
  }

  watchWord(name: string, address: number): Watch {
    return wordWatch(this, name, address, exchangesWith(this.assembled, address, 0, this.assembled.size));
  }

  watchPlace(text: string): Watch {
    const target = this.expressions.target(text, [], this.machine);
    if (target.kind === 'variable') throw new DebugError('a PAL program has no variables');
    return target.kind === 'word' ? this.watchWord(text, target.address) : watchRegister(this, target.index);
  }
}
