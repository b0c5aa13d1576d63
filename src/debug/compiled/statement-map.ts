import type { Machine } from '../../../simulator/machine.js';
import type { Probe } from '../../../simulator/probe.js';
import type { Build } from '../../compiler/build.js';
import type { CodeRange, Point } from '../../model/debug-info.js';
import type { Routine, Statement } from '../../model/tree.js';
import { blocksOf } from '../../model/walk.js';
import type { SourceFile } from '../../text/source.js';
import { ALWAYS, groupBy, probeAt, range, union } from '../program/probes.js';
import { statementsAt } from '../program/statements.js';

export const everyInstruction = ({ start, end }: CodeRange): Probe[] =>
  range(start, end).map((address) => ({ address, test: ALWAYS }));

/** The points of a build that a person steps through, and the statements that they belong to. */
export class StatementMap {
  /** Points in the library are left out, and so is the return from it: a library call is one step. */
  readonly points: readonly Point[];
  readonly externs: readonly CodeRange[];
  readonly valuePoints: readonly Probe[];
  /** Every one of `points`, and every instruction of hand-written assembly. */
  readonly probes: readonly Probe[];
  readonly #byCode: Map<CodeRange, Point[]>;
  readonly #shown: ReadonlySet<Point>;

  constructor(
    private readonly build: Build,
    private readonly entry: Routine | undefined,
  ) {
    this.points = build.debug.points.filter(
      (point) =>
        this.shows(point.origin.span.source) &&
        !point.code.routine.extern &&
        (point.kind === 'start' || !this.#isLibraryStep(point)),
    );
    this.externs = build.debug.code.filter(({ routine }) => routine.kind === 'extern');
    this.valuePoints = this.points.map((point) => probeAt(point));
    this.probes = union(this.valuePoints, this.externs.flatMap(everyInstruction));
    this.#byCode = groupBy(this.points, (point) => point.code);
    this.#shown = new Set(this.points);
  }

  /** The library is stepped over, unless the run began in it. */
  shows(source: SourceFile): boolean {
    return !source.isLibrary || source === this.entry?.span.source;
  }

  pointsIn(code: CodeRange): readonly Point[] {
    return this.#byCode.get(code) ?? [];
  }

  /** The shown points that the machine is at, in the order that they are passed. */
  pointsHere({ pc, dir, br }: Machine): Point[] {
    return br === 0 ? this.build.debug.pointsAt(pc, dir).filter((point) => this.#shown.has(point)) : [];
  }

  /** Whether it is where a call goes on after its routine has returned. */
  isReturn({ kind, origin: { routine, span } }: Point): boolean {
    return kind === 'resume' && statementsAt(routine, span).some((each) => each.kind === 'call');
  }

  #isLibraryStep({ origin: { routine, span } }: Point): boolean {
    // A simple statement resumes only after a library routine that the compiler called for it.
    const isHidden = (statement: Statement) =>
      statement.kind === 'call'
        ? !this.shows(statement.routine.span.source)
        : statement.kind === 'print' || blocksOf(statement).length === 0;
    const parts = statementsAt(routine, span);
    return parts.length > 0 && parts.every(isHidden);
  }
}
