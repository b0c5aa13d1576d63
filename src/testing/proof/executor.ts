/**
 * Runs the compiler's unoptimised intermediate form on symbolic inputs. That form holds every check that
 * the machine makes, so the prover knows no rule of either language: it only asks whether a check can fire.
 */
import { invert } from '../../compiler/ir/invert.js';
import type { Local, Procedure, Step, StepOf, Steps } from '../../compiler/ir/types.js';
import { codeOf } from '../../model/failures.js';
import { updates } from '../../model/operators.js';
import type { Routine } from '../../model/tree.js';
import { grouped } from '../../text/counted.js';
import { spanLine, type Span } from '../../text/source.js';
import { openingAsserts, PRECONDITION_CODES } from '../precondition.js';
import type { Evaluator, Locals } from './evaluator.js';
import { applyOperator } from './operators.js';
import { cellOf, NO_CHANGES, Unmodelled, type Cell, type Path, type Side } from './path.js';
import type { Term, Truth, Word } from './terms.js';

/** What the executor asks of its driver. Only `goes-on` has an answer. */
export type Request =
  | { readonly kind: 'pause' }
  /** Run this to its end. Calls go through the driver so that deep recursion needs no deep stack. */
  | { readonly kind: 'run'; readonly run: Run }
  /** A loop or a recursion goes on, for the `rounds`th time that the input decides, when `truth` holds. */
  | {
      readonly kind: 'goes-on';
      readonly truth: Truth;
      readonly rounds: number;
      readonly span: Span;
      readonly what: 'loop' | 'recursion';
    };

export type Run<Result = void> = Generator<Request, Result, boolean>;

export interface Setting {
  /** The routine whose opening `assert`s are assumed. */
  readonly subject: Routine;
  readonly input: ArrayLike<number>;
  /** The most calls that surely fit the machine's stack. */
  readonly deepest: number;
  /** May throw, to start again with one of the inputs that this depends on fixed at each of its values. */
  offerSplit(term: Term): void;
}

interface Frame {
  readonly locals: Locals;
  readonly precondition?: ReadonlySet<Span>;
  readonly isPrinting?: boolean;
}

const STEPS_BETWEEN_PAUSES = 256;

/** Rounds that no input decides are cheap, but a loop may never end. */
const LONGEST_LOOP = 250_000;

export const placeOf = (span: Span) => `${span.source.name}:${spanLine(span)}`;

const inverses = new WeakMap<Procedure, Steps>();

function bodyOf(procedure: Procedure, reversed: boolean): Steps {
  if (!reversed) return procedure.body;
  if (!inverses.has(procedure)) inverses.set(procedure, invert(procedure.body));
  return inverses.get(procedure)!;
}

export class Executor {
  readonly #path: Path;
  readonly #inputPosition: Cell;
  /** For each running routine, the distinct conditions under which it was entered. */
  readonly #running = new Map<Routine, Truth[]>();
  #depth = 0;
  #steps = 0;

  constructor(
    readonly evaluator: Evaluator,
    readonly setting: Setting,
  ) {
    this.#path = evaluator.path;
    this.#inputPosition = cellOf(this.#path.terms.zero);
  }

  *run(steps: Steps, frame: Frame = { locals: new Map() }): Run {
    if (++this.#steps % STEPS_BETWEEN_PAUSES === 0) yield { kind: 'pause' };
    for (const step of steps) {
      if (this.#path.isDead) return;
      const rest = this.#start(step, frame);
      if (rest) yield* rest;
      if (++this.#steps % STEPS_BETWEEN_PAUSES === 0) yield { kind: 'pause' };
    }
  }

  /** Does a simple step at once, and gives the run of any other. */
  #start(step: Step, frame: Frame): Run | void {
    const { evaluator } = this;
    const { terms } = this.#path;
    const { locals } = frame;
    switch (step.kind) {
      case 'update': {
        const [target, value] = [evaluator.locate(step.target, locals), evaluator.word(step.value, locals)];
        return target.set(applyOperator(terms, updates[step.operator].applies, target.get(), value));
      }
      case 'negate': {
        const target = evaluator.locate(step.target, locals);
        return target.set(terms.add(terms.zero, target.get(), -1));
      }
      case 'swap': {
        const [left, right] = [evaluator.locate(step.left, locals), evaluator.locate(step.right, locals)];
        const [first, second] = [left.get(), right.get()];
        left.set(second);
        return right.set(first);
      }
      case 'read':
        return this.#read(step, locals);
      case 'check':
        return step.forward ? this.#check(step, frame) : undefined;
      case 'show':
        return undefined;
      case 'print':
        return this.run(step.body, { ...frame, isPrinting: true });
      case 'scope':
        return this.#withLocals(step.locals, terms.zero, locals, this.run(step.body, frame));
      case 'bind':
        return this.#withLocals(
          [step.local],
          evaluator.word(step.value, locals),
          locals,
          this.run(step.body, frame),
        );
      case 'if':
        return this.#branch(step, frame);
      case 'loop':
        return this.#loop(step, frame);
      case 'count':
        return this.#count(step, frame);
      case 'call':
        // The compiler's own printing routines have no checks, and change nothing.
        return frame.isPrinting && step.procedure.role === 'runtime' ? undefined : this.#call(step, frame);
      default:
        return step satisfies never;
    }
  }

  #check({ test, failure, values }: StepOf<'check'>, { locals, precondition }: Frame): void {
    const fails = this.evaluator.truth(test, locals);
    if (precondition?.has(failure.span) && PRECONDITION_CODES.includes(codeOf(failure)))
      this.#path.leaveOut(fails);
    else this.#path.forbid(fails);
    if (failure.kind !== 'no-room' || this.#path.isDead) return;
    const size = this.evaluator.word(values[0]!, locals);
    if (size.kind === 'constant') return;
    this.setting.offerSplit(size);
    throw new Unmodelled(
      `the size of \`${failure.variable.name}\` at ${placeOf(failure.span)} depends on an input that has too many values`,
    );
  }

  #read({ target, origin }: StepOf<'read'>, locals: Locals): void {
    const path = this.#path;
    const { terms } = path;
    const position = path.get(this.#inputPosition);
    if (position.kind !== 'constant')
      throw new Unmodelled(`which word is read at ${placeOf(origin.span)} depends on a branch`);
    const word = this.setting.input[position.value];
    if (word === undefined) return path.forbid(terms.true);
    const place = this.evaluator.locate(target, locals);
    place.set(terms.xor(place.get(), terms.constant(word)));
    path.set(this.#inputPosition, terms.plus(position, 1));
  }

  *#withLocals(made: readonly Local[], value: Word, locals: Locals, body: Run): Run {
    const cells = made.map((local) => locals.set(local, cellOf(value)).get(local)!);
    yield* body;
    for (const cell of cells) this.#path.release(cell);
  }

  /** A side on which every run stops may end in the middle of a call's loans. */
  #enter(truth: Truth): () => Side {
    const { loans } = this.evaluator.monitor;
    const [leave, before] = [this.#path.enter(truth), [...loans]];
    return () => {
      loans.splice(0, loans.length, ...before);
      return leave();
    };
  }

  *#branch(step: StepOf<'if'>, frame: Frame): Run {
    const path = this.#path;
    const { terms } = path;
    const taken = this.evaluator.truth(step.entry, frame.locals);
    if (taken === terms.true || taken === terms.false)
      return yield* this.run(taken === terms.true ? step.then : step.else, frame);
    const sides: Side[] = [];
    for (const [truth, body] of [
      [taken, step.then],
      [terms.not(taken), step.else],
    ] as const) {
      const leave = this.#enter(truth);
      yield* this.run(body, frame);
      sides.push(leave());
    }
    path.join(taken, sides[0], sides[1]);
    // The checks have shown this, and with it the inverse of the `if` retraces each side.
    if (sides[0] && sides[1]) path.facts.learnSame(this.evaluator.truth(step.exit, frame.locals), taken);
  }

  /** Unrolls a loop: each round that the input decides is a branch around all the rest. */
  *#repeat(span: Span, round: () => Run, goesOn: () => Truth, between: () => Run | void): Run {
    const path = this.#path;
    const { terms } = path;
    const open: { truth: Truth; leave: () => Side }[] = [];
    for (let rounds = 0; ; rounds++) {
      if (rounds === LONGEST_LOOP)
        throw new Unmodelled(
          `the loop at ${placeOf(span)} can go on for more than ${grouped(rounds)} rounds`,
        );
      yield* round();
      const truth = path.isDead ? terms.false : path.facts.decide(goesOn());
      if (truth === terms.false) break;
      if (truth !== terms.true) {
        if (open.length === 0) this.setting.offerSplit(truth);
        if (!(yield { kind: 'goes-on', truth, rounds: open.length + 1, span, what: 'loop' })) break;
        open.push({ truth, leave: this.#enter(truth) });
      }
      const rest = between();
      if (rest) yield* rest;
    }
    for (const { truth, leave } of open.reverse()) {
      path.join(truth, leave(), NO_CHANGES);
      yield { kind: 'pause' };
    }
  }

  *#loop(step: StepOf<'loop'>, frame: Frame): Run {
    const path = this.#path;
    const hasEnded = () => this.evaluator.truth(step.exit, frame.locals);
    yield* this.#repeat(
      step.origin.span,
      () => this.run(step.do, frame),
      () => path.terms.not(hasEnded()),
      () => this.run(step.loop, frame),
    );
    if (!path.isDead) path.facts.learn(hasEnded());
  }

  #count({ local, first, end, stride, body, origin }: StepOf<'count'>, frame: Frame): Run {
    const path = this.#path;
    const { terms } = path;
    const { locals } = frame;
    const [lowest, highest] = [
      this.evaluator.word(first, locals),
      terms.plus(this.evaluator.word(end, locals), -Math.abs(stride)),
    ];
    const [start, stop] = stride > 0 ? [lowest, highest] : [highest, lowest];
    const counter = () => path.get(locals.get(local)!);
    const rounds = this.#repeat(
      origin.span,
      () => this.run(body, frame),
      () => terms.not(terms.equal(counter(), stop)),
      () => path.set(locals.get(local)!, terms.plus(counter(), stride)),
    );
    return this.#withLocals([local], start, locals, rounds);
  }

  /** A front end may repeat an opening `assert` at the end, where it is a check like any other. */
  *#runSubject(body: Steps, frame: Frame): Run {
    const precondition = new Set(openingAsserts(this.setting.subject).map(({ span }) => span));
    const firstAction = body.findIndex(({ kind }) => kind !== 'check');
    const opening = firstAction < 0 ? body : body.slice(0, firstAction);
    yield* this.run(opening, { ...frame, precondition });
    yield* this.run(body.slice(opening.length), frame);
  }

  *#call({ procedure, args, reversed, origin }: StepOf<'call'>, { locals }: Frame): Run {
    const path = this.#path;
    const { routine, parameters, changesParameter } = procedure;
    if (procedure.role === 'extern')
      throw new Unmodelled(`\`${routine.name}\` is assembly, which the prover does not read`);
    if (this.#depth >= this.setting.deepest)
      throw new Unmodelled(
        `the calls at ${placeOf(origin.span)} may nest more than ${this.setting.deepest} deep`,
      );

    const isSubject = routine === this.setting.subject && !this.#running.has(routine);
    const entries = this.#running.get(routine) ?? [];
    this.#running.set(routine, entries);
    const isDecided = entries.at(-1) !== path.condition;
    if (isDecided && entries.length > 0) {
      this.setting.offerSplit(path.condition);
      if (
        !(yield {
          kind: 'goes-on',
          truth: path.terms.true,
          rounds: entries.length,
          span: origin.span,
          what: 'recursion',
        })
      )
        return;
    }

    const cells = args.map((argument) => cellOf(this.evaluator.word(argument, locals)));

    const frame = { locals: new Map(parameters.map((local, index) => [local, cells[index]!])) };
    if (isDecided) entries.push(path.condition);
    this.#depth++;
    yield {
      kind: 'run',
      run: isSubject ? this.#runSubject(procedure.body, frame) : this.run(bodyOf(procedure, reversed), frame),
    };
    this.#depth--;
    if (isDecided) entries.pop();
    args.forEach((argument, index) => {
      if (changesParameter[index] && argument.kind === 'local')
        path.set(locals.get(argument.local)!, cells[index]!.value);
      path.release(cells[index]!);
    });
  }
}
