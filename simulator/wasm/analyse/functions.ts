/** Analyses a function and those that it calls, until each one's summary suits all its callers. */
import { STACK_POINTER } from '../../instructions.js';
import { keyOf, type Place } from '../../place.js';
import { condense } from '../graph/condense.js';
import { explore, type Region, type Root } from '../graph/explore.js';
import { reachable, returnOf, type TranslationJob } from '../graph/graph.js';
import { findLoops, type Item } from '../graph/loops.js';
import { MAX_CALL_NESTING, MAX_MODULE_STEPS } from '../tuning.js';
import { analyse, type Flow, type FunctionInput } from './dataflow.js';
import { sameSummary, type Callee, type Summary } from './summary.js';

/** What earlier translations have left. */
export interface EarlierTranslations {
  routineAt(start: Place): Callee | undefined;
  mismatchesAt(place: Place): number;
  readonly varying: FunctionInput['varying'];
}

/** Whether a routine only computes on registers, does nothing with its link but negate it, and meets no probe. */
function isPure(job: TranslationJob, { at: start }: Root, region: Region): boolean {
  const { pc } = returnOf(start);
  const link = job.image.code[pc]!.changed;
  const isProbed = (address: number): boolean =>
    job.breakpoints.has(address) || job.checks?.has(address) === true;
  if (job.counting || isProbed(pc)) return false;
  return reachable(region.entry).every(({ steps }) =>
    steps.every((step) => {
      if (step.kind !== 'execute') return true;
      const { kind, changed, left, right } = step.instruction;
      if (isProbed(step.at.pc)) return false;
      return (
        kind === 'negate' ||
        ((kind === 'update' || kind === 'branch') && changed !== link && left !== link && right !== link)
      );
    }),
  );
}

/** A function of the module that is being made. */
export class NewFunction implements Callee {
  readonly root: Root;
  readonly region: Region;
  readonly items: readonly Item[];
  readonly isPure: boolean;
  /** Those whose analysis rests on its summary. */
  readonly callers = new Set<NewFunction>();
  /** It starts as the best that there could be, and only gets weaker. */
  summary: Summary;
  flow: Flow | undefined;
  isCurrent = false;
  isRecursive = false;
  /** Whether it leaves a call to the interpreter because the module was full. */
  lacksCallee = false;

  constructor(job: TranslationJob, root: Root, zeroRegisters: number) {
    const region = explore(job, root);
    this.root = root;
    this.region = region;
    this.isPure = root.isRoutine && isPure(job, root, region);
    condense(region.entry);
    this.items = findLoops(region.entry);
    // Scratch registers are changed and put back. One that is only read is data, even if it has been 0 so far.
    const data = region.named & ~region.changed & ~1;
    this.summary = {
      used: region.named,
      needsZero: zeroRegisters & ~data,
      preserved: -1,
      zeroed: -1,
      negatesLink: true,
      changesWords: false,
      changesTags: false,
    };
  }

  /**
   * A recursive routine saves its link, and whatever else it changes, on the stack, where the analysis loses sight
   * of them. Giving those up before any call relies on them saves analysing it twice more.
   */
  noteRecursive(): void {
    if (this.isRecursive) return;
    this.isRecursive = true;
    for (const caller of this.callers) caller.isCurrent = false;
    const { needsZero, preserved, zeroed } = this.summary;
    this.summary = {
      ...this.summary,
      preserved: preserved & (needsZero | ~this.region.changed | (1 << STACK_POINTER)),
      zeroed: zeroed & needsZero,
      negatesLink: false,
      changesWords: true,
    };
  }
}

function weakened(job: TranslationJob, { root, summary }: NewFunction, flow: Flow): Summary {
  const { algebra, registersAtEntry, changes } = flow;
  let { used, preserved, zeroed, negatesLink } = summary;
  for (const callee of flow.callees) used |= callee.summary.used;
  for (const registers of flow.returns) {
    const link = job.image.code[returnOf(root.at).pc]!.changed;
    negatesLink &&= registers[link] === algebra.apply('-', algebra.zero, registersAtEntry[link]!);
    registers.forEach((value, register) => {
      if (value !== registersAtEntry[register]) preserved &= ~(1 << register);
      if (value !== algebra.zero) zeroed &= ~(1 << register);
    });
  }
  const [changesWords, changesTags] = [
    summary.changesWords || changes.words,
    summary.changesTags || changes.tags,
  ];
  return { ...summary, used, preserved, zeroed, negatesLink, changesWords, changesTags };
}

class ModuleAnalysis {
  readonly functions: NewFunction[] = [];
  readonly #job: TranslationJob;
  readonly #earlier: EarlierTranslations;
  readonly #routines = new Map<number, NewFunction>();
  /** The functions whose analysis is under way, the outermost first. */
  readonly #active: NewFunction[] = [];
  #steps = 0;

  constructor(job: TranslationJob, earlier: EarlierTranslations) {
    this.#job = job;
    this.#earlier = earlier;
  }

  add(root: Root, zeroRegisters: number): NewFunction {
    const { at, isRoutine } = root;
    const { pc } = returnOf(at);
    // The samples were taken at the branch or the `SWAPBR` before the start.
    let likely = this.#job.profile.zeroRegistersAt(pc) & ~this.#earlier.mismatchesAt(at);
    if (isRoutine) likely &= ~(1 << this.#job.image.code[pc]!.changed);
    const fresh = new NewFunction(this.#job, root, zeroRegisters & likely);
    if (isRoutine) this.#routines.set(keyOf(at), fresh);
    this.#steps += fresh.region.size;
    this.functions.push(fresh);
    return fresh;
  }

  settle(fresh: NewFunction): void {
    this.#active.push(fresh);
    while (!fresh.isCurrent) {
      fresh.isCurrent = true;
      fresh.flow = this.#analyse(fresh);
      const summary = weakened(this.#job, fresh, fresh.flow);
      if (!sameSummary(summary, fresh.summary)) for (const caller of fresh.callers) caller.isCurrent = false;
      fresh.summary = summary;
    }
    this.#active.pop();
  }

  #analyse(fresh: NewFunction): Flow {
    const { region, items, summary } = fresh;
    let latest: Callee | undefined;
    return analyse(this.#job, {
      region,
      items,
      varying: this.#earlier.varying,
      zeroRegisters: summary.needsZero,
      findCallee: (...call) => (latest = this.#findCallee(fresh, ...call)),
      isInRecursion: () => fresh.isRecursive && latest instanceof NewFunction && latest.isRecursive,
      mismatchesAt: (place) => this.#earlier.mismatchesAt(place),
    });
  }

  #findCallee(
    caller: NewFunction,
    start: Place,
    zeroRegisters: number,
    otherConstants: number,
  ): Callee | undefined {
    const suits = ({ summary }: Callee): boolean => (summary.needsZero & summary.used & ~zeroRegisters) === 0;
    let callee = this.#routines.get(keyOf(start));
    if (!callee) {
      const existing = this.#earlier.routineAt(start);
      // A register that the interpreter has always found 0 here is cheaper to test than to translate again for.
      const mayBeZero =
        zeroRegisters | (this.#job.profile.zeroRegistersAt(returnOf(start).pc) & ~otherConstants);
      if (existing && (existing.summary.needsZero & existing.summary.used & ~mayBeZero) === 0)
        return existing;
      if (this.#steps > MAX_MODULE_STEPS || this.#active.length > MAX_CALL_NESTING)
        return void (caller.lacksCallee = true);
      callee = this.add({ at: start, isRoutine: true }, zeroRegisters & (existing?.summary.needsZero ?? -1));
    }
    const depth = this.#active.indexOf(callee);
    if (depth >= 0) for (const member of this.#active.slice(depth)) member.noteRecursive();
    // Analysing it may show that it uses more registers, which this call must then suit too.
    do {
      if (!suits(callee)) {
        callee.summary = { ...callee.summary, needsZero: callee.summary.needsZero & zeroRegisters };
        callee.isCurrent = false;
      }
      if (depth < 0) this.settle(callee);
    } while (!suits(callee));
    callee.callers.add(caller);
    return callee;
  }
}

/** The first is the root's function. */
export function analyseFunctions(
  job: TranslationJob,
  earlier: EarlierTranslations,
  root: Root,
  zeroRegisters: number,
): NewFunction[] {
  const analysis = new ModuleAnalysis(job, earlier);
  for (let next: NewFunction | undefined = analysis.add(root, zeroRegisters); next;) {
    analysis.settle(next);
    next = analysis.functions.find(({ isCurrent }) => !isCurrent);
  }
  return analysis.functions;
}
