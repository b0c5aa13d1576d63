/** Looks through all the inputs of a subroutine for one that fails a check. */
import type { StaticData } from '../../model/tree.js';
import { pauseAt, type Progress } from '../../run/task.js';
import { counted, grouped } from '../../text/counted.js';
import { Draws } from '../draws/draws.js';
import { clamp, isSingleWord, type Draw, type Inputs } from '../inputs.js';
import { placeOf, type Request, type Run } from './executor.js';
import { Unmodelled } from './path.js';
import { findInput, type Answer, type Solver } from './solver.js';
import { inputsIn, Valuation, type Input, type Term, type Truth } from './terms.js';
import { Subject, Trace } from './trace.js';

export type AsyncTask<Result> = AsyncGenerator<Progress, Result, void>;

export type Finding =
  /** No check can fail. The example meets the precondition; without one, nothing does. */
  | {
      readonly kind: 'safe';
      readonly example?: Draw;
      /** Static data that it may reach and that was taken as loaded, though the plan says nothing of it. */
      readonly unplanned: readonly StaticData[];
    }
  /** The prover's model fails a check here. It is for the machine to confirm. */
  | { readonly kind: 'suspect'; readonly draw: Draw }
  /** `unbounded` is set if bounds on the inputs would help. */
  | {
      readonly kind: 'unknown';
      readonly reason: string;
      readonly isTimeUp?: boolean;
      readonly unbounded?: readonly number[];
    };

export interface SearchOptions {
  readonly input: ArrayLike<number>;
  /** An input that decides the length of a loop is tried one value at a time, if it has no more than this many. */
  readonly widestSplit: number;
  /** Hears when a larger `widestSplit` would have made a difference. */
  readonly onDeclinedSplit?: () => void;
  /** How often an input may decide that one loop or recursion goes on. */
  readonly mostRounds: number;
  /** With `false`, every question that the terms do not settle goes to the solver at least once. */
  readonly drawsWitnesses?: boolean;
  /** As `Date.now()` gives it. */
  deadline(): number;
}

/** A first pass follows each loop only so far, which finds most faults even in a loop without bounds. */
const FIRST_ROUNDS = 8;

export const MOST_CASES = 1 << 14;
const LARGEST_FORMULA = 6_000_000;
const RISKS_IN_A_BATCH = 16;
const DRAWN_WITNESSES = 3;
const MOST_WITNESSES = 8;
const PAUSE_MILLISECONDS = 50;

/** Ends the search early. */
class Concluded extends Error {
  constructor(readonly finding: Finding) {
    super();
  }
}

/** Starts the run again for each value of one input. */
class Split extends Error {
  constructor(readonly position: number) {
    super();
  }
}

export class Search {
  readonly #subject: Subject;
  /** Values of the inputs, which answer many questions without the solver. */
  readonly #witnesses: Valuation[] = [];
  /** When a check may fail, in the order of the run, until the solver has been asked. */
  readonly #risks = new Map<Truth, Trace>();
  readonly #ruledOut = new Set<Truth>();
  #example: Draw | undefined;
  /** The latest loop or recursion that was not followed to its end. */
  #cut:
    { readonly request: Request & { kind: 'goes-on' }; readonly positions: readonly number[] } | undefined;
  #cases = 0;
  #pauseDue = 0;

  constructor(
    readonly inputs: Inputs,
    readonly solver: Solver,
    readonly options: SearchOptions,
  ) {
    this.#subject = new Subject(inputs);
    if (options.drawsWitnesses === false) return;
    const draws = new Draws(inputs, 0);
    this.#witnesses.push(new Valuation(({ max }) => max));
    for (let count = 0; count < DRAWN_WITNESSES; count++) {
      const draw = draws.random();
      this.#witnesses.push(new Valuation((input) => this.#valueIn(draw, input)));
    }
  }

  #valueIn(draw: Draw, input: Input): number {
    const position = this.#subject.positions.get(input);
    return clamp(position === undefined ? 0 : this.inputs.valueAt(draw, position), input);
  }

  async *run(): AsyncTask<Finding> {
    try {
      yield* this.#cover(new Map(), 1);
      yield* this.#ask();
      return { kind: 'safe', example: this.#example, unplanned: this.#subject.unplanned };
    } catch (error) {
      if (error instanceof Concluded) return error.finding;
      throw error;
    }
  }

  /** Covers the cases with these inputs fixed, which are one part in `share` of them all. */
  async *#cover(fixed: Draw, share: number): AsyncTask<void> {
    try {
      yield* this.#follow(fixed, share);
    } catch (error) {
      if (error instanceof Unmodelled) {
        yield* this.#ask();
        throw new Concluded({ kind: 'unknown', reason: error.message });
      }
      if (!(error instanceof Split)) throw error;
      const { min, max } = this.#subject.rangeAt(error.position);
      for (let value = min; value <= max; value++)
        yield* this.#cover(new Map([...fixed, [error.position, value]]), share * (max - min + 1));
    }
  }

  #openPositions(term: Term): number[] {
    return inputsIn(term).flatMap((input) => this.#subject.positions.get(input) ?? []);
  }

  #offerSplit(term: Term, share: number): void {
    const count = (position: number) =>
      this.#subject.rangeAt(position).max - this.#subject.rangeAt(position).min + 1;
    const [position] = this.#openPositions(term)
      .filter(
        (each) =>
          (isSingleWord(this.inputs.slotAt(each)) || this.inputs.sizePositions.includes(each)) &&
          share * count(each) <= MOST_CASES,
      )
      .sort((a, b) => count(a) - count(b));
    if (position === undefined) return;
    if (count(position) <= this.options.widestSplit) throw new Split(position);
    this.options.onDeclinedSplit?.();
  }

  async *#follow(fixed: Draw, share: number): AsyncTask<void> {
    for (const rounds of [FIRST_ROUNDS, this.options.mostRounds]) {
      const trace: Trace = new Trace(this.#subject, fixed, (when) => this.#noteRisk(when, trace));
      const offerSplit = (term: Term) => this.#offerSplit(term, share);
      const earlierCut = this.#cut;
      yield* this.#drive(trace, trace.run({ input: this.options.input, offerSplit }), rounds);
      if (this.#cut === earlierCut) {
        const witness = this.#example ? undefined : yield* this.#find(trace.path.assumed);
        if (witness) this.#example = trace.drawOf(witness);
        break;
      }
      yield* this.#ask();
    }
    this.#cut = undefined;
    this.#cases++;
    if (this.#risks.size >= RISKS_IN_A_BATCH) yield* this.#ask();
  }

  async *#drive(trace: Trace, outermost: Run, mostRounds: number): AsyncTask<void> {
    const running = [outermost];
    for (let answer = false; running.length > 0;) {
      const { done, value: request } = running.at(-1)!.next(answer);
      if (done) running.pop();
      else if (request.kind === 'run') running.push(request.run);
      else if (request.kind === 'goes-on') answer = yield* this.#goesOn(trace, request, mostRounds);
      if (this.#subject.terms.size > LARGEST_FORMULA) this.#giveUp('the formula grew too large');
      if (Date.now() >= this.#pauseDue) yield* this.#pause();
    }
  }

  async *#goesOn(
    { path }: Trace,
    request: Request & { kind: 'goes-on' },
    mostRounds: number,
  ): AsyncTask<boolean> {
    const { truth, rounds, what } = request;
    // To follow a loop further than any run goes is harmless, and cheaper than to ask at every round.
    const isTrusted =
      what === 'loop' && rounds > FIRST_ROUNDS && rounds <= mostRounds && ((rounds - 1) & (rounds - 2)) !== 0;
    if (!isTrusted && !(yield* this.#find(path.here(truth)))) {
      path.exclude(truth);
      return false;
    }
    if (rounds <= mostRounds) return true;
    this.#cut = { request, positions: this.#openPositions(what === 'loop' ? truth : path.condition) };
    if (mostRounds === this.options.mostRounds) {
      const reason = `the ${what} at ${placeOf(request.span)} can go on for more than ${grouped(mostRounds)} rounds`;
      throw new Concluded({ kind: 'unknown', reason, unbounded: this.#cut.positions });
    }
    path.leaveOut(truth);
    return false;
  }

  #giveUp(why: string, isTimeUp = false): never {
    const cut = this.#cut;
    const reason = cut
      ? `${why} while following the ${cut.request.what} at ${placeOf(cut.request.span)}`
      : why;
    throw new Concluded({ kind: 'unknown', reason, isTimeUp, unbounded: cut?.positions ?? [] });
  }

  *#pause(): Generator<Progress> {
    if (Date.now() >= this.options.deadline()) this.#giveUp('the time ran out', true);
    yield pauseAt(
      this.inputs.routine.span,
      this.#cases > 0 ? `proving: ${counted(this.#cases, 'case')} done` : 'proving',
    );
    this.#pauseDue = Date.now() + PAUSE_MILLISECONDS;
  }

  #noteRisk(when: Truth, trace: Trace): void {
    if (when === this.#subject.terms.false || this.#ruledOut.has(when) || this.#risks.has(when)) return;
    this.#risks.set(when, trace);
    const witness = this.#witnesses.find((each) => each.of(when));
    if (witness) this.#blame(witness);
  }

  /** The earliest risk that comes true is the real one, since later ones take it that the earlier passed. */
  #blame(valuation: Valuation): void {
    for (const [when, trace] of this.#risks) {
      if (valuation.of(when)) throw new Concluded({ kind: 'suspect', draw: trace.drawOf(valuation) });
    }
  }

  /** Values of the inputs for which this holds, if there are any. */
  async *#find(truth: Truth): AsyncTask<Valuation | undefined> {
    if (truth === this.#subject.terms.false || this.#ruledOut.has(truth)) return undefined;
    return this.#witnesses.find((each) => each.of(truth)) ?? (yield* this.#solve([truth]));
  }

  /** Rules out the risks so far, or ends the search at one of them. */
  async *#ask(): AsyncTask<void> {
    if (this.#risks.size > 0) yield* this.#solve([...this.#risks.keys()]);
    this.#risks.clear();
  }

  async *#solve(alternatives: readonly Truth[]): AsyncTask<Valuation | undefined> {
    const answer = yield* this.#await(findInput(this.solver, alternatives));
    if (answer.kind === 'unknown') throw new Concluded(answer);
    if (answer.kind === 'none') {
      for (const each of alternatives) this.#ruledOut.add(each);
      return undefined;
    }
    const valuation = new Valuation((input) => answer.values.get(input) ?? this.#valueIn(new Map(), input));
    if (!alternatives.some((each) => valuation.of(each)))
      throw new Concluded({ kind: 'unknown', reason: "the solver's answer does not check" });
    this.#blame(valuation);
    this.#witnesses.splice(DRAWN_WITNESSES + 1, this.#witnesses.length < MOST_WITNESSES ? 0 : 1);
    this.#witnesses.push(valuation);
    return valuation;
  }

  async *#await(pending: Promise<Answer>): AsyncTask<Answer> {
    for (;;) {
      let timer;
      const moment = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, PAUSE_MILLISECONDS)));
      const answer = await Promise.race([pending, moment]);
      clearTimeout(timer);
      if (answer) return answer;
      yield* this.#pause();
    }
  }
}
