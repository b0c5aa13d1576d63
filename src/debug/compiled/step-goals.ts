import type { Probe } from '../../../simulator/probe.js';
import { type CodeRange, type Frame, inlineDepth } from '../../model/debug-info.js';
import { equals, probeAt } from '../program/probes.js';
import { everyInstruction, type StatementMap } from './statement-map.js';

const REMEMBERED_GOALS = 64;

interface FrameFilter {
  readonly code: CodeRange;
  readonly frameBase: number;
  /** Points inlined deeper than this belong to a callee. */
  readonly depth: number;
  /** Whether the return from a call is passed, as it is when stepping over that call. */
  readonly passesReturns: boolean;
}

const shareActivation = (a: Frame, b: Frame) => a.code === b.code && a.frameBase === b.frameBase;

function filterFor(frames: readonly Frame[], index: number, passesReturns: boolean): FrameFilter {
  const frame = frames[index]!;
  const depth = frames.slice(index + 1).filter((outer) => shareActivation(frame, outer)).length;
  return { code: frame.code, frameBase: frame.frameBase, depth, passesReturns };
}

/** Probes that fire only in one activation and its caller, so that recursion is passed at the engine's speed. */
export class StepGoals {
  readonly #goals = new Map<string, readonly Probe[]>();

  constructor(private readonly map: StatementMap) {}

  /** Where a step over calls ends, or a step out of `frames[0]`. */
  goal(frames: readonly Frame[], motion: 'over' | 'out'): readonly Probe[] {
    const firstShown = frames.findIndex(({ span }) => this.map.shows(span.source));
    if (firstShown < 0) return this.map.probes;
    const inner = motion === 'out' ? Math.max(1, firstShown) : firstShown;
    if (inner === frames.length) return this.#remembered([]);
    const outer = frames.findIndex(
      (frame, index) => index > inner && !shareActivation(frame, frames[inner]!),
    );
    const own = filterFor(frames, inner, motion === 'over');
    return this.#remembered(outer < 0 ? [own] : [own, filterFor(frames, outer, false)]);
  }

  #remembered(activations: readonly FrameFilter[]): readonly Probe[] {
    const key = JSON.stringify(activations.map(({ code, ...rest }) => [code.start, rest]));
    if (!this.#goals.has(key)) {
      if (this.#goals.size >= REMEMBERED_GOALS) this.#goals.clear();
      this.#goals.set(
        key,
        activations.flatMap((activation) => this.#probesOf(activation)),
      );
    }
    return this.#goals.get(key)!;
  }

  #probesOf({ code, frameBase, depth, passesReturns }: FrameFilter): Probe[] {
    if (code.routine.kind === 'extern') return everyInstruction(code);
    return this.map.pointsIn(code).flatMap((point) => {
      const pointDepth = inlineDepth(point.origin.inlined);
      const isReturn = this.map.isReturn(point);
      const isPassed = pointDepth > depth || (passesReturns && isReturn && pointDepth === depth);
      return isPassed ? [] : [probeAt(point, equals(point.frameBase, frameBase))];
    });
  }
}
